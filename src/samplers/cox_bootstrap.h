#pragma once

#include <cstddef>

#include "model/carrier_scores.h"
#include "numerics/thread_team.h"
#include "samplers/cox_plan.h"
#include "samplers/outcome_sampler.h"

namespace rarescore {

// The bootstrap of a Cox model. In a large stratum each carrier's onset is drawn from its fitted
// hazard, and the stratum's mean is projected out. In a middling one it is drawn from the stratum's
// event times. A small stratum's hazard cannot be estimated, so its risk sets are kept, and each of
// its events falls on one of those at risk, by their risks. Relatives' onsets are drawn together,
// except in small strata.
class CoxBootstrapSampler : public OutcomeSampler {
 public:
  CoxBootstrapSampler(const CarrierScores& scores, const ThreadTeam& team);

 private:
  explicit CoxBootstrapSampler(CoxPlan plan);

  void fill_inputs(const Draws& draws, std::size_t tile, Tile* inputs) const override;

  CoxInputs inputs_;
};

}  // namespace rarescore
