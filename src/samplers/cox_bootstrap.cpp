#include "samplers/cox_bootstrap.h"

#include <utility>

#include "numerics/tile_kernel.h"
#include "numerics/vector_math.h"

namespace rarescore {

CoxBootstrapSampler::CoxBootstrapSampler(const CarrierScores& scores, const ThreadTeam& team)
    : CoxBootstrapSampler(plan_cox_bootstrap(scores, team)) {}

CoxBootstrapSampler::CoxBootstrapSampler(CoxPlan plan)
    : OutcomeSampler({plan.inputs.carriers() + plan.inputs.events, plan.inputs.strata,
                      plan.inputs.carriers() + plan.inputs.strata + plan.inputs.cells.size(),
                      plan.inputs.strata == 0},
                     std::move(plan.projection), plan.clusters),
      inputs_(std::move(plan.inputs)) {}

// Turns uniforms into residuals and indicators. On the scale of the cumulative hazard, the time to
// an event is a standard exponential.
void CoxBootstrapSampler::fill_inputs(const Draws& draws, std::size_t tile, Tile* inputs) const {
  const std::size_t followed = inputs_.horizons.size();
  const std::size_t carriers = inputs_.carriers();
  inputs_.onsets.climb(draws.uniforms.data() + followed, tile, inputs + followed);
  for (std::size_t s = 0; s < inputs_.strata; ++s)
    inputs[carriers + s] = draws.normals[draws.normals.size() - 1 - s].tile[tile];
  Tile* const indicators = inputs + carriers + inputs_.strata;
  for_lanes<8>([&](auto at) RARESCORE_KERNEL {
    for (std::size_t i = 0; i < followed; ++i) {
      const auto minus_time = logarithm(at.filled(1) - at(draws.uniforms[i].tile[tile]));
      const auto spared = at.filled(-inputs_.horizons[i]);
      at.store(inputs[i], spared + if_greater(minus_time, spared, minus_time - spared + 1.0));
    }
    for (std::size_t c = 0; c < inputs_.cells.size(); ++c) {
      const auto chance = at.filled(inputs_.cells[c].chance);
      const auto uniform = at(draws.uniforms[carriers + inputs_.cells[c].event].tile[tile]);
      at.store(indicators[c], if_greater(chance, uniform, at.filled(1)) - chance);
    }
  });
}

}  // namespace rarescore
