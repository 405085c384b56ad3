#include "model/effect.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "numerics/armadillo.h"
#include "numerics/dot.h"

namespace rarescore {
namespace {

// A sample's part in the likelihood, once its linear predictor has moved.
struct Terms {
  double residual;
  double variance;
  double skew;  // half the slope of the variance's logarithm
};

// With F the chances of exceeding each category, a category's residual is 1 - F[k - 1] - F[k], and
// its chance is their difference.
Terms ordinal_terms(const NullModel& null, std::size_t sample, double odds_ratio) {
  const std::size_t first = sample * null.outcomes.count;
  Terms terms{};
  double reached = 1;
  for (std::size_t k = first; k < first + null.outcomes.count; ++k) {
    const double odds = null.outcomes.exceeded[k] * odds_ratio;
    const double exceeded = odds / (1 - null.outcomes.exceeded[k] + odds);
    const double value = 1 - reached - exceeded;
    const double fall = reached * (1 - reached) + exceeded * (1 - exceeded);
    if (null.outcomes.value[k] == null.trait[sample]) terms.residual = value;
    terms.variance += (reached - exceeded) * value * value;
    terms.skew += (reached - exceeded) * value * (value * value / 2 - fall);
    reached = exceeded;
  }
  terms.skew = terms.variance > 0 ? terms.skew / terms.variance : 0;
  return terms;
}

Terms terms_of(const NullModel& null, std::size_t sample, double shift) {
  if (null.residuals == Residuals::kTabulated) return ordinal_terms(null, sample, std::exp(shift));
  const double odds = null.mean[sample] * std::exp(shift);
  if (!null.is_binary()) return {null.trait[sample] - odds, odds, 0.5};
  const double mean = odds / (1 - null.mean[sample] + odds);
  return {null.trait[sample] - mean, mean * (1 - mean), 0.5 - mean};
}

// Firth's (1993) penalised fit of the burden and the covariates together. The likelihood of the
// samples given is exact. The others depend only on the covariates' coefficients, so theirs is
// taken to be quadratic and no pass over them is needed.
class FirthFit {
 public:
  explicit FirthFit(const NullModel& null)
      : null_(null),
        size_(null_.covariates + 1),
        theta_(size_, arma::fill::zeros),
        others_information_(size_, size_, arma::fill::eye),
        others_score_(size_, arma::fill::zeros) {
    others_information_.at(size_ - 1, size_ - 1) = 0;
    for (std::size_t a = 0; a + 1 < size_; ++a) others_score_[a] = null_.firth_score[a];
  }

  void add(std::size_t sample, double burden) {
    const double* const z = null_.covariates_of(sample);
    samples_.push_back(sample);
    rows_.insert(rows_.end(), z, z + null_.covariates);
    rows_.push_back(burden);
    largest_burden_ = std::max(largest_burden_, std::abs(burden));
    const double leverage = null_.variance[sample] * dot(z, z, null_.covariates);
    const double pull = null_.residual(sample) + leverage * terms_of(null_, sample, 0).skew;
    for (std::size_t a = 0; a + 1 < size_; ++a) others_score_[a] -= z[a] * pull;
    add_outer(others_information_, z, size_ - 1, -null_.variance[sample]);
  }

  // How far the covariates have moved the linear predictor, as a root mean square. The basis must
  // start with the intercept.
  double drift() const { return arma::norm(theta_.head(size_ - 1)) * std::abs(null_.basis[0]); }

  Effect solve() {
    others_information_ = arma::symmatu(others_information_);
    std::vector<Terms> terms(samples_.size());
    arma::mat inverse;
    for (int iteration = 0; iteration < 200; ++iteration) {
      arma::mat information = others_information_;
      for (std::size_t i = 0; i < terms.size(); ++i) {
        terms[i] = terms_of(null_, samples_[i], dot(row(i), theta_.memptr(), size_));
        add_outer(information, row(i), size_, terms[i].variance);
      }
      if (!arma::inv_sympd(inverse, arma::symmatu(information))) break;
      const arma::vec step = inverse * score(terms, inverse);
      const double last = step[size_ - 1];
      const double error = std::sqrt(inverse.at(size_ - 1, size_ - 1));
      if (std::abs(last) < 1e-4 * error && arma::abs(step.head(size_ - 1)).max() < 1e-3) {
        return {theta_[size_ - 1] + last, error};
      }
      // A lone carrier's penalty doubles the curvature, so full steps could circle the optimum.
      theta_ += step / std::max(iteration < 6 ? 1.0 : 2.0, std::abs(last) * largest_burden_ / 2);
    }
    return {};
  }

 private:
  static void add_outer(arma::mat& upper, const double* x, std::size_t size, double factor) {
    for (std::size_t a = 0; a < size; ++a) {
      double* const column = upper.colptr(a);
      for (std::size_t b = 0; b <= a; ++b) column[b] += factor * x[a] * x[b];
    }
  }

  const double* row(std::size_t i) const { return rows_.data() + i * size_; }

  arma::vec score(const std::vector<Terms>& terms, const arma::mat& inverse) const {
    arma::vec total = others_score_ - others_information_ * theta_;
    for (std::size_t i = 0; i < terms.size(); ++i) {
      const double* const x = row(i);
      double leverage = 0;
      for (std::size_t a = 0; a < size_; ++a) {
        leverage += x[a] * (2 * dot(x, inverse.colptr(a), a) + x[a] * inverse.at(a, a));
      }
      const double pull = terms[i].residual + terms[i].variance * leverage * terms[i].skew;
      for (std::size_t a = 0; a < size_; ++a) total[a] += x[a] * pull;
    }
    return total;
  }

  const NullModel& null_;
  std::size_t size_;  // the covariates, and then the burden
  arma::vec theta_;
  arma::mat others_information_;
  arma::vec others_score_;
  std::vector<std::size_t> samples_;
  std::vector<double> rows_;
  double largest_burden_ = 0;
};

// The quadratic errs by about half the square of the drift, which is large only when the carriers
// hold a good part of the cases. The other designs' bases do not give the linear predictor.
Effect firth_effect(const Scores& scores, const std::vector<double>& burdens) {
  const NullModel& null = scores.null();
  const std::vector<std::uint32_t>& carriers = scores.set().samples;
  FirthFit fit(null);
  for (std::size_t i = 0; i < burdens.size(); ++i) {
    if (burdens[i] != 0) fit.add(carriers[i], burdens[i]);
  }
  const Effect effect = fit.solve();
  if (!(null.is_binary() || null.residuals == Residuals::kPoisson) || fit.drift() < 0.15)
    return effect;
  std::vector<bool> is_added(null.samples);
  for (std::size_t i = 0; i < burdens.size(); ++i) is_added[carriers[i]] = burdens[i] != 0;
  for (std::size_t sample = 0; sample < null.samples; ++sample) {
    if (!is_added[sample]) fit.add(sample, 0);
  }
  return fit.solve();
}

}  // namespace

Effect burden_effect(const Scores& scores, std::vector<double> weights) {
  double largest = 0;
  for (const double weight : weights) largest = std::max(largest, std::abs(weight));
  for (double& weight : weights) weight /= largest;
  const NullModel& null = scores.null();
  if (null.firth_score != nullptr) return firth_effect(scores, scores.burdens(weights));

  const double score = dot(weights, scores.observed());
  const double variance = scores.variance_of_sum(weights);
  if (null.residuals != Residuals::kExchangeable)
    return {score / variance, 1 / std::sqrt(variance)};
  const auto freedom = static_cast<double>(null.samples - null.covariates);
  const double left = std::max(freedom - score * score / variance, 0.0) / (freedom - 1);
  return {null.variance[0] * score / variance, null.variance[0] * std::sqrt(left / variance)};
}

}  // namespace rarescore
