#include "model/residual_pool.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "numerics/dot.h"

namespace rarescore {
namespace {

bool must_standardise(const NullModel& null) {
  const double* const end = null.law->variance + null.samples;
  return !null.is_binary() &&
         std::adjacent_find(null.law->variance, end, std::not_equal_to<>()) != end;
}

}  // namespace

// Each residual is divided by 1 less its sample's leverage. Fitting shrinks it by that much, and
// projecting a draw shrinks it again. Undoing the first lets a carrier's own residual give back its
// observed score; an outlier of high leverage would otherwise lie beyond every permutation.
ResidualPool unsorted_pool(const NullModel& null) {
  std::vector<double> values(null.samples);
  std::vector<double> totals(must_standardise(null) ? null.covariates : 0);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double* const z = null.covariates_of(i);
    const double leverage = null.law->variance[i] * dot(z + 1, z + 1, null.covariates - 1);
    const double deviation = totals.empty() ? 1 : std::sqrt(null.law->variance[i]);
    values[i] = null.law->residual(i) / deviation / (null.is_binary() ? 1 : 1 - leverage);
    for (std::size_t a = 0; a < totals.size(); ++a) totals[a] += deviation * z[a];
  }
  return {std::move(values), std::move(totals)};
}

ResidualPool residual_pool(const NullModel& null) {
  ResidualPool pool = unsorted_pool(null);
  std::vector<double>& values = pool.values;
  std::sort(values.begin(), values.end());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / values.size();
  for (double& residual : values) residual -= mean;
  return pool;
}

std::vector<double> standard_pool(const NullModel& null) {
  ResidualPool pool = residual_pool(null);
  if (!pool.is_standardised()) {
    for (double& residual : pool.values) residual /= std::sqrt(null.law->variance[0]);
  }
  return std::move(pool.values);
}

}  // namespace rarescore
