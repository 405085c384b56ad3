#include "samplers/split_pool.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/residual_pool.h"

namespace rarescore {

SplitPool::SplitPool(const NullModel& null, std::size_t count) : bulk({0}, {1}), outliers(count) {
  const ResidualPool pool = unsorted_pool(null);
  const auto samples = static_cast<double>(null.samples);
  const double unit = pool.is_standardised() ? 1 : std::sqrt(null.law->variance[0]);
  totals = pool.totals;
  if (!pool.is_standardised()) {
    totals.resize(null.covariates);
    totals[0] = samples * unit * null.basis[0];
  }
  const auto is_further = [](double a, double b) {
    return std::abs(a) > std::abs(b) || (a == -b && a > b);
  };
  std::partial_sort_copy(pool.values.begin(), pool.values.end(), outliers.begin(), outliers.end(),
                         is_further);
  const double nearest = outliers.back();
  auto tied = std::count(outliers.begin(), outliers.end(), nearest);
  std::vector<double> rest;
  rest.reserve(null.samples);
  for (const double value : pool.values) {
    if (value == nearest ? --tied < 0 : is_further(nearest, value)) rest.push_back(value);
  }

  const auto size = static_cast<double>(rest.size());
  const double mean = std::accumulate(rest.begin(), rest.end(), 0.0) / size;
  for (const double value : rest) bulk_variance += (value - mean) * (value - mean);
  bulk_variance /= samples * unit * unit;
  bulk = GridLaw(rest, std::vector<double>(rest.size(), 1 / size)).with_variance(bulk_variance);
  for (double& outlier : outliers) {
    outlier = (outlier - mean) / unit;
    outlier_mean += outlier / samples;
    outlier_variance += outlier * outlier / samples;
  }
  outlier_variance -= outlier_mean * outlier_mean;
}

OutlierPlaces::OutlierPlaces(const CarrierScores& scores, const CarrierGroups& groups,
                             const SplitPool& pool)
    : outliers_(pool.outliers),
      pattern_of_(groups.pattern_of),
      deviations_(scores.of_carriers(scores.law().variance)),
      bases_(groups.patterns() + 1),
      share_(static_cast<double>(carriers()) / static_cast<double>(scores.null().samples)) {
  for (std::size_t i = 0; i < carriers(); ++i) {
    deviations_[i] = std::sqrt(deviations_[i]);
    bases_[pattern_of_[i]] -= deviations_[i] * pool.outlier_mean;
    bases_.back() -= pool.outlier_mean;
  }
}

// The outliers' sum is fixed, so what the carriers take of it the others lose, at their mean
// covariates.
PatternProjection project_split(const CarrierScores& scores, const CarrierGroups& groups,
                                const SplitPool& pool, const ThreadTeam& team) {
  const NullModel& null = scores.null();
  const auto others = static_cast<double>(null.samples - scores.set().carriers());
  Takings takings{pool.totals, others * pool.outlier_variance};
  for (const std::uint32_t sample : scores.set().samples) {
    const double deviation = std::sqrt(null.law->variance[sample]);
    const double* const z = null.covariates_of(sample);
    for (std::size_t a = 0; a < pool.totals.size(); ++a) takings.covariates[a] -= deviation * z[a];
  }
  for (double& total : takings.covariates) total /= others;
  return {groups, covariate_sums(scores, groups), takings, team};
}

}  // namespace rarescore
