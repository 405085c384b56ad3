#include "samplers/discrete_bootstrap.h"

#include <cstdint>

#include "numerics/tile_kernel.h"

#include "model/copula.h"

namespace rarescore {
namespace {

OutcomeSteps outcomes_of(const TraitLaw& law, std::size_t sample, double depth) {
  if (law.drawing() == Drawing::kLabels) return {-law.mean[sample], {{law.mean[sample], 1}}};
  return dynamic_cast<const DiscreteTrait&>(law).outcomes(sample, depth);
}

}  // namespace

// Draws are conditioned on the covariates' scores only among independent samples. Relatives' drawn
// outcomes have more variance than the basis allows for, so they are projected.
DiscreteBootstrapSampler::DiscreteBootstrapSampler(const CarrierScores& scores, double depth,
                                                   const ThreadTeam& team)
    : OutcomeSampler({scores.set().carriers(), 0, scores.set().carriers(),
                      !without_relatives(scores.null()).is_coupled()},
                     Projection(scores, team), carrier_clusters(scores)) {
  for (const std::uint32_t sample : scores.set().samples) {
    const OutcomeSteps outcomes = outcomes_of(scores.law(), sample, depth);
    lowest_.push_back(outcomes.lowest);
    steps_.insert(steps_.end(), outcomes.steps.begin(), outcomes.steps.end());
    ends_.push_back(steps_.size());
  }
}

void DiscreteBootstrapSampler::fill_inputs(const Draws& draws, std::size_t tile,
                                           Tile* residuals) const {
  for_lanes([&](auto at) RARESCORE_KERNEL {
    for (std::size_t i = 0, s = 0; i < lowest_.size(); s = ends_[i++]) {
      const auto uniform = at(draws.uniforms[i].tile[tile]);
      auto residual = at.filled(lowest_[i]);
      for (; s < ends_[i]; ++s) {
        const std::uint64_t risen = at.filled(steps_[s].chance).greater(uniform);
        if (risen == 0) break;
        residual.add_where(risen, 0, at.filled(steps_[s].rise));
      }
      at.store(residuals[i], residual);
    }
  });
}

}  // namespace rarescore
