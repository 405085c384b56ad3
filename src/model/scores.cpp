#include "model/scores.h"

#include <numeric>

namespace rarescore {
namespace {

double dot(const double* a, const double* b, std::size_t size) {
  return std::inner_product(a, a + size, b, 0.0);
}

// What the covariates leave of a variance. A remainder this small is rounding error.
double unexplained(double raw, double explained) {
  return raw - explained > 1e-9 * raw ? raw - explained : 0;
}

}  // namespace

Scores::Scores(const SparseSet& set, const NullModel& null)
    : set_(set),
      null_(null),
      observed_(set.variants.size()),
      variance_(size()),
      loadings_(size() * null.covariates) {
  // Carriers lie far apart in a large study, and waiting for each in turn would be most of the
  // cost.
  for (const std::uint32_t sample : set.samples) {
    __builtin_prefetch(null.covariates_of(sample));
    __builtin_prefetch(null.covariates_of(sample + 1) - 1);
  }
  for (std::size_t j = 0; j < size(); ++j) {
    double* const loading = &loadings_[j * null.covariates];
    // Extended precision keeps ties between variants with thousands of carriers.
    long double score = 0;
    double raw = 0;
    for (const Term& term : set.variants[j]) {
      const std::size_t sample = set.samples[term.index];
      const double weighted = term.value * null.variance[sample];
      const double* const covariates = null.covariates_of(sample);
      score += term.value * null.residual(sample);
      raw += term.value * weighted;
      for (std::size_t a = 0; a < null.covariates; ++a) loading[a] += weighted * covariates[a];
    }
    observed_[j] = static_cast<double>(score);
    variance_[j] = unexplained(raw, dot(loading, loading, null.covariates));
  }
}

std::vector<double> Scores::of_carriers(const double* field) const {
  std::vector<double> values(set_.carriers());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = field[set_.samples[i]];
  return values;
}

std::vector<double> Scores::burdens(const std::vector<double>& weights) const {
  std::vector<double> burden(set_.carriers());
  for (std::size_t j = 0; j < size(); ++j) {
    for (const Term& term : set_.variants[j]) burden[term.index] += weights[j] * term.value;
  }
  return burden;
}

double Scores::variance_of_sum(const std::vector<double>& weights) const {
  const std::vector<double> burden = burdens(weights);
  double raw = 0;
  for (std::size_t i = 0; i < burden.size(); ++i) {
    raw += burden[i] * burden[i] * null_.variance[set_.samples[i]];
  }
  std::vector<double> loading(null_.covariates);
  for (std::size_t j = 0; j < size(); ++j) {
    for (std::size_t a = 0; a < loading.size(); ++a) loading[a] += weights[j] * loadings(j)[a];
  }
  return unexplained(raw, dot(loading.data(), loading.data(), loading.size()));
}

SquareMatrix Scores::covariance(const std::vector<double>& weights) const {
  const SparseRows carriers = set_.variants.transposed(set_.carriers());
  SquareMatrix matrix(size());
  for (std::size_t j = 0; j < size(); ++j) {
    double* const row = matrix[j];
    for (const Term& term : set_.variants[j]) {
      const double weighted = term.value * null_.variance[set_.samples[term.index]];
      for (const Term& other : carriers[term.index]) {
        if (other.index > j) break;
        row[other.index] += weighted * other.value;
      }
    }
    for (std::size_t l = 0; l <= j; ++l) {
      const double shared = row[l] - dot(loadings(j), loadings(l), null_.covariates);
      row[l] = variance_[j] > 0 && variance_[l] > 0 ? shared * weights[j] * weights[l] : 0;
      matrix[l][j] = row[l];
    }
  }
  return matrix;
}

}  // namespace rarescore
