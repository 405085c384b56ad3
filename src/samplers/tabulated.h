#pragma once

#include <cstddef>
#include <vector>

#include "model/scores.h"
#include "numerics/sparse_rows.h"
#include "numerics/team.h"
#include "samplers/projection.h"
#include "samplers/sampler.h"

namespace rarescore {

// The parametric bootstrap of counts, ordered traits and ages at onset: each carrier's residual is
// drawn from its own fitted law, through one uniform, and the covariates are projected out.
class TabulatedSampler : public Sampler {
 public:
  // Outcomes rarer than exp(-depth) may be left out.
  TabulatedSampler(const Scores& scores, double depth, const Team& team);

  LaneBits draw(Stream& stream, Draws& draws, Scratch& scratch) const override;
  void score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const override;
  std::size_t moves() const override { return 3; }
  Block propose(std::size_t move, double step, Stream& stream, Draws& draws,
                Scratch& scratch) const override;

 private:
  // A residual is its lowest value, plus the rise of each step whose chance exceeds its uniform.
  struct Step {
    double chance;
    double rise;
  };

  void add_poisson(double mean, double depth);
  void step_residuals(const Draws& draws, std::size_t tile, Tile* residuals) const;
  void censored_residuals(const Draws& draws, std::size_t tile, Tile* residuals) const;

  std::vector<double> lowest_;
  std::vector<Step> steps_;
  std::vector<std::size_t> ends_;  // of each carrier's steps
  bool censored_;
  Projection projection_;
};

}  // namespace rarescore
