#include "engine/sampler_factory.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/copula.h"
#include "model/residual_pool.h"
#include "pvalue/exact/enumerated_p.h"
#include "samplers/binary_bootstrap.h"
#include "samplers/carrier.h"
#include "samplers/cases.h"
#include "samplers/cox_bootstrap.h"
#include "samplers/cox_events.h"
#include "samplers/discrete_bootstrap.h"
#include "samplers/gaussian.h"
#include "samplers/material_covariates.h"
#include "samplers/pattern_projection.h"
#include "samplers/pattern_tail.h"
#include "samplers/permutation.h"
#include "samplers/pooled_bootstrap.h"
#include "samplers/refit.h"
#include "samplers/related_labels.h"

namespace rarescore {
namespace {

// What a draw costs for each case, and for each carrier's covariate, if a carrier's label costs 1.
constexpr double kCaseCost = 150;
constexpr double kCovariateCost = 0.3;

// Up to this many cases, the bootstrap is too conservative to stand in for an unaffordable law.
constexpr double kFewCases = 500;

// The laws of the patterns' sums end at a chance of 1e-28, and serve well short of that.
constexpr double kLeastByPatterns = 1e-22;

std::unique_ptr<Sampler> make_label_sampler(const CarrierScores& scores, double depth,
                                            const ThreadTeam& team,
                                            const CovariateBalance* balance) {
  const CarrierClusters clusters = carrier_clusters(scores);
  if (clusters.members.empty())
    return std::make_unique<CarrierSampler>(scores, depth, team, balance);
  return std::make_unique<RelatedLabelSampler>(scores, clusters, depth, team, balance);
}

// Whether many of these ascending values are equal, as is found for certain if 1% are.
bool has_heavy_ties(const std::vector<double>& values) {
  const std::size_t run = values.size() / 200;
  for (std::size_t i = 0; i + run < values.size(); i += run) {
    if (values[i] == values[i + run]) return true;
  }
  return false;
}

}  // namespace

bool draws_cases(const CarrierScores& scores, Method law, double kept) {
  if (scores.set().carriers() <= kMostEnumerated) return false;
  const double cases = scores.trait().cases.value();
  const double picks = std::min(cases, scores.trait().samples - cases);
  const bool sums_all = law == Method::kConditional && !has_many_carriers(scores);
  const double covariates = sums_all ? scores.covariates() - 1 : 0;
  const double labels = scores.set().carriers() * (1 + kCovariateCost * covariates);
  const bool is_better = kept < kLeastAcceptance ? picks <= kFewCases || picks * kCaseCost < labels
                                                 : picks * kCaseCost < labels / kept;
  // The cases fall independently, which would miss that relatives tend to be cases together.
  return is_better && carrier_clusters(scores).members.empty();
}

Method usual_method(const NullModel& null) {
  if (Copula::of(null) != nullptr) return Method::kBootstrap;
  switch (null.law->drawing()) {
    case Drawing::kLabels:
      return Method::kCarrier;
    case Drawing::kPermutedResiduals:
      return Method::kPermutation;
    case Drawing::kNormalScores:
      return Method::kPerturbation;
    default:
      return Method::kBootstrap;
  }
}

SamplerKind SamplerFactory::kind_for(Method method) const {
  switch (method) {
    case Method::kPermutation:
      return null_.is_binary() && !settings_.permute_residuals ? SamplerKind::kCarrier
                                                               : SamplerKind::kPermutation;
    case Method::kBootstrap:
      return bootstrap_kind();
    case Method::kConditional:
      return SamplerKind::kConditional;
    case Method::kPerturbation:
      return SamplerKind::kGaussian;
    default:
      return SamplerKind::kCarrier;
  }
}

SamplerKind SamplerFactory::bootstrap_kind() const {
  const bool has_relatives = Copula::of(null_) != nullptr;
  switch (null_.law->drawing()) {
    case Drawing::kPermutedResiduals:
      return has_relatives ? SamplerKind::kPooledBootstrap : SamplerKind::kGaussian;
    case Drawing::kLabels:
      if (has_relatives) return SamplerKind::kDiscreteBootstrap;
      return settings_.refit ? SamplerKind::kRefit : SamplerKind::kBinaryBootstrap;
    case Drawing::kDiscreteOutcomes:
      return SamplerKind::kDiscreteBootstrap;
    case Drawing::kOnsets:
      return SamplerKind::kCoxBootstrap;
    default:
      // Normal traits drawn from a linear model and refitted have exactly normal scores.
      return SamplerKind::kGaussian;
  }
}

std::shared_ptr<const CasePlaces> SamplerFactory::places_by(const Strata* strata) const {
  const std::lock_guard<std::mutex> lock(places_mutex_);
  std::shared_ptr<const CasePlaces>& places = places_[strata];
  if (!places) places = std::make_shared<CasePlaces>(null_, strata, null_.law->mean);
  return places;
}

std::unique_ptr<Sampler> SamplerFactory::make_for_cases(const CarrierScores& scores,
                                                        CaseBalance balance,
                                                        const ThreadTeam& team) const {
  const double* const fitted = null_.law->mean;
  std::shared_ptr<const CasePlaces> places = scores.law().mean == fitted
                                                 ? places_by(balance.strata)
                                                 : shifted_places(scores, balance.strata, fitted);
  return std::make_unique<CaseSampler>(scores, std::move(places), std::move(balance), team);
}

const ResidualPool& SamplerFactory::permuted_pool() const {
  std::call_once(pool_made_, [&] { residual_pool_ = residual_pool(null_); });
  return residual_pool_;
}

bool SamplerFactory::draws_patterns(SamplerKind kind, const CarrierScores& scores) const {
  if (settings_.method != Method::kAuto || settings_.resamples || settings_.step_up) return false;
  if (kind == SamplerKind::kCoxBootstrap)
    return suits_patterns(scores) && has_smooth_hazards(scores);
  // Without covariates a permutation keeps the ties of a discrete trait, and sums would not.
  return kind == SamplerKind::kPermutation && suits_patterns(scores) &&
         (null_.covariates > 1 || !has_heavy_ties(permuted_pool().values));
}

std::unique_ptr<Sampler> SamplerFactory::make_for_patterns(SamplerKind kind,
                                                           const CarrierScores& scores,
                                                           const ThreadTeam& team) const {
  const CarrierGroups groups(scores);
  if (kind == SamplerKind::kCoxBootstrap)
    return std::make_unique<CoxEventSampler>(scores, groups, team);
  std::call_once(tables_made_, [&] { sum_tables_ = std::make_unique<SumTables>(null_); });
  return std::make_unique<ResidualSumSampler>(scores, groups, *sum_tables_, team);
}

std::unique_ptr<Sampler> SamplerFactory::make_for_pattern_tail(SamplerKind kind,
                                                               const CarrierScores& scores,
                                                               const ThreadTeam& team) const {
  if (settings_.smallest_p < kLeastByPatterns) return make(kind, scores, team);
  return kind == SamplerKind::kCoxBootstrap ? make_onset_tail(scores, team)
                                            : make_residual_tail(scores, team);
}

std::unique_ptr<Sampler> SamplerFactory::make(SamplerKind kind, const CarrierScores& scores,
                                              const ThreadTeam& team) const {
  const double depth = 20 - std::log(settings_.smallest_p);
  switch (kind) {
    case SamplerKind::kCarrier:
      if (draws_cases(scores, Method::kCarrier, typical_of_count(scores)))
        return make_for_cases(scores, {}, team);
      return make_label_sampler(scores, depth, team, nullptr);
    case SamplerKind::kConditional: {
      if (draws_cases(scores, Method::kConditional))
        return make_for_cases(scores, case_balance(scores), team);
      const CovariateBalance balance(scores);
      if (draws_cases(scores, Method::kConditional, balance.typical()))
        return make_for_cases(scores, case_balance(scores), team);
      return make_label_sampler(scores, depth, team, &balance);
    }
    case SamplerKind::kPermutation:
      return std::make_unique<PermutationSampler>(scores, permuted_pool(), team);
    case SamplerKind::kPooledBootstrap:
      std::call_once(pool_made_, [&] { residual_pool_.values = standard_pool(null_); });
      return std::make_unique<PooledBootstrapSampler>(scores, residual_pool_.values, team);
    case SamplerKind::kBinaryBootstrap:
      return std::make_unique<BinaryBootstrapSampler>(scores, team);
    case SamplerKind::kDiscreteBootstrap:
      return std::make_unique<DiscreteBootstrapSampler>(scores, depth, team);
    case SamplerKind::kCoxBootstrap:
      return std::make_unique<CoxBootstrapSampler>(scores, team);
    case SamplerKind::kRefit:
      return std::make_unique<RefitSampler>(scores, team);
    default:
      return std::make_unique<GaussianSampler>(scores, team);
  }
}

}  // namespace rarescore
