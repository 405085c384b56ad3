#pragma once

#include <cstddef>

#include "model/carrier_scores.h"
#include "model/discrete_trait.h"
#include "numerics/thread_team.h"
#include "samplers/outcome_sampler.h"
#include "samplers/staircases.h"

namespace rarescore {

// The parametric bootstrap of a DiscreteTrait, such as a count or an ordered trait: each carrier's
// residual is drawn from its own fitted law, through one uniform.
class DiscreteBootstrapSampler : public OutcomeSampler {
 public:
  // Outcomes rarer than exp(-depth) may be left out.
  DiscreteBootstrapSampler(const CarrierScores& scores, double depth, const ThreadTeam& team);

 private:
  void fill_inputs(const Draws& draws, std::size_t tile, Tile* residuals) const override;

  Staircases carriers_;
};

}  // namespace rarescore
