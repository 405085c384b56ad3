#pragma once

#include <cstddef>
#include <vector>

#include "model/carrier_scores.h"
#include "model/residual_pool.h"
#include "numerics/thread_team.h"
#include "samplers/projection.h"
#include "samplers/sampler.h"

namespace rarescore {

// Gives the carriers residuals drawn without replacement. For a quantitative trait the covariates
// are then projected out; for a binary one they are not, as in Pan et al. (2014).
class PermutationSampler : public Sampler {
 public:
  PermutationSampler(const CarrierScores& scores, const ResidualPool& pool, const ThreadTeam& team);

  LaneBits draw(RandomStream& stream, Draws& draws, Scratch& scratch) const override;
  void score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const override;
  std::size_t moves() const override { return 3; }
  Block propose(std::size_t move, double step, RandomStream& stream, Draws& draws,
                Scratch& scratch) const override;

 private:
  const std::vector<double>& pool_;
  std::size_t carriers_;
  Projection projection_;
};

}  // namespace rarescore
