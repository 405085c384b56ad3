#pragma once

#include <vector>

#include "model/null_model.h"

namespace rarescore {

// The residuals to hand out: the same for every set. Where a quantitative trait's variance is not
// constant they are standardised, and each is multiplied by the deviation of whoever takes it.
struct ResidualPool {
  bool is_standardised() const { return !totals.empty(); }

  std::vector<double> values;  // in ascending order, except from unsorted_pool()
  std::vector<double> totals;  // if standardised, the sum of the samples' deviations times basis
};

ResidualPool residual_pool(const NullModel& null);

// The same in the samples' order, which spares the sort, and not centred.
ResidualPool unsorted_pool(const NullModel& null);

// The values of residual_pool(), standardised even where the variance is constant.
std::vector<double> standard_pool(const NullModel& null);

}  // namespace rarescore
