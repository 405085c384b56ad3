#include "engine/set_tests.h"

#include <algorithm>
#include <map>
#include <memory>
#include <utility>

#include "engine/auto_rule.h"
#include "pvalue/asymptotic.h"
#include "pvalue/counting.h"
#include "pvalue/observed.h"

namespace rarescore {
namespace {

class SetTests {
 public:
  SetTests(const Study& study, const SparseSet& set, Team& team)
      : study_(study), settings_(study.settings()), scores_(set, study.null()), team_(team) {}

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

    const Method method =
        settings_.method == Method::kAuto ? choose_method(statistic, scores_) : settings_.method;
    const bool closed = method == Method::kAsymptotic;
    const bool needs_matrix =
        closed ? asymptotic_needs_matrix(statistic) : study_.law_of(method) == Law::kGaussian;
    if (needs_matrix && scores_.size() > settings_.max_matrix_variants) {
      result.status = "too_large";
      return;
    }
    result.method = name_of(method);
    if (closed) {
      result.estimate = asymptotic_p(statistic, scores_, team_);
    } else {
      resampled_[study_.law_of(method)].push_back(results_.size() - 1);
    }
  }

  std::vector<TestResult> finish() {
    for (const auto& [law, tests] : resampled_) resample(law, tests);
    return std::move(results_);
  }

 private:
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
    for (std::size_t i = 0; i < tests.size(); ++i)
      results_[tests[i]].estimate = counted[i].estimate;
  }

  const Study& study_;
  const Settings& settings_;
  Scores scores_;
  Team& team_;
  std::vector<std::unique_ptr<Statistic>> statistics_;
  std::vector<TestResult> results_;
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
