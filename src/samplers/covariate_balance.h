#pragma once

#include <cstddef>
#include <vector>

#include "model/carrier_scores.h"
#include "numerics/sparse_rows.h"
#include "samplers/carrier_strata.h"

namespace rarescore {

// What it takes to condition the carriers' labels on the cases' covariate totals X'y, as well as on
// their number. A labelling weighs as the chance that the non-carriers make up those totals. That
// is exact for the numbers of cases in the strata of one covariate, and taken to be normal for the
// rest. The labels' law is then free of the fitted coefficients, so that their error can neither
// hide a signal nor fake one.
class CovariateBalance {
 public:
  explicit CovariateBalance(const CarrierScores& scores);

  // The carriers in each stratum whose number of cases is given.
  const std::vector<StratumCarriers>& parts() const { return parts_; }

  // For each of material_directions(), a row over the carriers' residuals. Its sum is what the
  // non-carriers must make up, in standard units.
  const SparseRows& rows() const { return rows_; }

  // With d cases among the carriers, the factor on the variance of what the others can make up.
  double spread(std::size_t d) const;

  // Roughly the share of independent labellings that fit the totals, the number of cases included.
  double typical() const { return typical_; }

 private:
  std::vector<StratumCarriers> parts_;
  SparseRows rows_;
  double typical_ = 1;
  double cases_ = 0;
  double others_mean_ = 0;
  double others_variance_ = 0;
};

// As CovariateBalance::typical(), for the number of cases alone.
double typical_of_count(const CarrierScores& scores);

// A bound below CovariateBalance::typical(), which is much cheaper to find.
double least_typical(const CarrierScores& scores);

}  // namespace rarescore
