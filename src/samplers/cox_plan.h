#pragma once

#include <cstddef>
#include <vector>

#include "model/carrier_scores.h"
#include "model/related_carriers.h"
#include "numerics/thread_team.h"
#include "samplers/projection.h"
#include "samplers/staircases.h"

namespace rarescore {

// What a Cox model's drawn scores are linear in. In this order: the residuals of the carriers in
// large strata and in middling ones, a normal for the rest of each stratum whose mean is projected
// out, and the cells' centred indicators. The uniforms are those of these carriers, and then those
// of the events.
struct CoxInputs {
  // One carrier at one event of a small stratum. The event falls on this carrier or an earlier one
  // when its uniform is below `chance`.
  struct Cell {
    std::size_t event;
    double chance;
  };

  std::size_t carriers() const { return horizons.size() + onsets.size(); }

  std::vector<double> horizons;
  Staircases onsets;
  std::size_t strata = 0;
  std::vector<Cell> cells;
  std::size_t events = 0;
};

// All that CoxBootstrapSampler needs for one set.
struct CoxPlan {
  CoxInputs inputs;
  Projection projection;
  CarrierClusters clusters;  // whose members are numbers of uniforms
};

CoxPlan plan_cox_bootstrap(const CarrierScores& scores, const ThreadTeam& team);

}  // namespace rarescore
