#include "samplers/discrete_bootstrap.h"

#include <cstdint>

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
  for (const std::uint32_t sample : scores.set().samples)
    carriers_.add(outcomes_of(scores.law(), sample, depth));
}

void DiscreteBootstrapSampler::fill_inputs(const Draws& draws, std::size_t tile,
                                           Tile* residuals) const {
  carriers_.climb(draws.uniforms.data(), tile, residuals);
}

}  // namespace rarescore
