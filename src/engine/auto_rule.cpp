#include "engine/auto_rule.h"

#include "pvalue/asymptotic.h"

namespace rarescore {

Method choose_method(const Statistic& statistic, const Scores& scores) {
  if (!scores.null().binary) {
    return has_asymptotic_law(statistic) ? Method::kAsymptotic : Method::kPermutation;
  }
  const bool project = scores.null().covariates > 1 && scores.set().carriers() > 40;
  return project ? Method::kBootstrap : Method::kCarrier;
}

}  // namespace rarescore
