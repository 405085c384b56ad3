#include "engine/sampler_factory.h"

#include <cmath>

#include "model/copula.h"
#include "model/residual_pool.h"
#include "samplers/binary_bootstrap.h"
#include "samplers/carrier.h"
#include "samplers/cox_bootstrap.h"
#include "samplers/discrete_bootstrap.h"
#include "samplers/gaussian.h"
#include "samplers/permutation.h"
#include "samplers/pooled_bootstrap.h"
#include "samplers/refit.h"
#include "samplers/related_labels.h"

namespace rarescore {
namespace {

std::unique_ptr<Sampler> make_label_sampler(const CarrierScores& scores, double depth,
                                            const ThreadTeam& team,
                                            const CovariateBalance* balance) {
  const CarrierClusters clusters = carrier_clusters(scores);
  if (clusters.members.empty())
    return std::make_unique<CarrierSampler>(scores, depth, team, balance);
  return std::make_unique<RelatedLabelSampler>(scores, clusters, depth, team, balance);
}

}  // namespace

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

std::unique_ptr<Sampler> SamplerFactory::make(SamplerKind kind, const CarrierScores& scores,
                                              const ThreadTeam& team) const {
  const double depth = 20 - std::log(settings_.smallest_p);
  switch (kind) {
    case SamplerKind::kCarrier:
      return make_label_sampler(scores, depth, team, nullptr);
    case SamplerKind::kConditional: {
      const CovariateBalance balance(scores);
      return make_label_sampler(scores, depth, team, &balance);
    }
    case SamplerKind::kPermutation:
      std::call_once(pool_made_, [&] { residual_pool_ = residual_pool(null_); });
      return std::make_unique<PermutationSampler>(scores, residual_pool_, team);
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
