#pragma once

#include <cstddef>
#include <optional>

#include "numerics/sparse_rows.h"
#include "samplers/liabilities.h"
#include "samplers/moves.h"
#include "samplers/projection.h"
#include "samplers/sampler.h"

namespace rarescore {

// A parametric bootstrap that turns uniforms into inputs, in which the scores are linear.
//
// Projecting the covariates out adds a little noise, which would split the ties of discrete
// outcomes and leave a mid-p-value. So where it is cheap, such draws are instead conditioned on the
// covariates' scores being 0, as the observed ones are: each is kept with the chance that the
// non-carriers make up for it.
class OutcomeSampler : public Sampler {
 public:
  LaneBits draw(RandomStream& stream, Draws& draws, Scratch& scratch) const final;
  void score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const final;
  std::size_t moves() const override { return kUniformMoves; }
  Block propose(std::size_t move, double step, RandomStream& stream, Draws& draws,
                Scratch& scratch) const final;

 protected:
  struct Shape {
    std::size_t uniforms;
    std::size_t normals;  // the last of the draws' normals
    std::size_t inputs;
    bool is_discrete;
  };

  // The `members` of `clusters` name the uniforms that are joined, as relatives' are.
  OutcomeSampler(const Shape& shape, Projection projection, const CarrierClusters& clusters = {});

  virtual void fill_inputs(const Draws& draws, std::size_t tile, Tile* inputs) const = 0;

 private:
  // The draws, with the relatives' uniforms joined.
  const Draws& joined(const Draws& draws, Scratch& scratch) const;

  // Fills `scratch.scores` with the rows' sums of the inputs.
  void sum(const SparseRows& rows, const Draws& draws, std::size_t tile, Scratch& scratch) const;
  Block chances(const Draws& draws, Scratch& scratch) const;

  Shape shape_;
  Projection projection_;
  std::vector<std::uint32_t> related_;
  Liabilities liabilities_;
  std::optional<Projection::Conditioning> conditioning_;
};

}  // namespace rarescore
