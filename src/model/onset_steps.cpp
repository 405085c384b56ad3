#include "model/onset_steps.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

namespace rarescore {
namespace {

// What one event time holds for a sample that is at risk.
struct Exposure {
  double spared = 1;    // the chance that none of its events falls on the sample
  double if_event = 0;  // the hazard that the sample then bears
  double if_spared = 0;
};

Exposure exposure_at(const CensoredTrait& law, std::size_t sample, std::int32_t time) {
  const Onsets& onsets = law.onsets();
  const std::int32_t first = onsets.first_event[time];
  const std::int32_t tied = onsets.first_event[time + 1] - first;
  const double risk = onsets.risk[sample];
  double leaving = onsets.event_own_risk[first];
  const double replaced = time < onsets.exit[sample] ? risk : leaving;
  if (tied > 1 && time + 1 == onsets.exit[sample] && law.trait[sample] > 0)
    leaving = (tied * leaving - risk) / (tied - 1);

  Exposure exposure;
  for (std::int32_t k = 0; k < tied; ++k) {
    const double others = std::max(onsets.event_risk[first] - replaced - k * leaving, 0.0);
    exposure.spared *= others / (others + risk);
    const double hazard = risk / (onsets.event_risk[first + k] + (risk - replaced));
    exposure.if_event += hazard * (1 - onsets.event_gone[first + k]);
    exposure.if_spared += hazard;
  }
  return exposure;
}

}  // namespace

OutcomeSteps onset_steps(const CensoredTrait& law, std::size_t sample) {
  const Onsets& onsets = law.onsets();
  const double ratio = law.hazard_ratio(sample);
  OutcomeSteps outcomes;
  // Each step holds its residual, until the one below it is known.
  double spared = 1;
  for (std::int32_t time = onsets.entry[sample]; time < onsets.last[sample]; ++time) {
    const Exposure exposure = exposure_at(law, sample, time);
    spared *= ratio == 1 ? exposure.spared : std::pow(exposure.spared, ratio);
    outcomes.steps.push_back({1 - spared, outcomes.lowest + 1 - ratio * exposure.if_event});
    outcomes.lowest -= ratio * exposure.if_spared;
  }
  std::reverse(outcomes.steps.begin(), outcomes.steps.end());
  double below = outcomes.lowest;
  for (OutcomeSteps::Step& step : outcomes.steps) {
    const double residual = step.rise;
    step.rise = residual - std::exchange(below, residual);
  }
  return outcomes;
}

}  // namespace rarescore
