#pragma once

#include <cstddef>

#include "model/scores.h"
#include "numerics/sparse_rows.h"

namespace rarescore {

// Given the cases' covariate totals X'y as well as their number, the labels' law is free of the
// fitted coefficients, so that their error can neither hide a signal nor fake one. A labelling of
// the carriers then weighs as the chance that the non-carriers make up those totals, which is taken
// to be normal.
class CovariateBalance {
 public:
  explicit CovariateBalance(const Scores& scores);

  // Over the carriers' residuals. The sums are what the non-carriers must make up, in standard
  // units.
  const SparseRows& rows() const { return rows_; }

  // With d cases among the carriers, the factor on the variance of what the others can make up.
  double spread(std::size_t d) const;

  // Roughly the share of independent labellings that fit the totals, the number of cases included.
  double typical() const { return typical_; }

  // The same for the number of cases alone.
  double typical_of_count() const { return typical_of_count_; }

 private:
  SparseRows rows_;
  double typical_ = 1;
  double typical_of_count_ = 1;
  double cases_ = 0;
  double others_mean_ = 0;
  double others_variance_ = 0;
};

}  // namespace rarescore
