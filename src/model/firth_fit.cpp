#include "model/firth_fit.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "model/firth_line.h"
#include "numerics/armadillo.h"
#include "numerics/dot.h"

namespace rarescore {
namespace {

// Firth's (1993) penalised fit of the burden and the covariates together. The likelihood of the
// samples given is exact. The others depend only on the covariates' coefficients, so theirs is
// taken to be quadratic and no pass over them is needed.
class FirthFit {
 public:
  FirthFit(const FirthModel& model, const NullModel& null)
      : model_(model),
        null_(null),
        size_(null_.covariates + 1),
        theta_(size_, arma::fill::zeros),
        others_information_(size_, size_, arma::fill::eye),
        others_score_(size_, arma::fill::zeros) {
    others_information_.at(size_ - 1, size_ - 1) = 0;
    for (std::size_t a = 0; a + 1 < size_; ++a) others_score_[a] = model_.null_score[a];
  }

  void add(std::size_t sample, double burden) {
    const double* const z = null_.covariates_of(sample);
    samples_.push_back(sample);
    rows_.insert(rows_.end(), z, z + null_.covariates);
    rows_.push_back(burden);
    largest_burden_ = std::max(largest_burden_, std::abs(burden));
    const double leverage = null_.law->variance[sample] * dot(z, z, null_.covariates);
    const double pull = null_.law->residual(sample) + leverage * model_.terms(sample, 0).skew;
    for (std::size_t a = 0; a + 1 < size_; ++a) others_score_[a] -= z[a] * pull;
    add_outer(others_information_, z, size_ - 1, -null_.law->variance[sample]);
  }

  // How far the covariates have moved the linear predictor, as a root mean square. The basis must
  // start with the intercept.
  double drift() const { return arma::norm(theta_.head(size_ - 1)) * std::abs(null_.basis[0]); }

  Effect solve() {
    others_information_ = arma::symmatu(others_information_);
    std::vector<LikelihoodTerms> terms(samples_.size());
    arma::mat inverse;
    for (int iteration = 0; iteration < 200; ++iteration) {
      arma::mat information = others_information_;
      for (std::size_t i = 0; i < terms.size(); ++i) {
        terms[i] = model_.terms(samples_[i], dot(row(i), theta_.memptr(), size_));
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

  arma::vec score(const std::vector<LikelihoodTerms>& terms, const arma::mat& inverse) const {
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

  const FirthModel& model_;
  const NullModel& null_;
  std::size_t size_;  // the covariates, and then the burden
  arma::vec theta_;
  arma::mat others_information_;
  arma::vec others_score_;
  std::vector<std::size_t> samples_;
  std::vector<double> rows_;
  double largest_burden_ = 0;
};

}  // namespace

// The fit starts with the carriers alone. Taking the others' likelihood as quadratic errs by about
// half the square of the drift, which is large only when the carriers hold a good part of the
// cases. Then they all join.
Effect firth_effect(const FirthModel& model, const CarrierScores& scores,
                    const std::vector<double>& weights) {
  if (const std::optional<Effect> quick = firth_on_line(model, scores, weights)) return *quick;
  const std::vector<double> burdens = scores.burdens(weights);
  const NullModel& null = scores.null();
  const std::vector<std::uint32_t>& carriers = scores.set().samples;
  FirthFit fit(model, null);
  for (std::size_t i = 0; i < burdens.size(); ++i) {
    if (burdens[i] != 0) fit.add(carriers[i], burdens[i]);
  }
  const Effect effect = fit.solve();
  if (!model.basis_is_covariates || fit.drift() < 0.15) return effect;
  std::vector<bool> is_added(null.samples);
  for (std::size_t i = 0; i < burdens.size(); ++i) is_added[carriers[i]] = burdens[i] != 0;
  for (std::size_t sample = 0; sample < null.samples; ++sample) {
    if (!is_added[sample]) fit.add(sample, 0);
  }
  return fit.solve();
}

LikelihoodTerms poisson_terms(const TraitLaw& law, std::size_t sample, double shift) {
  const double mean = law.mean[sample] * std::exp(shift);
  return {law.trait[sample] - mean, mean, 0.5};
}

}  // namespace rarescore
