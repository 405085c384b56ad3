// Counts under a negative binomial model, whose residual is (count - mean) / (1 + mean / theta).

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <vector>

#include "model/discrete_trait.h"
#include "model/firth_fit.h"
#include "model/penalised_null.h"

namespace rarescore {
namespace {

// Stirling's series, to nine digits, less its constant. std::lgamma() is not safe in threads.
double log_gamma(double x) {
  double product = 1;
  while (x < 12) product *= x++;
  const double series = (x - 0.5) * std::log(x) - x + (1.0 / 12 - 1 / (360 * x * x)) / x;
  return product == 1 ? series : series - std::log(product);
}

// A count, or the middle of a run of counts, and its chance.
struct Outcome {
  double count;
  double chance;
};

// Appends the outcomes of one negative binomial law, whose chances add up to `share`.
//
// A mean of 1,000 can have 100,000 counts within reach. So a wide law takes them in runs, each no
// longer than an eighth of its count and short enough for the chance to change little along it.
// That leaves at most about 1,000 outcomes, and moves a tail's chance by less than a quarter.
void add_outcomes(double mean, double shape, double share, double least,
                  std::vector<Outcome>& outcomes) {
  const double spread = 1 + mean / shape;
  const double deviation = std::sqrt(mean * spread);
  const double longest_run = std::max(deviation / 16, spread / 8);
  const double fall = mean / (mean + shape);
  const double log_fall = -std::log1p(shape / mean);
  const auto log_chance = [&](double count) {
    return log_gamma(count + shape) - log_gamma(count + 1) + count * log_fall;
  };
  const double unit = log_chance(std::floor(mean));

  const std::size_t first = outcomes.size();
  double total = 0;
  double next = 0;  // the chance of `count`, where the count before it stood alone
  // The left tail is shorter than a normal one, and no uniform comes within 1e-16 of 1.
  for (double count = std::floor(std::max(mean - 9 * deviation, 0.0));;) {
    const double run = std::max(std::floor(std::min(count / 8, longest_run)), 1.0);
    const double middle = count + (run - 1) / 2;
    const double chance = run == 1 && next > 0 ? next : run * std::exp(log_chance(middle) - unit);
    const bool is_in_reach = count <= mean || chance > least * total;
    if (!is_in_reach) break;
    outcomes.push_back({middle, chance});
    total += chance;
    next = run == 1 ? chance * fall * (count + shape) / (count + 1) : 0;
    count += run;
  }
  for (std::size_t k = first; k < outcomes.size(); ++k) outcomes[k].chance *= share / total;
}

class NegativeBinomialTrait : public DiscreteTrait {
 public:
  explicit NegativeBinomialTrait(const Fields& fields)
      : DiscreteTrait(fields),
        fitted_(fields.reals("fitted")),
        theta_(fields.number("theta")),
        firth_score_(fields.reals("firth_score")),
        penalised_(penalised_null(fields)) {
    const auto rates = fields.part("rates");
    shape_ = rates->number("shape");
    for (std::size_t k = 0; k < rates->length("share"); ++k)
      classes_.push_back({rates->reals("share")[k], rates->reals("ratio")[k]});
  }

  OutcomeSteps outcomes(std::size_t sample, double depth) const override {
    const double least = std::exp(-std::min(depth, 600.0));
    std::vector<Outcome> listed;
    for (const RateClass& part : classes_) {
      const auto before = static_cast<std::ptrdiff_t>(listed.size());
      add_outcomes(fitted_[sample] * part.ratio, shape_, part.share, least, listed);
      std::inplace_merge(listed.begin(), listed.begin() + before, listed.end(),
                         [](const Outcome& a, const Outcome& b) { return a.count < b.count; });
    }
    const double weight = 1 / (1 + fitted_[sample] / theta_);
    OutcomeSteps law{weight * listed[0].count - mean[sample], {}};
    law.steps.reserve(listed.size());
    double beyond = 0;
    for (std::size_t k = listed.size() - 1; k > 0; --k) {
      beyond += listed[k].chance;
      const double rise = listed[k].count - listed[k - 1].count;
      if (rise > 0) law.steps.push_back({beyond, weight * rise});
    }
    std::reverse(law.steps.begin(), law.steps.end());
    return law;
  }

  // Theta stays at the null model's. It is orthogonal to the coefficients, so it hardly moves them.
  Effect effect(const CarrierScores& scores, const std::vector<double>& weights) const override {
    if (penalised_) return penalised_->law->effect(scores.under(*penalised_), weights);
    const auto terms = [&](std::size_t sample, double shift) {
      const double count = trait[sample] * (1 + fitted_[sample] / theta_);
      const double moved = fitted_[sample] * std::exp(shift);
      const double weight = 1 / (1 + moved / theta_);
      return LikelihoodTerms{weight * (count - moved), weight * moved, weight / 2};
    };
    return firth_effect({terms, firth_score_, true}, scores, weights);
  }

 private:
  // A share of the samples, whose mean is `ratio` times the fitted one: see R/trait-negbin-rates.R.
  struct RateClass {
    double share;
    double ratio;
  };

  const double* fitted_;  // the mean counts
  double theta_;
  const double* firth_score_;
  std::shared_ptr<const NullModel> penalised_;
  double shape_ = 0;  // the theta within a class
  std::vector<RateClass> classes_;
};

const TraitRegistration kNegativeBinomial("negbin", make_law<NegativeBinomialTrait>);

}  // namespace
}  // namespace rarescore
