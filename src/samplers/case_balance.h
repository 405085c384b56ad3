#pragma once

#include <cstddef>
#include <vector>

#include "model/carrier_scores.h"
#include "model/strata.h"

namespace rarescore {

// How drawn cases are conditioned on the covariates' totals. The numbers of cases in the strata of
// one covariate are exact. No draw would match the other totals, but few of them bear on a set. So
// only those combinations of covariates are held near their observed totals, each as tightly as it
// matters. If too few draws would then be kept, what is left is projected out of the scores.
struct CaseBalance {
  struct Combination {
    std::vector<double> coefficients;  // of the basis: the total has a variance of 1
    double sharpness;                  // a draw weighs exp(-sharpness * its total's error squared)
  };

  const Strata* strata = nullptr;
  std::vector<Combination> combinations;
  bool projects = false;
};

CaseBalance case_balance(const CarrierScores& scores);

}  // namespace rarescore
