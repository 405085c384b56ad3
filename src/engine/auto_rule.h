#pragma once

// The rules by which `auto` and `hybrid` choose. The help page rv_methods states them for users.

#include "engine/settings.h"
#include "model/carrier_scores.h"
#include "statistics/test_options.h"

namespace rarescore {

class MethodChooser {
 public:
  MethodChooser(const Settings& settings, const CarrierScores& scores);

  // The method to start with: never kAuto or kHybrid.
  Method choose(const TestOptions& options, const Statistic& statistic,
                const CarrierScores& columns) const;

  // Whether a p-value that `method` gave is so far out that the covariates' totals matter after
  // all, and must be found again by kConditional.
  bool must_condition(Method method, double log_p, const CarrierScores& columns) const;

 private:
  const Settings& settings_;
  Method for_set_;  // before the statistic is known
};

// Whether `conditional` can serve: by the cases' places, or by the carriers' labels if it keeps the
// share `least` of them.
bool can_condition(const CarrierScores& scores, double least);

// Whether `exact` can serve at all.
bool can_be_exact(const Statistic& statistic, const CarrierScores& scores);

}  // namespace rarescore
