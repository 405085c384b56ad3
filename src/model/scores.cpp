#include "model/scores.h"

#include <numeric>

#include "model/coupling.h"
#include "numerics/dot.h"

namespace rarescore {
namespace {

// What the covariates leave of a variance. A remainder this small is rounding error.
double unexplained(double raw, double explained) {
  return raw - explained > 1e-9 * raw ? raw - explained : 0;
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

// The symmetric matrix with entries finish(j, l, the lower triangle's).
template <class Finish>
SquareMatrix symmetric(const SparseRows& lower, const Finish& finish) {
  SquareMatrix matrix(lower.size());
  for (std::size_t j = 0; j < lower.size(); ++j) {
    for (const Term& term : lower[j]) matrix[j][term.index] += term.value;
    for (std::size_t l = 0; l <= j; ++l) {
      matrix[j][l] = finish(j, l, matrix[j][l]);
      matrix[l][j] = matrix[j][l];
    }
  }
  return matrix;
}

}  // namespace

Scores::Scores(const SparseSet& set, const NullModel& null) : set_(&set), null_(&null) {
  // Carriers lie far apart in a large study, and waiting for each in turn would be most of the
  // cost.
  for (const std::uint32_t sample : set.samples) {
    __builtin_prefetch(null.covariates_of(sample));
    __builtin_prefetch(null.covariates_of(sample + 1) - 1);
  }
  for (std::size_t j = 0; j < set.variants.size(); ++j) append(set.variants[j]);
  couple();
}

Scores Scores::select(const std::vector<std::size_t>& chosen) const {
  Scores selected = *this;
  selected.columns_ = {};
  selected.observed_.clear();
  selected.variance_.clear();
  selected.loadings_.clear();
  selected.raw_variance_.clear();
  selected.is_the_set_ = false;
  for (const std::size_t column : chosen) selected.append(columns_[column]);
  selected.couple();
  return selected;
}

Scores Scores::under(const NullModel& null) const {
  Scores moved = *this;
  moved.null_ = &null;
  moved.coupled_.reset();
  std::vector<std::size_t> all(size());
  std::iota(all.begin(), all.end(), 0);
  moved = moved.select(all);
  moved.is_the_set_ = is_the_set_;
  return moved;
}

std::size_t Scores::add_column(SparseRows::Row column) {
  append(column);
  couple();
  is_the_set_ = false;
  return size() - 1;
}

void Scores::couple() {
  if (!null_->is_coupled()) return;
  coupled_ = std::make_shared<SquareMatrix>(coupled_covariance(columns_, *set_, *null_));
  for (std::size_t j = 0; j < size(); ++j) {
    variance_[j] = unexplained(raw_variance_[j],
                               coupled(j, j) + dot(loadings(j), loadings(j), null_->covariates));
  }
}

void Scores::append(SparseRows::Row column) {
  const std::size_t q = null_->covariates;
  loadings_.resize(loadings_.size() + q);
  double* const loading = &loadings_[size() * q];
  // Extended precision keeps ties between variants with thousands of carriers.
  long double score = 0;
  double raw = 0;
  for (const Term& term : column) {
    columns_.add(term.index, term.value);
    const std::size_t sample = set_->samples[term.index];
    const double weighted = term.value * null_->variance[sample];
    const double* const covariates = null_->covariates_of(sample);
    score += term.value * null_->residual(sample);
    raw += term.value * weighted;
    for (std::size_t a = 0; a < q; ++a) loading[a] += weighted * covariates[a];
  }
  columns_.end_row();
  observed_.push_back(static_cast<double>(score));
  variance_.push_back(unexplained(raw, dot(loading, loading, q)));
  raw_variance_.push_back(raw);
}

std::vector<Tile> Scores::observed_tiles() const {
  std::vector<Tile> tiles(size());
  for (std::size_t j = 0; j < size(); ++j) tiles[j].lane.fill(observed_[j]);
  return tiles;
}

double Scores::total(std::size_t column) const {
  double sum = 0;
  for (const Term& term : columns_[column]) sum += term.value;
  return sum;
}

double Scores::expected(std::size_t column) const {
  long double sum = 0;
  for (const Term& term : columns_[column])
    sum += term.value * null_->mean[set_->samples[term.index]];
  return static_cast<double>(sum);
}

std::vector<double> Scores::of_carriers(const double* field) const {
  std::vector<double> values(set_->carriers());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = field[set_->samples[i]];
  return values;
}

std::vector<double> Scores::burdens(const std::vector<double>& weights) const {
  std::vector<double> burden(set_->carriers());
  for (std::size_t j = 0; j < size(); ++j) {
    for (const Term& term : columns_[j]) burden[term.index] += weights[j] * term.value;
  }
  return burden;
}

double Scores::variance_of_sum(const std::vector<double>& weights) const {
  const std::vector<double> burden = burdens(weights);
  double raw = 0;
  for (std::size_t i = 0; i < burden.size(); ++i) {
    raw += burden[i] * burden[i] * null_->variance[set_->samples[i]];
  }
  std::vector<double> loading(null_->covariates);
  for (std::size_t j = 0; j < size(); ++j) {
    for (std::size_t a = 0; a < loading.size(); ++a) loading[a] += weights[j] * loadings(j)[a];
  }
  double explained = dot(loading.data(), loading.data(), loading.size());
  for (std::size_t j = 0; coupled_ && j < size(); ++j) {
    if (weights[j] != 0) explained += weights[j] * dot((*coupled_)[j], weights.data(), size());
  }
  return unexplained(raw, explained);
}

SparseRows Scores::gram() const {
  SparseRows apart = cross_products(columns_, of_carriers(null_->variance));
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

SquareMatrix Scores::covariance(const std::vector<double>& weights) const {
  return symmetric(gram(), [&](std::size_t j, std::size_t l, double raw) {
    const double shared = raw - dot(loadings(j), loadings(l), null_->covariates);
    return variance_[j] > 0 && variance_[l] > 0 ? shared * weights[j] * weights[l] : 0;
  });
}

// With R the squared residuals, (G - ZL')'R(G - ZL') = G'RG - HL' - LH' for H = G'RZ - L Z'RZ / 2.
SquareMatrix Scores::efficient_covariance() const {
  if (null_->relatives.start != nullptr) return covariance();
  const std::size_t q = null_->covariates;
  std::vector<double> squares(set_->carriers());
  for (std::size_t i = 0; i < squares.size(); ++i) {
    squares[i] = null_->residual(set_->samples[i]) * null_->residual(set_->samples[i]);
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
