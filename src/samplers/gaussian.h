#pragma once

#include "model/scores.h"
#include "numerics/cholesky.h"
#include "numerics/team.h"
#include "samplers/sampler.h"

namespace rarescore {

// Scores drawn from their limiting law, N(0, V).
class GaussianSampler : public Sampler {
 public:
  GaussianSampler(const Scores& scores, const Team& team);

  LaneBits draw(Stream& stream, Draws& draws, Scratch& scratch) const override;
  void score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const override;
  std::size_t moves() const override { return 1; }
  Block propose(std::size_t move, double step, Stream& stream, Draws& draws,
                Scratch& scratch) const override;

 private:
  CovarianceFactor factor_;
};

}  // namespace rarescore
