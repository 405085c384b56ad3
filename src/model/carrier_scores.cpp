#include "model/carrier_scores.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "numerics/dot.h"
#include "numerics/pack.h"

namespace rarescore {
namespace {

std::vector<std::size_t> first_numbers(std::size_t count) {
  std::vector<std::size_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

// The lower triangle of G'DG, for one d a carrier.
SparseRows cross_products(const SparseRows& columns, const std::vector<double>& d) {
  const SparseRows carriers = columns.transposed(d.size());
  SparseRows products;
  std::vector<double> row(columns.size());
  std::vector<std::size_t> touched;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    for (const Term& term : columns[j]) {
      const double weighted = term.value * d[term.index];
      for (const Term& other : carriers[term.index]) {
        if (other.index > j) break;
        if (row[other.index] == 0) touched.push_back(other.index);
        row[other.index] += weighted * other.value;
      }
    }
    for (const std::size_t l : touched) {
      products.add(l, row[l]);
      row[l] = 0;
    }
    touched.clear();
    products.end_row();
  }
  return products;
}

}  // namespace

CarrierScores::CarrierScores(const SparseSet& set, const NullModel& null)
    : CarrierScores(set, null, set.variants, first_numbers(set.variants.size()),
                    std::make_shared<CarrierTable>(set.samples, null)) {
  is_the_set_ = true;
}

CarrierScores::CarrierScores(const SparseSet& set, const NullModel& null, const SparseRows& columns,
                             const std::vector<std::size_t>& chosen,
                             std::shared_ptr<const CarrierTable> table)
    : ScoreSummary({null.samples, null.law->cases(), null.law->deviation, null.law->slope_unit},
                   null.covariates),
      set_(&set),
      null_(&null),
      table_(std::move(table)) {
  if (chosen.size() == columns.size()) columns_.reserve(columns.term_count());
  for (const std::size_t column : chosen) append(columns[column]);
  couple();
}

std::shared_ptr<const ScoreSummary> CarrierScores::select(
    const std::vector<std::size_t>& chosen) const {
  return std::make_shared<CarrierScores>(CarrierScores(*set_, *null_, columns_, chosen, table_));
}

CarrierScores CarrierScores::under(const NullModel& null) const {
  CarrierScores moved(*set_, null, columns_, first_numbers(size()),
                      std::make_shared<CarrierTable>(set_->samples, null));
  moved.is_the_set_ = is_the_set_;
  return moved;
}

std::size_t CarrierScores::add_column(SparseRows::Row column) {
  append(column);
  couple();
  is_the_set_ = false;
  return size() - 1;
}

void CarrierScores::couple() {
  if (!null_->is_coupled()) return;
  coupled_ = std::make_shared<SquareMatrix>(null_->dependence->coupling(columns_, *set_, *null_));
  for (std::size_t j = 0; j < size(); ++j) {
    variance_[j] =
        unexplained(raw_variance_[j], coupled(j, j) + dot(loadings(j), loadings(j), covariates_));
  }
}

void CarrierScores::append(SparseRows::Row column) {
  const std::size_t q = covariates_;
  loadings_.resize(loadings_.size() + q);
  double* const loading = &loadings_[size() * q];
  // Extended precision keeps ties between variants with thousands of carriers.
  long double score = 0;
  double raw = 0;
  const CarrierTable& table = *table_;
  for (const Term& term : column) {
    columns_.add(term.index, term.value);
    score += term.value * table.residual[term.index];
    raw += term.value * (term.value * table.variance[term.index]);
  }
  vectorised([&](auto level) RARESCORE_KERNEL {
    using Reals = EightReals<decltype(level)>;
    for (std::size_t first = 0; first < q; first += Reals::kLanes) {
      Reals sums = Reals::filled(0);
      for (const Term& term : column) {
        sums = sums + Reals::load(table.covariates_of(term.index) + first) *
                          (term.value * table.variance[term.index]);
      }
      std::array<double, Reals::kLanes> found;
      sums.store(found.data());
      std::copy_n(found.begin(), std::min(q - first, found.size()), loading + first);
    }
  });
  columns_.end_row();
  observed_.push_back(static_cast<double>(score));
  variance_.push_back(unexplained(raw, dot(loading, loading, q)));
  raw_variance_.push_back(raw);
}

double CarrierScores::allele_count(std::size_t column) const {
  double sum = 0;
  for (const Term& term : columns_[column]) sum += term.value;
  return sum;
}

double CarrierScores::expected(std::size_t column) const {
  long double sum = 0;
  for (const Term& term : columns_[column])
    sum += term.value * law().mean[set_->samples[term.index]];
  return static_cast<double>(sum);
}

std::vector<double> CarrierScores::of_carriers(const double* field) const {
  std::vector<double> values(set_->carriers());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = field[set_->samples[i]];
  return values;
}

std::vector<double> CarrierScores::burdens(const std::vector<double>& weights) const {
  std::vector<double> burden(set_->carriers());
  for (std::size_t j = 0; j < size(); ++j) {
    for (const Term& term : columns_[j]) burden[term.index] += weights[j] * term.value;
  }
  return burden;
}

double CarrierScores::variance_of_sum(const std::vector<double>& weights) const {
  const std::vector<double> burden = burdens(weights);
  double raw = 0;
  for (std::size_t i = 0; i < burden.size(); ++i) {
    raw += burden[i] * burden[i] * table_->variance[i];
  }
  std::vector<double> loading(covariates_);
  for (std::size_t j = 0; j < size(); ++j) {
    for (std::size_t a = 0; a < loading.size(); ++a) loading[a] += weights[j] * loadings(j)[a];
  }
  double explained = dot(loading.data(), loading.data(), loading.size());
  for (std::size_t j = 0; coupled_ && j < size(); ++j) {
    if (weights[j] != 0) explained += weights[j] * dot((*coupled_)[j], weights.data(), size());
  }
  return unexplained(raw, explained);
}

SparseRows CarrierScores::gram() const {
  SparseRows apart = cross_products(columns_, of_carriers(law().variance));
  if (!coupled_) return apart;
  SparseRows together;
  for (std::size_t j = 0; j < size(); ++j) {
    for (const Term& term : apart[j]) together.add(term.index, term.value);
    for (std::size_t l = 0; l <= j; ++l) {
      if (coupled(j, l) != 0) together.add(l, -coupled(j, l));
    }
    together.end_row();
  }
  return together;
}

ScoreSummary::SparseRoot CarrierScores::sparse_root(const std::vector<double>& weights) const {
  const std::vector<double> variances = of_carriers(law().variance);
  SparseRoot root{{}, variances.size()};
  for (std::size_t j = 0; j < size(); ++j) {
    for (const Term& term : columns_[j])
      root.rows.add(term.index, weights[j] * term.value * std::sqrt(variances[term.index]));
    root.rows.end_row();
  }
  return root;
}

// Squared residuals R take the place of the variances. Then (G - ZL')'R(G - ZL') = G'RG - HL' - LH'
// for H = G'RZ - L Z'RZ / 2.
SquareMatrix CarrierScores::efficient_covariance() const {
  if (!null_->dependence->has_uncorrelated_scores()) return covariance();
  const std::size_t q = covariates_;
  std::vector<double> squares(set_->carriers());
  for (std::size_t i = 0; i < squares.size(); ++i) {
    squares[i] = law().residual(set_->samples[i]) * law().residual(set_->samples[i]);
  }
  std::vector<double> h(size() * q);
  for (std::size_t j = 0; j < size(); ++j) {
    for (std::size_t a = 0; a < q; ++a) {
      h[j * q + a] = -dot(loadings(j), null_->residual_information + a * q, q) / 2;
      for (const Term& term : columns_[j]) {
        h[j * q + a] +=
            term.value * squares[term.index] * null_->covariates_of(set_->samples[term.index])[a];
      }
    }
  }
  return symmetric(cross_products(columns_, squares),
                   [&](std::size_t j, std::size_t l, double raw) {
                     return raw - dot(&h[j * q], loadings(l), q) - dot(&h[l * q], loadings(j), q);
                   });
}

}  // namespace rarescore
