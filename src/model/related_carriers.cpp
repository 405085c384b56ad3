#include "model/related_carriers.h"

#include <algorithm>
#include <cmath>

#include "model/copula.h"
#include "numerics/dot.h"
#include "numerics/forward_solver.h"

namespace rarescore {
namespace {

constexpr std::uint32_t kNone = CarrierIndex::kNone;

void add_multiple(double factor, const double* from, std::size_t size, double* to) {
  for (std::size_t a = 0; a < size; ++a) to[a] += factor * from[a];
}

void subtract_outer(const double* a, const double* b, SquareMatrix& matrix) {
  for (std::size_t row = 0; row < matrix.size(); ++row)
    add_multiple(-a[row], b, matrix.size(), matrix[row]);
}

// Solves in place for the clusters' members, whose `values` are on the scale of unit variances.
// Between the two sweeps they are whitened, and their squares are taken from `left`.
void regress_in_clusters(const CarrierClusters& clusters, const std::vector<double>& deviations,
                         std::vector<double>& values, SquareMatrix& left) {
  const std::size_t q = left.size();
  SparseRows correlations;
  for (std::size_t k = 0; k < clusters.members.size(); ++k) {
    for (const Term& term : clusters.covariances[k]) {
      correlations.add(term.index, term.value / deviations[clusters.members[k]] /
                                       deviations[clusters.members[term.index]]);
    }
    correlations.end_row();
  }
  const SparseRows factor = factor_correlation(correlations);
  const auto of = [&](std::size_t k) { return &values[clusters.members[k] * q]; };
  const auto divide = [&](std::size_t k) {
    for (std::size_t a = 0; a < q; ++a) of(k)[a] /= (factor[k].end() - 1)->value;
  };
  for (std::size_t k = 0; k < factor.size(); ++k) {
    for (const Term& term : factor[k]) {
      if (term.index < k) add_multiple(-term.value, of(term.index), q, of(k));
    }
    divide(k);
  }
  for (std::size_t first = 0; first < values.size(); first += q) {
    if (values[first] != 0) subtract_outer(&values[first], &values[first], left);
  }
  for (std::size_t k = factor.size(); k-- > 0;) {
    divide(k);
    for (const Term& term : factor[k]) {
      if (term.index < k) add_multiple(-term.value, of(k), q, of(term.index));
    }
  }
}

}  // namespace

CarrierClusters CarrierClusters::at_least(std::size_t size) const {
  CarrierClusters kept;
  std::size_t first = 0;
  for (const std::size_t count : sizes) {
    const std::size_t dropped = first - kept.members.size();
    for (std::size_t k = first; count >= size && k < first + count; ++k) {
      kept.members.push_back(members[k]);
      for (const Term& term : correlations[k])
        kept.correlations.add(term.index - dropped, term.value);
      for (const Term& term : covariances[k])
        kept.covariances.add(term.index - dropped, term.value);
      kept.correlations.end_row();
      kept.covariances.end_row();
    }
    if (count >= size) kept.sizes.push_back(count);
    first += count;
  }
  return kept;
}

// A cluster is listed from its rim inwards (Cuthill and McKee's order, reversed), which keeps its
// Cholesky factor sparse.
CarrierClusters carrier_clusters(const CarrierScores& scores) {
  CarrierClusters clusters;
  const Copula* const copula = Copula::of(scores.null());
  if (copula == nullptr) return clusters;
  const std::vector<std::uint32_t>& samples = scores.set().samples;
  const CarrierIndex index(samples);
  std::vector<std::uint32_t>& members = clusters.members;
  std::vector<bool> is_reached(samples.size());
  for (std::uint32_t root = 0; root < samples.size(); ++root) {
    if (is_reached[root]) continue;
    const std::size_t first = members.size();
    members.push_back(root);
    is_reached[root] = true;
    for (std::size_t next = first; next < members.size(); ++next) {
      copula->for_relatives(samples[members[next]], [&](const Copula::Link& link) {
        const std::uint32_t relative = index.find(link.sample);
        if (relative == kNone || is_reached[relative]) return;
        is_reached[relative] = true;
        members.push_back(relative);
      });
    }
    if (members.size() == first + 1) {
      members.pop_back();
    } else {
      std::reverse(members.begin() + static_cast<std::ptrdiff_t>(first), members.end());
      clusters.sizes.push_back(members.size() - first);
    }
  }
  std::vector<std::uint32_t> place(samples.size(), kNone);
  for (std::uint32_t k = 0; k < members.size(); ++k) {
    copula->for_relatives(samples[members[k]], [&](const Copula::Link& link) {
      const std::uint32_t relative = index.find(link.sample);
      if (relative == kNone || place[relative] == kNone) return;
      clusters.correlations.add(place[relative], link.correlation);
      clusters.covariances.add(place[relative], link.covariance);
    });
    clusters.correlations.end_row();
    clusters.covariances.end_row();
    place[members[k]] = k;
  }
  return clusters;
}

// With S the carriers' covariance with the non-carriers' part, the slopes are (W + C)^-1 S over the
// carriers. What they explain, and all that involves a carrier, is taken from Z'CZ.
RelativesShare relatives_share(const CarrierScores& scores) {
  const NullModel& null = scores.null();
  const std::size_t q = null.covariates;
  const std::vector<std::uint32_t>& samples = scores.set().samples;
  RelativesShare share{std::vector<double>(samples.size() * q), SquareMatrix(q)};
  const Copula* const copula = Copula::of(null);
  if (copula == nullptr) return share;
  for (std::size_t a = 0; a < q; ++a)
    std::copy_n(copula->basis_covariance + a * q, q, share.excess[a]);

  const CarrierIndex index(samples);
  std::vector<double> deviations = scores.of_carriers(null.law->variance);
  std::vector<double> with_all(q);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    deviations[i] = std::sqrt(std::max(deviations[i], 1e-300));
    double* const with_others = &share.slopes[i * q];
    with_all.assign(q, 0);
    bool has_relatives = false;
    copula->for_relatives(samples[i], [&](const Copula::Link& link) {
      has_relatives = true;
      add_multiple(link.covariance, null.covariates_of(link.sample), q, with_all.data());
      if (index.find(link.sample) == kNone)
        add_multiple(link.covariance, null.covariates_of(link.sample), q, with_others);
    });
    if (!has_relatives) continue;
    subtract_outer(null.covariates_of(samples[i]), with_all.data(), share.excess);
    subtract_outer(with_others, null.covariates_of(samples[i]), share.excess);
    for (std::size_t a = 0; a < q; ++a) with_others[a] /= deviations[i];
  }
  regress_in_clusters(carrier_clusters(scores), deviations, share.slopes, share.excess);
  for (std::size_t e = 0; e < share.slopes.size(); ++e) share.slopes[e] /= deviations[e / q];
  return share;
}

double error_of_unrelated_others(const CarrierScores& scores) {
  const NullModel& null = scores.null();
  const Copula* const copula = Copula::of(null);
  if (copula == nullptr) return 0;
  const std::vector<double> ones(scores.size(), 1);
  const std::vector<double> burdens = scores.burdens(ones);
  const std::vector<std::uint32_t>& samples = scores.set().samples;
  const CarrierIndex index(samples);
  std::vector<double> loading(null.covariates);
  double raw = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    double shared = burdens[i] * null.law->variance[samples[i]];
    copula->for_relatives(samples[i], [&](const Copula::Link& link) {
      const std::uint32_t relative = index.find(link.sample);
      if (relative != kNone) shared += burdens[relative] * link.covariance;
    });
    raw += burdens[i] * shared;
    add_multiple(shared, null.covariates_of(samples[i]), loading.size(), loading.data());
  }
  const double variance = scores.variance_of_sum(ones);
  return variance > 0 ? std::abs((raw - dot(loading, loading)) / variance - 1) : 1;
}

}  // namespace rarescore
