#include "engine/set_tests.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <optional>
#include <utility>

#include "engine/auto_rule.h"
#include "pvalue/asymptotic.h"
#include "pvalue/counting.h"
#include "pvalue/exact.h"
#include "pvalue/far_tail.h"
#include "pvalue/halves.h"
#include "pvalue/matched.h"
#include "pvalue/observed.h"
#include "samplers/covariate_balance.h"

namespace rarescore {
namespace {

class SetTests {
 public:
  SetTests(const Study& study, const SparseSet& set, Team& team)
      : study_(study),
        settings_(study.settings()),
        scores_(set, study.null()),
        chooser_(settings_, scores_),
        team_(team) {}

  void add(const TestRequest& request) {
    std::vector<double> weights;
    weights.reserve(scores_.size());
    for (const std::size_t place : scores_.set().origin) weights.push_back(request.weights[place]);
    const Statistic& statistic =
        *statistics_.emplace_back(make_statistic(*request.options, scores_, weights));
    TestResult& result = results_.emplace_back();
    result.components = statistic.components();
    if (std::none_of(result.components.begin(), result.components.end(),
                     [](const Component& component) { return component.scale > 0; })) {
      result.status = "no_variance";
      return;
    }

    const Method method = chooser_.choose(statistic);
    if (is_too_large(method, statistic)) {
      result.status = "too_large";
      return;
    }
    result.method = name_of(method);
    if (method == Method::kAsymptotic) {
      result.estimate = asymptotic_p(statistic, scores_, team_);
    } else if (method == Method::kExact) {
      result.estimate = exact(Observed(statistic, scores_));
    } else if (method == Method::kMoment || method == Method::kQuantile) {
      result.estimate = matched(method, statistic);
    } else {
      resampled_[study_.law_of(method)].push_back(results_.size() - 1);
    }
  }

  std::vector<TestResult> finish() {
    for (const auto& [law, tests] : resampled_) resample(law, tests);
    return std::move(results_);
  }

 private:
  bool is_too_large(Method method, const Statistic& statistic) const {
    if (method == Method::kExact) return !can_be_exact(statistic, scores_.set());
    if (settings_.method == Method::kConditional) return CovariateBalance(scores_).typical() < 1e-3;
    if (scores_.size() <= settings_.max_matrix_variants) return false;
    if (method == Method::kAsymptotic) return asymptotic_needs_matrix(statistic);
    return method == Method::kMoment || method == Method::kQuantile ||
           study_.law_of(method) == Law::kGaussian;
  }

  // A half is listed one labelling at a time, which costs some 32 times more than in vector lanes.
  Estimate exact(const Observed& observed) {
    const std::size_t carriers = scores_.set().carriers();
    const std::optional<Halves> halves = split_in_halves(observed.statistic(), scores_.set());
    if (halves && (halves->larger + 5 < carriers || carriers > kMostEnumerated)) {
      return joined_p(*halves, observed, scores_, study_.case_counts(), team_);
    }
    if (!enumeration_) enumeration_.emplace(scores_, study_.case_counts());
    return enumerated_p(*enumeration_, observed, team_);
  }

  Estimate matched(Method method, const Statistic& statistic) {
    const bool moments = method == Method::kMoment;
    const auto draws = static_cast<std::size_t>(settings_.resamples.value_or(moments ? 1e4 : 5e5));
    return matched_p(moments ? Matching::kMoments : Matching::kQuantiles,
                     statistic.rho_family().value(), scores_,
                     *study_.make_sampler(Law::kCarrier, scores_, team_), draws,
                     study_.key_of(scores_.set()), team_);
  }

  // What follows when counting runs out of draws.
  void go_further(Law law, const Sampler& sampler, const Observed& observed, TestResult& result) {
    const bool chosen = settings_.method == Method::kAuto || settings_.method == Method::kHybrid;
    if (chosen && law == Law::kCarrier && can_be_exact(observed.statistic(), scores_.set())) {
      result.method = name_of(Method::kExact);
      result.estimate = exact(observed);
    } else if (sampler.moves() > 0) {
      const FarTailRule rule{std::log(settings_.smallest_p), settings_.relative_error,
                             settings_.components};
      result.method += "_tail";
      result.estimate =
          far_tail_p(sampler, observed, scores_, rule, ~study_.key_of(scores_.set()), team_);
    } else {
      PValue& p = result.estimate.test;
      p.is_bound = std::exp(p.log_p) * (p.draws + 1) < 1.5;
    }
  }

  void resample(Law law, const std::vector<std::size_t>& tests) {
    const std::unique_ptr<Sampler> sampler = study_.make_sampler(law, scores_, team_);
    std::vector<Observed> observed;
    observed.reserve(tests.size());
    for (const std::size_t test : tests) observed.emplace_back(*statistics_[test], scores_);
    const CountingRule rule = settings_.resamples
                                  ? CountingRule{*settings_.resamples, std::nullopt}
                                  : CountingRule{settings_.max_resamples, settings_.relative_error};
    const std::uint64_t key = study_.key_of(scores_.set());
    const std::vector<Counted> counted = count_draws(*sampler, observed, rule, key, team_);
    for (std::size_t i = 0; i < tests.size(); ++i) {
      results_[tests[i]].estimate = counted[i].estimate;
      if (!counted[i].precise) go_further(law, *sampler, observed[i], results_[tests[i]]);
    }
  }

  const Study& study_;
  const Settings& settings_;
  Scores scores_;
  MethodChooser chooser_;
  Team& team_;
  std::vector<std::unique_ptr<Statistic>> statistics_;
  std::vector<TestResult> results_;
  std::optional<Enumeration> enumeration_;
  std::map<Law, std::vector<std::size_t>> resampled_;  // tests that can share draws
};

}  // namespace

std::vector<TestResult> test_set(const Study& study, const SparseSet& set,
                                 const std::vector<TestRequest>& requests, Team& team) {
  if (set.carriers() == 0) return {requests.size(), TestResult{"no_variants", "", {}, {}}};
  SetTests tests(study, set, team);
  for (const TestRequest& request : requests) tests.add(request);
  return tests.finish();
}

}  // namespace rarescore
