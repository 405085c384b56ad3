#include "engine/auto_rule.h"

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <vector>

#include "engine/covariate_loss.h"
#include "engine/sampler_factory.h"
#include "model/related_carriers.h"
#include "numerics/dot.h"
#include "pvalue/exact/enumerated_p.h"
#include "pvalue/exact/meet_in_middle.h"
#include "samplers/covariate_balance.h"

namespace rarescore {
namespace {

// The most carriers, in a set and in a half of one, for which `auto` is exact at once. That then
// costs about as much as counting a dull set.
constexpr std::size_t kCheapEnumeration = 12;
constexpr std::size_t kCheapHalf = 10;

// The most carriers that are permuted where normal scores would serve. A permutation costs in
// proportion to the carriers, and normal scores to the variants.
constexpr std::size_t kMostPermuted = 100;

// The share of the scores' variance that the covariates may explain and still be ignored. That
// raises a p-value of 1e-6 by 6%, and one of 1e-20 by 25%.
constexpr double kNegligibleShare = 0.005;

// The same for a set whose p-value can be exact, where more is put up with.
constexpr double kShareWorthExact = 0.1;

// The error in the scores' variance that may come of conditioning as if the non-carriers had no
// relatives. It moves a p-value of 1e-10 by 20%.
constexpr double kNegligibleKinship = 0.01;

// The share says too little where a few cases make a tail. So between these depths, p-values of
// 0.05 and 1e-10, the covariates may be ignored only if that moves the p-value by less than about
// 20%.
constexpr double kLeastDepth = 3;
constexpr double kMostDepth = 23;
constexpr double kNegligibleLoss = 0.2;

// Below 1e-5 splitting does the work, and needs few fresh draws. So small strata, where the other
// methods are furthest out, may then be conditioned on at a lower acceptance.
constexpr double kSplittingDepth = 11.5;
constexpr double kLeastInTail = 0.004;

// The share of the variance that the covariates, beyond the intercept, explain: of the scores' sum,
// or of the scores themselves with the large ones counting most, whichever is greater.
double covariate_share(const CarrierScores& scores) {
  const std::size_t q = scores.null().covariates;
  const auto explained = [&](const double* loadings) {
    return dot(loadings + 1, loadings + 1, q - 1);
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

bool has_related_carriers(const CarrierScores& scores) {
  return !carrier_clusters(scores).members.empty();
}

bool others_pass_for_unrelated(const CarrierScores& scores) {
  return error_of_unrelated_others(scores) <= kNegligibleKinship;
}

// Once the cases are drawn, the covariates cost little more, and next to nothing if they do not
// matter.
Method choose_for_binary(const CarrierScores& scores) {
  if (!others_pass_for_unrelated(scores)) return Method::kBootstrap;
  const double of_count = typical_of_count(scores);
  if (draws_cases(scores, Method::kCarrier, of_count))
    return scores.covariates() == 1 ? Method::kCarrier : Method::kConditional;
  const bool few = scores.set().carriers() <= kMostEnumerated;
  const bool negligible = covariate_share(scores) <= (few ? kShareWorthExact : kNegligibleShare);
  if (negligible && (few || of_count >= kLeastAcceptance)) return Method::kCarrier;
  if (can_condition(scores, kLeastAcceptance)) return Method::kConditional;
  return few ? Method::kCarrier : Method::kBootstrap;
}

bool is_cheap_to_enumerate(const Statistic& statistic, const CarrierScores& scores) {
  if (has_related_carriers(scores)) return false;
  if (scores.set().carriers() <= kCheapEnumeration) return true;
  const std::optional<CarrierSplit> split = split_carriers(statistic, scores);
  return split && split->larger <= kCheapHalf;
}

// The rule of Lee et al. (2016), who also enumerate up to 20 carriers.
Method choose_for_hybrid(const Settings& settings, const CarrierScores& scores) {
  const std::vector<double> alleles = scores.burdens(std::vector<double>(scores.size(), 1));
  if (std::accumulate(alleles.begin(), alleles.end(), 0.0) <= 40) {
    return alleles.size() <= 20 && !settings.resamples ? Method::kExact : Method::kCarrier;
  }
  const double cases = scores.trait().cases.value();
  const auto samples = static_cast<double>(scores.trait().samples);
  const bool balanced = 5 * cases >= 2 * samples && 5 * cases <= 3 * samples;
  return balanced ? Method::kMoment : Method::kQuantile;
}

}  // namespace

MethodChooser::MethodChooser(const Settings& settings, const CarrierScores& scores)
    : settings_(settings), for_set_(settings.method) {
  if (settings.method == Method::kHybrid) for_set_ = choose_for_hybrid(settings, scores);
  if (settings.method == Method::kAuto) {
    for_set_ = scores.null().is_binary() ? choose_for_binary(scores) : usual_method(scores.null());
  }
}

Method MethodChooser::choose(const TestOptions& options, const Statistic& statistic,
                             const CarrierScores& columns) const {
  if (settings_.method != Method::kAuto) return for_set_;
  if (options.trusts_asymptotic) return Method::kAsymptotic;
  if (options.trusts_normal && columns.set().carriers() > kMostPermuted)
    return Method::kPerturbation;
  const bool exact = for_set_ == Method::kCarrier && !settings_.resamples &&
                     is_cheap_to_enumerate(statistic, columns);
  return exact ? Method::kExact : for_set_;
}

bool MethodChooser::must_condition(Method method, double log_p,
                                   const CarrierScores& columns) const {
  if (settings_.method != Method::kAuto || -log_p < kLeastDepth) return false;
  if (!columns.null().is_binary() || method == Method::kConditional) return false;
  if (!others_pass_for_unrelated(columns)) return false;
  if (covariate_loss(columns, std::min(-log_p, kMostDepth)) <= kNegligibleLoss) return false;
  const bool is_far = -log_p > kSplittingDepth && stratified(columns)[0].stratum.strata != nullptr;
  return can_condition(columns, is_far ? kLeastInTail : kLeastAcceptance);
}

bool can_condition(const CarrierScores& scores, double least) {
  if (draws_cases(scores, Method::kConditional) || least_typical(scores) >= least) return true;
  const double kept = CovariateBalance(scores).typical();
  return kept >= least || draws_cases(scores, Method::kConditional, kept);
}

bool can_be_exact(const Statistic& statistic, const CarrierScores& scores) {
  if (has_related_carriers(scores)) return false;
  return scores.set().carriers() <= kMostEnumerated ||
         split_carriers(statistic, scores).has_value();
}

}  // namespace rarescore
