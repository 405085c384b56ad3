#pragma once

#include <cstddef>
#include <vector>

#include "model/carrier_scores.h"
#include "numerics/thread_team.h"
#include "samplers/outcome_sampler.h"

namespace rarescore {

// Gives each carrier a residual from the pool of all samples' (see standard_pool()), with
// replacement. Unlike a permutation, that leaves each carrier a law of its own, which a copula can
// join to its relatives'.
class PooledBootstrapSampler : public OutcomeSampler {
 public:
  PooledBootstrapSampler(const CarrierScores& scores, const std::vector<double>& pool,
                         const ThreadTeam& team);

  // The pool may have a long tail at either end.
  std::size_t moves() const override { return kUniformMoves + 1; }

 private:
  void fill_inputs(const Draws& draws, std::size_t tile, Tile* residuals) const override;

  const std::vector<double>& pool_;
  std::vector<double> deviations_;
};

}  // namespace rarescore
