#include "samplers/covariate_balance.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "numerics/constants.h"
#include "numerics/dot.h"
#include "numerics/square_matrix.h"

namespace rarescore {
namespace {

using Vectors = std::vector<std::vector<double>>;

// Turns the basis so that its first members span the strata, by Householder's reflections.
void turn_to_strata(Vectors strata, Vectors& covariates) {
  for (std::size_t s = 0; s < strata.size(); ++s) {
    double* const mirror = strata[s].data() + s;
    const std::size_t size = strata[s].size() - s;
    mirror[0] += std::copysign(std::sqrt(dot(mirror, mirror, size)), mirror[0]);
    const double half = dot(mirror, mirror, size) / 2;
    const auto reflect = [&](std::vector<double>& vector) {
      const double along = dot(mirror, vector.data() + s, size) / half;
      for (std::size_t a = 0; a < size; ++a) vector[s + a] -= along * mirror[a];
    };
    std::for_each(strata.begin() + s + 1, strata.end(), reflect);
    std::for_each(covariates.begin(), covariates.end(), reflect);
  }
}

// Each carrier's covariates beyond the strata, or beyond the intercept if there are none, in a
// basis that is orthonormal in the whole sample.
Vectors further_covariates(const CarrierScores& scores, const Strata* strata) {
  const NullModel& null = scores.null();
  Vectors covariates;
  for (const std::uint32_t sample : scores.set().samples)
    covariates.emplace_back(null.covariates_of(sample), null.covariates_of(sample + 1));
  if (strata != nullptr) turn_to_strata(strata->loadings(null), covariates);
  const std::size_t spanned = strata == nullptr ? 1 : strata->size();
  for (std::vector<double>& z : covariates) z.erase(z.begin(), z.begin() + spanned);
  return covariates;
}

void subtract_outer(SquareMatrix& upper, const std::vector<double>& z, double weight) {
  for (std::size_t a = 0; a < z.size(); ++a) {
    const double weighted = weight * z[a];
    for (std::size_t b = a; b < z.size(); ++b) upper[a][b] -= weighted * z[b];
  }
}

// Centres a stratum's carriers on the mean of its non-carriers, and takes both from `information`.
void centre(const StratumCarriers& part, const std::vector<double>& variances, Vectors& covariates,
            SquareMatrix& information) {
  std::vector<double> total(covariates[0].size());
  for (const std::uint32_t i : part.carriers) {
    subtract_outer(information, covariates[i], variances[i]);
    for (std::size_t a = 0; a < total.size(); ++a) total[a] += variances[i] * covariates[i][a];
  }
  if (part.others_variance <= 1e-9 * (part.variance + 1)) return;
  subtract_outer(information, total, 1 / part.others_variance);
  for (const std::uint32_t i : part.carriers) {
    for (std::size_t a = 0; a < total.size(); ++a)
      covariates[i][a] += total[a] / part.others_variance;
  }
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

// Gaussian elimination of the non-carriers' information whitens the covariates given the counts.
CovariateBalance::CovariateBalance(const CarrierScores& scores)
    : parts_(stratified(scores)),
      typical_(typical_of_counts(parts_)),
      cases_(scores.trait().cases.value()),
      others_mean_(cases_) {
  const std::vector<StratumCarriers> all = unstratified(scores);
  others_variance_ = all[0].others_variance;
  for (const double mean : scores.of_carriers(scores.law().mean)) others_mean_ -= mean;

  Vectors covariates = further_covariates(scores, parts_[0].stratum.strata);
  const std::size_t q = covariates[0].size();
  SquareMatrix information = SquareMatrix::identity(q);
  const std::vector<double> variances = scores.of_carriers(scores.law().variance);
  for (const StratumCarriers& part : parts_) centre(part, variances, covariates, information);

  std::vector<double> shares(q);
  for (std::size_t a = 0; a < q; ++a) {
    // A covariate that only carriers have would otherwise allow one total alone.
    const double pivot = std::max(information[a][a], 1e-3);
    for (std::size_t b = a + 1; b < q; ++b) {
      shares[b] = information[a][b] / pivot;
      for (std::size_t c = b; c < q; ++c) information[b][c] -= shares[b] * information[a][c];
    }
    const double root = std::sqrt(pivot);
    for (std::size_t i = 0; i < covariates.size(); ++i) {
      std::vector<double>& z = covariates[i];
      for (std::size_t b = a + 1; b < q; ++b) z[b] -= shares[b] * z[a];
      rows_.add(i, z[a] / root);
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
