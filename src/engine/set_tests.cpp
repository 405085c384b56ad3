#include "engine/set_tests.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <utility>

#include "engine/auto_rule.h"
#include "model/copula.h"
#include "model/large_study.h"
#include "pvalue/analytic/asymptotic.h"
#include "pvalue/exact/enumerated_p.h"
#include "pvalue/exact/meet_in_middle.h"
#include "pvalue/monte_carlo/counting.h"
#include "pvalue/monte_carlo/fitted_tail.h"
#include "pvalue/monte_carlo/kernel_min_p.h"
#include "pvalue/monte_carlo/moment_matching.h"
#include "pvalue/observed_statistic.h"
#include "pvalue/splitting/far_tail.h"

namespace rarescore {
namespace {

constexpr const char* kTruncated = "_lanczos";

// The weighted sum of the columns, which is all that an effect needs. It spares working out the
// covariance of every pair of them under another model.
SparseSet as_one_variant(const CarrierScores& scores, const std::vector<double>& weights) {
  SparseSet set;
  set.samples = scores.set().samples;
  const std::vector<double> burdens = scores.burdens(weights);
  for (std::size_t i = 0; i < burdens.size(); ++i) set.variants.add(i, burdens[i]);
  set.variants.end_row();
  return set;
}

// One test of the set, on its way to a result.
struct Job {
  std::shared_ptr<const CarrierScores>
      scores;  // the set's own, unless the test changed the columns
  std::unique_ptr<Statistic> statistic;
  std::unique_ptr<KernelMinP> kernel_min_p;
  Method method = Method::kAuto;  // the one to start with, once that is chosen
  TestResult result;
};

class SetTests {
 public:
  SetTests(const ScanContext& context, std::shared_ptr<const CarrierScores> scores,
           std::size_t first_place, ThreadTeam& team)
      : context_(context),
        settings_(context.settings()),
        scores_(std::move(scores)),
        key_(context.key_of(scores_->set())),
        variants_{scores_, {}, &team},
        chooser_(settings_, *scores_),
        team_(team),
        spectra_(team) {
    for (const std::size_t origin : scores_->set().origin)
      variants_.places.push_back(first_place + origin);
  }

  void add(const TestOptions& options) {
    Job& job = jobs_.emplace_back();
    job.result.status = prepare(options, job);
    if (job.result.status != "ok") return;
    const Method method = chooser_.choose(options, *job.statistic, *job.scores);
    if (is_too_large(method, job)) {
      job.result.status = "too_large";
      return;
    }
    job.method = method;
    job.result.method = name_of(method);
    const std::optional<PowerSum> form = job.statistic->power_sum();
    if (form && form->power == 1) job.result.effect = effect(*job.scores, form->weights);
    if (method == Method::kAsymptotic) {
      job.result.estimate = asymptotic_p(*job.statistic, *job.scores, spectra_, team_);
      if (asymptotic_is_truncated(*job.statistic, *job.scores)) job.result.method += kTruncated;
    } else if (method == Method::kExact) {
      job.result.estimate = exact(job);
    } else if (method == Method::kMoment || method == Method::kQuantile) {
      job.result.estimate = approximate(method, job);
    } else {
      queue(context_.samplers().kind_for(method), job);
    }
  }

  std::vector<TestResult> finish() {
    for (const auto& [kind, jobs] : sharing_) resample(kind, jobs);
    for (Job& job : jobs_) {
      if (job.result.status != "ok" ||
          !chooser_.must_condition(job.method, job.result.estimate.test.log_p, *job.scores))
        continue;
      job.result.method = name_of(Method::kConditional);
      resample(SamplerKind::kConditional, {&job});
    }
    std::vector<TestResult> results;
    for (Job& job : jobs_) results.push_back(std::move(job.result));
    return results;
  }

 private:
  bool fits_matrix() const { return variants_.size() <= settings_.max_matrix_variants; }

  const char* prepare(const TestOptions& options, Job& job) const {
    if (options.needs_matrix && !fits_matrix()) return "too_large";
    Variants variants = variants_;
    job.statistic = make_statistic(options, variants);
    job.scores = std::static_pointer_cast<const CarrierScores>(variants.scores);
    job.result.components = job.statistic->components();
    const auto varies = [](const Component& component) { return component.scale > 0; };
    return std::any_of(job.result.components.begin(), job.result.components.end(), varies)
               ? "ok"
               : "no_variance";
  }

  // The effect of one unit of burden, with the weights scaled to a largest of 1.
  Effect effect(const CarrierScores& scores, std::vector<double> weights) const {
    double largest = 0;
    for (const double weight : weights) largest = std::max(largest, std::abs(weight));
    for (double& weight : weights) weight /= largest;
    const NullModel& fitted = context_.null();
    if (Copula::of(fitted) != nullptr) return related_effect(scores, weights);
    if (&scores.null() == &fitted) return fitted.law->effect(scores, weights);
    const SparseSet burden = as_one_variant(scores, weights);
    return fitted.law->effect(CarrierScores(burden, fitted), {1});
  }

  // Relatives leave the ordinary fit's estimate consistent, and widen its error as they do the
  // score's.
  Effect related_effect(const CarrierScores& scores, const std::vector<double>& weights) const {
    const NullModel unrelated = without_relatives(context_.null());
    const CarrierScores apart = scores.under(unrelated);
    const double variance = &scores.null() == &context_.null()
                                ? scores.variance_of_sum(weights)
                                : scores.under(context_.null()).variance_of_sum(weights);
    Effect found = unrelated.law->effect(apart, weights);
    found.error *= std::sqrt(variance / apart.variance_of_sum(weights));
    return found;
  }

  bool is_too_large(Method method, const Job& job) const {
    if (method == Method::kExact) return !can_be_exact(*job.statistic, *job.scores);
    if (settings_.method == Method::kConditional) return !can_condition(*job.scores, 1e-3);
    if (fits_matrix()) return false;
    if (method == Method::kAsymptotic) return asymptotic_needs_matrix(*job.statistic, *job.scores);
    return (method == Method::kMoment || method == Method::kQuantile) &&
           !job.statistic->fitted_law();
  }

  // The exact p-value, by meeting in the middle or by full enumeration, whichever is cheaper. A
  // half is listed one labelling at a time, which costs some 32 times more than in vector lanes.
  Estimate exact(const Job& job) {
    const ObservedStatistic observed(*job.statistic, *job.scores);
    const std::size_t carriers = job.scores->set().carriers();
    const std::optional<CarrierSplit> split = split_carriers(*job.statistic, *job.scores);
    if (split && (split->larger + 5 < carriers || carriers > kMostEnumerated)) {
      return meet_in_middle_p(*split, observed, *job.scores, team_);
    }
    return enumerated_p(Enumeration(*job.scores), observed, team_);
  }

  Estimate approximate(Method method, const Job& job) {
    const bool moments = method == Method::kMoment;
    const auto draws = static_cast<std::size_t>(settings_.resamples.value_or(moments ? 1e4 : 5e5));
    const std::unique_ptr<Sampler> sampler = context_.samplers().make(
        context_.samplers().kind_for(usual_method(context_.null())), *job.scores, team_);
    if (job.statistic->fitted_law())
      return fitted_p(*job.statistic, *job.scores, *sampler, draws, key_, team_);
    return moment_matching_p(moments ? Matching::kMoments : Matching::kQuantiles,
                             job.statistic->rho_family().value(), *job.scores, *sampler, draws,
                             key_, team_);
  }

  // Resamples a job, or leaves it for finish(), where the tests of the set's own variants share
  // their draws.
  void queue(SamplerKind kind, Job& job) {
    if (kind == SamplerKind::kGaussian) job.kernel_min_p = KernelMinP::of(*job.statistic, team_);
    if (job.kernel_min_p && job.kernel_min_p->is_truncated()) job.result.method += kTruncated;
    if (job.scores != scores_) {
      resample(kind, {&job});
    } else {
      sharing_[kind].push_back(&job);
    }
  }

  CountingRule counting_rule(bool reaches_tail) const {
    if (settings_.resamples) return {*settings_.resamples};
    if (settings_.step_up) return {settings_.max_resamples, true};
    return {settings_.max_resamples, false, settings_.relative_error, reaches_tail,
            is_large_study(context_.null().samples)};
  }

  void resample(SamplerKind kind, const std::vector<Job*>& jobs) {
    const CarrierScores& scores = *jobs[0]->scores;
    const SamplerFactory& samplers = context_.samplers();
    const bool by_patterns = samplers.draws_patterns(kind, scores);
    std::unique_ptr<Sampler> sampler = by_patterns ? samplers.make_for_patterns(kind, scores, team_)
                                                   : samplers.make(kind, scores, team_);
    std::vector<ObservedStatistic> observed;
    observed.reserve(jobs.size());
    for (const Job* job : jobs)
      observed.emplace_back(job->kernel_min_p ? *job->kernel_min_p : *job->statistic, scores);
    const std::vector<Counted> counted = count_draws(
        *sampler, observed, counting_rule(by_patterns || sampler->moves() > 0), key_, team_);
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      Job& job = *jobs[i];
      job.result.estimate = counted[i].estimate;
      if (!counted[i].precise) {
        if (by_patterns && sampler->moves() == 0)
          sampler = samplers.make_for_pattern_tail(kind, scores, team_);
        go_further(kind, *sampler, observed[i], job);
      }
      if (job.kernel_min_p) job.result.estimate.components = job.kernel_min_p->kernels();
    }
  }

  // What follows when counting runs out of draws.
  void go_further(SamplerKind kind, const Sampler& sampler, const ObservedStatistic& observed,
                  Job& job) {
    const bool chosen = settings_.method == Method::kAuto || settings_.method == Method::kHybrid;
    if (chosen && kind == SamplerKind::kCarrier && can_be_exact(*job.statistic, *job.scores)) {
      job.result.method = name_of(Method::kExact);
      job.result.estimate = exact(job);
    } else if (sampler.moves() > 0) {
      const FarTailRule rule{std::log(settings_.smallest_p), settings_.relative_error,
                             settings_.components};
      job.result.method += "_tail";
      job.result.estimate = far_tail_p(sampler, observed, *job.scores, rule, ~key_, team_);
    }
  }

  const ScanContext& context_;
  const Settings& settings_;
  std::shared_ptr<const CarrierScores> scores_;
  std::uint64_t key_;
  Variants variants_;
  MethodChooser chooser_;
  ThreadTeam& team_;
  KernelSpectra spectra_;
  std::deque<Job> jobs_;
  std::map<SamplerKind, std::vector<Job*>> sharing_;
};

}  // namespace

std::vector<TestResult> test_set(const ScanContext& context,
                                 std::shared_ptr<const CarrierScores> scores,
                                 std::size_t first_place,
                                 const std::vector<const TestOptions*>& tests, ThreadTeam& team) {
  SetTests run(context, std::move(scores), first_place, team);
  for (const TestOptions* options : tests) run.add(*options);
  return run.finish();
}

}  // namespace rarescore
