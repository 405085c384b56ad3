#pragma once

#include <cstddef>
#include <vector>

#include "model/carrier_groups.h"
#include "numerics/grid_law.h"
#include "samplers/counting_sampler.h"

namespace rarescore {

// Whether all of a set's carriers are in large strata of a Cox model, and in not too many.
bool has_smooth_hazards(const CarrierScores& scores);

// The projection for the patterns' sums of such a set, with the strata's means among the
// covariates.
PatternProjection project_onsets(const CarrierScores& scores, const CarrierGroups& groups,
                                 const ThreadTeam& team);

// The law of each group's sum of residuals, if its carriers all had their mean chance of an event.
std::vector<GridLaw> onset_sum_laws(const CarrierScores& scores, const CarrierGroups& groups);

// Stands in for CoxBootstrapSampler where suits_patterns() and has_smooth_hazards(). Each carrier
// has the same law as there, but a draw costs only as much as its events.
class CoxEventSampler : public CountingSampler {
 public:
  CoxEventSampler(const CarrierScores& scores, const CarrierGroups& groups, const ThreadTeam& team);

  void score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const override;

 private:
  std::vector<std::vector<double>> horizons_;  // of each pattern's carriers
  std::vector<double> spared_;                 // each pattern's sum if none has the event
};

}  // namespace rarescore
