#include "io/sample_scores.h"

#include <cmath>
#include <cstdint>

#include "numerics/dot.h"

namespace rarescore {

// `added` is empty, or a covariate that extends the basis. The residuals are then fitted to it by
// one Newton step.
SampleScores::Table SampleScores::tabulate(const std::vector<double>& added) const {
  const FittedSamples& fit = fitted_;
  double step = 0;
  for (std::size_t i = 0; i < added.size(); ++i) step += added[i] * (fit.trait[i] - fit.mean[i]);
  Table table;
  table.covariates = fit.covariates + (added.empty() ? 0 : 1);
  table.totals.resize(table.covariates);
  table.stride = (table.covariates + 5) / 4 * 4;
  table.rows.resize(fit.size * table.stride + 16);
  table.first =
      (16 - reinterpret_cast<std::uintptr_t>(table.rows.data()) / sizeof(float) % 16) % 16;
  for (std::size_t i = 0; i < fit.size; ++i) {
    const double fitted = fit.mean[i] + (added.empty() ? 0 : fit.variance[i] * added[i] * step);
    const auto variance = static_cast<float>(fit.variance[i] / (fit.deviation * fit.deviation));
    float* const row = &table.rows[table.first + i * table.stride];
    row[0] = static_cast<float>((fit.trait[i] - fitted) / fit.deviation);
    row[1] = variance;
    table.total_variance += variance;
    for (std::size_t a = 0; a < table.covariates; ++a) {
      const double value = a < fit.covariates ? fit.basis[i * fit.covariates + a] : added[i];
      row[a + 2] = static_cast<float>(value * fit.deviation);
      table.totals[a] += static_cast<double>(row[a + 2]) * variance;
    }
  }
  return table;
}

const SampleScores::Table& SampleScores::plain() const {
  std::call_once(plain_made_, [this] { plain_ = tabulate({}); });
  return plain_;
}

const SampleScores::Table& SampleScores::given_sex(const std::vector<bool>& male) const {
  std::call_once(sexed_made_, [&] {
    const std::size_t q = fitted_.covariates;
    std::vector<double> loadings(q);
    double whole = 0;
    for (std::size_t i = 0; i < fitted_.size; ++i) {
      if (!male[i]) continue;
      whole += fitted_.variance[i];
      for (std::size_t a = 0; a < q; ++a)
        loadings[a] += fitted_.variance[i] * fitted_.basis[i * q + a];
    }
    std::vector<double> unexplained(fitted_.size);
    double left = 0;
    for (std::size_t i = 0; i < fitted_.size; ++i) {
      unexplained[i] =
          static_cast<double>(male[i]) - dot(fitted_.basis + i * q, loadings.data(), q);
      left += fitted_.variance[i] * unexplained[i] * unexplained[i];
    }
    if (left <= 1e-6 * whole) unexplained.clear();
    for (double& value : unexplained) value /= std::sqrt(left);
    sexed_ = tabulate(unexplained);
  });
  return sexed_;
}

}  // namespace rarescore
