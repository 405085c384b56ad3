#include "model/effect.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>

#include "numerics/armadillo.h"

namespace rarescore {
namespace {

// Firth's (1993) penalised fit of the burden and the covariates together. The carriers' likelihood
// is exact. The non-carriers depend only on the covariates' coefficients, which barely move, so
// theirs is taken to be quadratic and no pass over them is needed.
class FirthFit {
 public:
  FirthFit(const Scores& scores, const std::vector<double>& burdens)
      : null_(scores.null()),
        size_(null_.covariates + 1),
        others_information_(size_, size_, arma::fill::eye),
        others_score_(size_, arma::fill::zeros) {
    others_information_.at(size_ - 1, size_ - 1) = 0;
    for (std::size_t a = 0; a + 1 < size_; ++a) others_score_[a] = null_.firth_score[a];
    for (std::size_t i = 0; i < burdens.size(); ++i) {
      if (burdens[i] == 0) continue;
      const std::size_t sample = scores.set().samples[i];
      const double* const z = null_.covariates_of(sample);
      samples_.push_back(sample);
      rows_.insert(rows_.end(), z, z + null_.covariates);
      rows_.push_back(burdens[i]);
      largest_burden_ = std::max(largest_burden_, std::abs(burdens[i]));
      const double leverage =
          null_.variance[sample] * std::inner_product(z, z + null_.covariates, z, 0.0);
      const double pull = null_.residual(sample) + leverage * skew(null_.mean[sample]);
      for (std::size_t a = 0; a + 1 < size_; ++a) others_score_[a] -= z[a] * pull;
      add_outer(others_information_, z, size_ - 1, -null_.variance[sample]);
    }
    others_information_ = arma::symmatu(others_information_);
  }

  Effect solve() const {
    arma::vec theta(size_, arma::fill::zeros);
    std::vector<double> means(samples_.size());
    arma::mat inverse;
    for (int iteration = 0; iteration < 200; ++iteration) {
      arma::mat information = others_information_;
      for (std::size_t i = 0; i < means.size(); ++i) {
        const double odds = null_.mean[samples_[i]] *
                            std::exp(std::inner_product(row(i), row(i + 1), theta.begin(), 0.0));
        means[i] = null_.binary ? odds / (1 - null_.mean[samples_[i]] + odds) : odds;
        add_outer(information, row(i), size_, variance(means[i]));
      }
      if (!arma::inv_sympd(inverse, arma::symmatu(information))) break;
      const arma::vec step = inverse * score(theta, means, inverse);
      const double last = step[size_ - 1];
      const double error = std::sqrt(inverse.at(size_ - 1, size_ - 1));
      if (std::abs(last) < 1e-4 * error && arma::abs(step.head(size_ - 1)).max() < 1e-3) {
        return {theta[size_ - 1] + last, error};
      }
      // A lone carrier's penalty doubles the curvature, so full steps could circle the optimum.
      theta += step / std::max(iteration < 6 ? 1.0 : 2.0, std::abs(last) * largest_burden_ / 2);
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
  double variance(double mean) const { return null_.binary ? mean * (1 - mean) : mean; }
  double skew(double mean) const { return null_.binary ? 0.5 - mean : 0.5; }

  arma::vec score(const arma::vec& theta, const std::vector<double>& means,
                  const arma::mat& inverse) const {
    arma::vec total = others_score_ - others_information_ * theta;
    for (std::size_t i = 0; i < means.size(); ++i) {
      const double* const x = row(i);
      double leverage = 0;
      for (std::size_t a = 0; a < size_; ++a) {
        leverage += x[a] * (2 * std::inner_product(x, x + a, inverse.colptr(a), 0.0) +
                            x[a] * inverse.at(a, a));
      }
      const double pull =
          null_.trait[samples_[i]] - means[i] + variance(means[i]) * leverage * skew(means[i]);
      for (std::size_t a = 0; a < size_; ++a) total[a] += x[a] * pull;
    }
    return total;
  }

  const NullModel& null_;
  std::size_t size_;  // the covariates, and then the burden
  arma::mat others_information_;
  arma::vec others_score_;
  std::vector<std::size_t> samples_;
  std::vector<double> rows_;
  double largest_burden_ = 0;
};

}  // namespace

Effect burden_effect(const Scores& scores, std::vector<double> weights) {
  double largest = 0;
  for (const double weight : weights) largest = std::max(largest, std::abs(weight));
  for (double& weight : weights) weight /= largest;
  const NullModel& null = scores.null();
  if (null.firth_score != nullptr) return FirthFit(scores, scores.burdens(weights)).solve();

  const double score =
      std::inner_product(weights.begin(), weights.end(), scores.observed().begin(), 0.0);
  const double variance = scores.variance_of_sum(weights);
  if (null.residuals != Residuals::kExchangeable)
    return {score / variance, 1 / std::sqrt(variance)};
  const auto freedom = static_cast<double>(null.samples - null.covariates);
  const double left = std::max(freedom - score * score / variance, 0.0) / (freedom - 1);
  return {null.variance[0] * score / variance, null.variance[0] * std::sqrt(left / variance)};
}

}  // namespace rarescore
