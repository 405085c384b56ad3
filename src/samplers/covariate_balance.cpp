#include "samplers/covariate_balance.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "numerics/constants.h"
#include "numerics/dot.h"
#include "numerics/square_matrix.h"
#include "samplers/material_covariates.h"

namespace rarescore {
namespace {

// For each covariate, a value for each carrier.
using Columns = std::vector<std::vector<double>>;

// The variance that rounding a large set's row may add to its sum, beside the non-carriers' 1.
constexpr double kRoundingVariance = 2e-4;

Columns carriers_along(Directions directions, const CarrierTable& table) {
  Columns columns;
  for (std::vector<double>& direction : directions) {
    direction.resize(table.stride);
    std::vector<double>& column = columns.emplace_back(table.variance.size());
    for (std::size_t i = 0; i < column.size(); ++i)
      column[i] = dot(direction.data(), table.covariates_of(i), table.stride);
  }
  return columns;
}

// Centres a stratum's carriers on the mean of its non-carriers, and takes both from the upper
// triangle of `information`.
void centre(const StratumCarriers& part, const std::vector<double>& variances, Columns& columns,
            SquareMatrix& information) {
  const std::size_t size = columns.size();
  std::vector<double> total(size);
  for (std::size_t a = 0; a < size; ++a) {
    const auto sum_times = [&](const auto& factor) {
      double sum = 0;
      for (const std::uint32_t i : part.carriers) sum += variances[i] * columns[a][i] * factor(i);
      return sum;
    };
    total[a] = sum_times([](std::uint32_t /*carrier*/) { return 1.0; });
    for (std::size_t b = a; b < size; ++b)
      information[a][b] -= sum_times([&](std::uint32_t i) { return columns[b][i]; });
  }
  if (part.others_variance <= 1e-9 * (part.variance + 1)) return;
  for (std::size_t a = 0; a < size; ++a) {
    const double shift = total[a] / part.others_variance;
    for (std::size_t b = a; b < size; ++b) information[a][b] -= shift * total[b];
    for (const std::uint32_t i : part.carriers) columns[a][i] += shift;
  }
}

// Adds a row in which values within one `step` take their weighted mean, in ascending order. Labels
// with equal coefficients are added as bits, which is many times quicker: see LabelSums.
void add_rounded_row(const std::vector<double>& values, const std::vector<double>& variances,
                     double step, SparseRows& rows) {
  const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
  step = std::max(step, (*highest - *lowest) / static_cast<double>(4 * values.size()));
  const auto level_of = [per_step = 1 / step, from = *lowest](double value) {
    return static_cast<std::size_t>((value - from) * per_step);
  };
  struct Level {
    std::size_t next = 0;
    double weight = 1e-300;
    double sum = 0;
  };
  std::vector<Level> levels(level_of(*highest) + 1);
  for (std::size_t i = 0; i < values.size(); ++i) {
    Level& level = levels[level_of(values[i])];
    ++level.next;
    level.weight += variances[i];
    level.sum += variances[i] * values[i];
  }
  std::size_t first = 0;
  for (Level& level : levels) {
    first += std::exchange(level.next, first);
    level.sum /= level.weight;
  }
  std::vector<Term> terms(values.size());
  for (std::uint32_t i = 0; i < values.size(); ++i) {
    Level& level = levels[level_of(values[i])];
    Term& term = terms[level.next++];
    term.index = i;
    term.value = level.sum;
  }
  for (const Term& term : terms) rows.add(term.index, term.value);
}

// Even when everyone is a carrier, some labellings have the right number of cases. A stratum
// with one carrier rejects none: see LabelChances::level().
double typical_of_counts(const std::vector<StratumCarriers>& parts) {
  const double lattice = 1 / (2 * kPi);
  double typical = 1;
  for (const StratumCarriers& part : parts) {
    if (parts.size() > 1 && part.carriers.size() == 1) continue;
    const double others = part.others_variance + lattice;
    typical *= std::sqrt(others / (others + part.variance));
  }
  return typical;
}

}  // namespace

double typical_of_count(const CarrierScores& scores) {
  return typical_of_counts(unstratified(scores));
}

// The share is about the root of the determinant of the non-carriers' information, which is at
// least 1 less the carriers' leverages.
double least_typical(const CarrierScores& scores) {
  const double leverages = dot(scores.carriers().variance, scores.carriers().square);
  return std::sqrt(std::max(1 - leverages, 0.0));
}

// Gaussian elimination of the non-carriers' information whitens the covariates given the counts.
CovariateBalance::CovariateBalance(const CarrierScores& scores)
    : parts_(stratified(scores)),
      typical_(typical_of_counts(parts_)),
      cases_(scores.trait().cases.value()),
      others_mean_(cases_) {
  const std::vector<StratumCarriers> all = unstratified(scores);
  others_variance_ = all[0].others_variance;
  for (const double mean : scores.of_carriers(scores.law().mean)) others_mean_ -= mean;

  Columns columns =
      carriers_along(material_directions(scores, parts_[0].stratum.strata), scores.carriers());
  const std::size_t q = columns.size();
  SquareMatrix information = SquareMatrix::identity(q);
  const std::vector<double>& variances = scores.carriers().variance;
  for (const StratumCarriers& part : parts_) centre(part, variances, columns, information);

  rows_.reserve(q * variances.size());
  const double step = std::sqrt(12 * kRoundingVariance / std::max(all[0].variance, 1e-12));
  for (std::size_t a = 0; a < q; ++a) {
    // A covariate that only carriers have would otherwise allow one total alone.
    const double pivot = std::max(information[a][a], 1e-3);
    std::vector<double>& values = columns[a];
    for (std::size_t b = a + 1; b < q; ++b) {
      const double share = information[a][b] / pivot;
      for (std::size_t c = b; c < q; ++c) information[b][c] -= share * information[a][c];
      for (std::size_t i = 0; i < values.size(); ++i) columns[b][i] -= share * values[i];
    }
    const double root = std::sqrt(pivot);
    for (double& value : values) value /= root;
    if (has_many_carriers(scores)) {
      add_rounded_row(values, variances, step, rows_);
    } else {
      for (std::size_t i = 0; i < values.size(); ++i) rows_.add(i, values[i]);
    }
    rows_.end_row();
    typical_ *= root;
  }
}

// The factor is that of a binomial with the non-carriers' mean and variance. The floor stops the
// density from narrowing without end as they run out of cases or controls.
double CovariateBalance::spread(std::size_t d) const {
  if (others_variance_ < 1) return 1;
  const double ratio = (cases_ - d) / others_mean_;
  const double rate = 1 - others_variance_ / others_mean_;
  return std::max(ratio * (1 - ratio * rate) / (1 - rate), 0.5);
}

}  // namespace rarescore
