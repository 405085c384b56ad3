#include "model/liability_expansion.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "model/censored_trait.h"
#include "model/discrete_trait.h"
#include "model/residual_pool.h"
#include "numerics/bivariate_normal.h"
#include "numerics/dot.h"
#include "numerics/normal.h"

namespace rarescore {
namespace {

constexpr std::size_t kTerms = kExpansionSize - 1;
constexpr double kDepth = 14;

// Adds a rise where the liability passes `threshold`. Its coefficient in polynomial k is the
// density there, times polynomial k - 1, over the root of k.
void add_step(double threshold, double rise, Expansion& expansion) {
  static const Expansion roots = [] {
    Expansion values{};
    for (std::size_t k = 0; k < values.size(); ++k) values[k] = std::sqrt(static_cast<double>(k));
    return values;
  }();
  double before = 0;
  double value = rise * std::exp(log_normal_density(threshold));
  for (std::size_t k = 1; k <= kTerms; ++k) {
    expansion[k - 1] += value / roots[k];
    before = std::exchange(value, (threshold * value - roots[k - 1] * before) / roots[k]);
  }
}

Expansion with_rest(Expansion expansion, double variance) {
  expansion[kTerms] =
      std::sqrt(std::max(variance - dot(expansion.data(), expansion.data(), kTerms), 0.0));
  return expansion;
}

// Steps whose odds are within a tenth of each other count as one, so that a long staircase is
// cheap.
Expansion expand_steps(const std::vector<OutcomeSteps::Step>& steps, double variance) {
  Expansion expansion{};
  for (std::size_t first = 0, last = 0; first < steps.size(); first = last) {
    const double top = steps[first].chance;
    double rise = 0;
    double weighted = 0;
    do {
      rise += steps[last].rise;
      weighted += steps[last].rise * steps[last].chance;
    } while (++last < steps.size() &&
             steps[last].chance * (1 - top) > 0.9 * top * (1 - steps[last].chance));
    if (rise > 0) add_step(normal_threshold(weighted / rise), rise, expansion);
  }
  return with_rest(expansion, variance);
}

Expansion expand_pool(const std::vector<double>& pool) {
  std::vector<OutcomeSteps::Step> steps;
  const auto size = static_cast<double>(pool.size());
  for (std::size_t k = 1; k < pool.size(); ++k)
    steps.push_back({1 - static_cast<double>(k) / size, pool[k] - pool[k - 1]});
  return expand_steps(steps, dot(pool, pool) / size);
}

// A martingale residual rises by 1 where the event comes within the follow-up, and beyond that by
// the hazard that an earlier onset spares. The second part is summed once, from the top down.
class OnsetExpander {
 public:
  OnsetExpander() : spared_(1) {
    for (std::size_t k = 1; kTop - kStep * static_cast<double>(k) > -kTop; ++k) {
      const double low = kTop - kStep * static_cast<double>(k);
      spared_.push_back(spared_.back());
      add_step(low + kStep / 2, log_normal_tail(-low - kStep) - log_normal_tail(-low),
               spared_.back());
    }
  }

  Expansion expand(double horizon) const {
    const double chance = -std::expm1(-horizon);
    const double threshold = normal_threshold(chance);
    const auto place = static_cast<std::size_t>(std::max((kTop - threshold) / kStep + 0.5, 0.0));
    Expansion expansion = spared_[std::min(place, spared_.size() - 1)];
    add_step(threshold, 1, expansion);
    return with_rest(expansion, chance);
  }

 private:
  static constexpr double kTop = 7;
  static constexpr double kStep = 0.01;

  std::vector<Expansion> spared_;
};

}  // namespace

std::vector<Expansion> expand_residuals(const NullModel& null,
                                        const std::vector<std::uint32_t>& samples) {
  const TraitLaw& law = *null.law;
  const auto each = [&](const auto& expand) {
    std::vector<Expansion> expansions(samples.size());
    std::transform(samples.begin(), samples.end(), expansions.begin(), expand);
    return expansions;
  };
  switch (law.drawing()) {
    case Drawing::kLabels:
      return each([&](std::size_t i) { return expand_steps({{law.mean[i], 1}}, law.variance[i]); });
    case Drawing::kDiscreteOutcomes:
      return each([&](std::size_t i) {
        return expand_steps(dynamic_cast<const DiscreteTrait&>(law).outcomes(i, kDepth).steps,
                            law.variance[i]);
      });
    case Drawing::kPermutedResiduals:
      return each([&, standard = expand_pool(standard_pool(null))](std::size_t i) {
        Expansion expansion = standard;
        for (double& term : expansion) term *= std::sqrt(law.variance[i]);
        return expansion;
      });
    case Drawing::kOnsets:
      return each([&, expander = OnsetExpander()](std::size_t i) {
        return expander.expand(dynamic_cast<const CensoredTrait&>(law).onsets().horizon[i]);
      });
    default:
      throw std::logic_error("Normal scores have no liability.");
  }
}

// The rest matters only for twins. It is spread over the higher polynomials, and taken to sit at
// three times the last one's degree.
double residual_covariance(const double* first, const double* second, double correlation) {
  double power = 1;
  double sum = 0;
  for (std::size_t k = 0; k < kTerms; ++k) sum += first[k] * second[k] * (power *= correlation);
  return sum + std::max(power * power * power, 0.0) * first[kTerms] * second[kTerms];
}

}  // namespace rarescore
