#include "samplers/cox_events.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "model/censored_trait.h"

namespace rarescore {
namespace {

constexpr std::size_t kMostStrata = 100;
constexpr std::size_t kOnsetSteps = 256;

// A carrier with a smaller horizon is taken never to have the event.
constexpr double kLeastHorizon = 1e-15;

const Onsets& onsets_of(const CarrierScores& scores) {
  return dynamic_cast<const CensoredTrait&>(scores.law()).onsets();
}

// The strata that hold a carrier, in ascending order, or some more than kMostStrata of them.
std::vector<std::int32_t> carriers_strata(const CarrierScores& scores) {
  const Onsets& onsets = onsets_of(scores);
  std::vector<std::int32_t> strata;
  for (const std::uint32_t sample : scores.set().samples) {
    const std::int32_t stratum = onsets.stratum[sample];
    const auto place = std::lower_bound(strata.begin(), strata.end(), stratum);
    if (place == strata.end() || *place != stratum) strata.insert(place, stratum);
    if (strata.size() > kMostStrata) break;
  }
  return strata;
}

// The law of a residual, for this chance of an event.
GridLaw residual_law(double chance) {
  const double horizon = -std::log1p(-chance);
  std::vector<double> values{-horizon};
  std::vector<double> chances{1 - chance};
  const double step = horizon / kOnsetSteps;
  double next = -std::expm1(-step);
  const double kept = 1 - next;
  for (std::size_t k = 0; k < kOnsetSteps; ++k, next *= kept) {
    values.push_back(1 - (static_cast<double>(k) + 0.5) * step);
    chances.push_back(next);
  }
  return {values, chances};
}

}  // namespace

bool has_smooth_hazards(const CarrierScores& scores) {
  const Onsets& onsets = onsets_of(scores);
  const std::vector<std::int32_t> strata = carriers_strata(scores);
  // A stratum's mean has a leverage like any covariate's, and is well known only from many events.
  constexpr double kLeastEvents = 20;
  return strata.size() <= kMostStrata &&
         std::all_of(strata.begin(), strata.end(), [&](std::int32_t stratum) {
           return onsets.stratum_variance[stratum] >= kLeastEvents &&
                  onsets.is_middling[stratum] == 0;
         });
}

// The basis is centred in each stratum, so their indicators take the intercept's place.
PatternProjection project_onsets(const CarrierScores& scores, const CarrierGroups& groups,
                                 const ThreadTeam& team) {
  const Onsets& onsets = onsets_of(scores);
  const std::vector<std::int32_t> strata = carriers_strata(scores);
  const std::size_t first = scores.covariates();
  std::vector<std::vector<double>> sums = covariate_sums(scores, groups);
  for (std::vector<double>& sum : sums) {
    sum[0] = 0;
    sum.resize(first + strata.size());
  }
  for (std::size_t i = 0; i < groups.pattern_of.size(); ++i) {
    const std::uint32_t sample = scores.set().samples[i];
    const std::int32_t stratum = onsets.stratum[sample];
    const auto place = std::lower_bound(strata.begin(), strata.end(), stratum) - strata.begin();
    sums[groups.pattern_of[i]][first + place] +=
        scores.law().variance[sample] / std::sqrt(onsets.stratum_variance[stratum]);
  }
  return {groups, sums, {std::vector<double>(first + strata.size())}, team};
}

std::vector<GridLaw> onset_sum_laws(const CarrierScores& scores, const CarrierGroups& groups) {
  const Onsets& onsets = onsets_of(scores);
  std::vector<double> events(groups.groups.size());
  for (std::size_t i = 0; i < groups.group_of.size(); ++i)
    events[groups.group_of[i]] -= std::expm1(-onsets.horizon[scores.set().samples[i]]);
  std::vector<GridLaw> laws;
  for (std::size_t g = 0; g < events.size(); ++g) {
    const std::size_t carriers = groups.groups[g].carriers;
    const double chance = std::min(events[g] / static_cast<double>(carriers), 1 - 1e-12);
    laws.push_back(residual_law(chance).repeated(carriers).with_variance(events[g]));
  }
  return laws;
}

CoxEventSampler::CoxEventSampler(const CarrierScores& scores, const CarrierGroups& groups,
                                 const ThreadTeam& team)
    : CountingSampler(project_onsets(scores, groups, team)),
      horizons_(groups.patterns()),
      spared_(groups.patterns()) {
  const std::vector<double> horizons = scores.of_carriers(onsets_of(scores).horizon);
  for (std::size_t i = 0; i < horizons.size(); ++i) {
    if (horizons[i] < kLeastHorizon) continue;
    horizons_[groups.pattern_of[i]].push_back(horizons[i]);
    spared_[groups.pattern_of[i]] -= horizons[i];
  }
}

// A carrier's follow-ups in all the lanes are laid end to end, on the scale of the cumulative
// hazard. One exponential then gives both the lane of its next event and the time within it.
void CoxEventSampler::score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const {
  RandomStream stream = stream_of(draws);
  const std::size_t stride = projection().tiles() | 1U;  // odd, or the tiles would share cache sets
  scratch.inputs.resize(stride * kBlockTiles);
  Waits waits(stream);
  for (std::size_t p = 0; p < horizons_.size(); ++p) {
    Tile* const sums = &scratch.inputs[p];
    for_lanes([&](auto at) RARESCORE_KERNEL {
      for (std::size_t t = 0; t < kBlockTiles; ++t)
        at.store(sums[t * stride], at.filled(spared_[p]));
    });
    for (const double horizon : horizons_[p]) {
      const double gap = 1 / horizon;
      for (std::size_t lane = 0;; ++lane) {
        const double wait = waits.next();
        const auto spared = static_cast<std::int64_t>(wait * gap);
        lane += spared;
        if (lane >= kBlockLanes) break;
        sums[lane / kTileLanes * stride].lane[lane % kTileLanes] +=
            1 + horizon * static_cast<double>(spared + 1) - wait;
      }
    }
  }
  for (std::size_t t = 0; t < kBlockTiles; ++t)
    projection().score(&scratch.inputs[t * stride], draws, t, scratch, sink);
}

}  // namespace rarescore
