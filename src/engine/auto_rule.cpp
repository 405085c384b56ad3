#include "engine/auto_rule.h"

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <vector>

#include "pvalue/asymptotic.h"
#include "pvalue/exact.h"
#include "pvalue/halves.h"

namespace rarescore {
namespace {

// Up to these, an exact p-value costs about as much as counting a dull set.
constexpr std::size_t kCheapEnumeration = 12;
constexpr std::size_t kCheapHalf = 10;

// With few carriers a statistic takes few values. Projecting blurs them, and so loses the ties that
// keep the test valid.
constexpr std::size_t kMostUnprojected = 40;

// Overstating the variance by this share doubles a p-value only near 1e-60.
constexpr double kNegligibleShare = 0.005;

// The share of the variance that the covariates, beyond the intercept, explain: of the scores' sum,
// or of the scores themselves with the large ones counting most, whichever is greater.
double covariate_share(const Scores& scores) {
  const std::size_t q = scores.null().covariates;
  const auto explained = [&](const double* loadings) {
    return std::inner_product(loadings + 1, loadings + q, loadings + 1, 0.0);
  };
  std::vector<double> of_sum(q);
  double weighted = 0;
  double weights = 0;
  for (std::size_t j = 0; j < scores.size(); ++j) {
    const double part = explained(scores.loadings(j));
    const double whole = scores.variance(j) + part;
    weighted += whole * part;
    weights += whole * whole;
    for (std::size_t a = 0; a < q; ++a) of_sum[a] += scores.loadings(j)[a];
  }
  const double part = explained(of_sum.data());
  const double whole = scores.variance_of_sum(std::vector<double>(scores.size(), 1)) + part;
  return std::max(weighted / weights, whole > 0 ? part / whole : 0);
}

Method choose_for_binary(const Settings& settings, const Statistic& statistic,
                         const Scores& scores) {
  const SparseSet& set = scores.set();
  if (set.carriers() > kMostUnprojected && covariate_share(scores) > kNegligibleShare) {
    return Method::kBootstrap;
  }
  if (settings.resamples) return Method::kCarrier;
  const std::optional<Halves> halves = split_in_halves(statistic, set);
  const bool cheap =
      set.carriers() <= kCheapEnumeration || (halves && halves->larger <= kCheapHalf);
  return cheap ? Method::kExact : Method::kCarrier;
}

// The rule of Lee et al. (2016), who also enumerate up to 20 carriers.
Method choose_for_hybrid(const Settings& settings, const Scores& scores) {
  const std::vector<double> alleles = scores.burdens(std::vector<double>(scores.size(), 1));
  if (std::accumulate(alleles.begin(), alleles.end(), 0.0) <= 40) {
    return alleles.size() <= 20 && !settings.resamples ? Method::kExact : Method::kCarrier;
  }
  const NullModel& null = scores.null();
  const double cases = std::accumulate(null.trait, null.trait + null.samples, 0.0);
  const bool balanced = 5 * cases >= 2.0 * null.samples && 5 * cases <= 3.0 * null.samples;
  return balanced ? Method::kMoment : Method::kQuantile;
}

}  // namespace

Method choose_method(const Settings& settings, const Statistic& statistic, const Scores& scores) {
  if (settings.method == Method::kHybrid) return choose_for_hybrid(settings, scores);
  if (settings.method != Method::kAuto) return settings.method;
  if (scores.null().binary) return choose_for_binary(settings, statistic, scores);
  return has_asymptotic_law(statistic) ? Method::kAsymptotic : Method::kPermutation;
}

bool can_be_exact(const Statistic& statistic, const SparseSet& set) {
  return set.carriers() <= kMostEnumerated || split_in_halves(statistic, set).has_value();
}

}  // namespace rarescore
