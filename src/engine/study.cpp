#include "engine/study.h"

#include <cmath>

#include "samplers/bootstrap.h"
#include "samplers/carrier.h"
#include "samplers/gaussian.h"
#include "samplers/onset.h"
#include "samplers/permutation.h"
#include "samplers/refit.h"
#include "samplers/tabulated.h"

namespace rarescore {

Method usual_method(const NullModel& null) {
  switch (null.residuals) {
    case Residuals::kLabel:
      return Method::kCarrier;
    case Residuals::kExchangeable:
      return Method::kPermutation;
    case Residuals::kNormal:
      return Method::kPerturbation;
    default:
      return Method::kBootstrap;
  }
}

// A Cox model's observed information shrinks when carriers have early events. A statistic that
// was standardised by it would be more extreme than its draws, in which it stays fixed.
Study::Study(const NullModel& null, const Settings& settings)
    : null_(null), settings_(settings), case_counts_(null_) {
  const bool bootstraps = settings.method == Method::kAuto || settings.method == Method::kBootstrap;
  if (null.residuals != Residuals::kCensored || !bootstraps) return;
  NullModel& drawn = drawn_null_.emplace(null);
  drawn.variance = null.onsets.variance;
  drawn.basis = null.onsets.basis;
  drawn.risk_sets = null.onsets.risk_sets;
}

Law Study::law_of(Method method) const {
  switch (method) {
    case Method::kPermutation:
      return null_.is_binary() && !settings_.permute_residuals ? Law::kCarrier : Law::kPermutation;
    case Method::kBootstrap:
      if (null_.residuals == Residuals::kCensored) return Law::kOnset;
      if (usual_method(null_) == Method::kBootstrap) return Law::kTabulated;
      // Normal traits drawn from a linear model and refitted have exactly normal scores.
      if (!null_.is_binary()) return Law::kGaussian;
      return settings_.refit ? Law::kRefit : Law::kBootstrap;
    case Method::kConditional:
      return Law::kConditional;
    case Method::kPerturbation:
      return Law::kGaussian;
    default:
      return Law::kCarrier;
  }
}

std::unique_ptr<Sampler> Study::make_sampler(Law law, const Scores& scores,
                                             const Team& team) const {
  const double depth = 20 - std::log(settings_.smallest_p);
  switch (law) {
    case Law::kCarrier:
      return std::make_unique<CarrierSampler>(scores, case_counts_, depth, team);
    case Law::kConditional: {
      const CovariateBalance balance(scores);
      return std::make_unique<CarrierSampler>(scores, case_counts_, depth, team, &balance);
    }
    case Law::kPermutation:
      std::call_once(pool_made_, [&] { residual_pool_ = residual_pool(null_); });
      return std::make_unique<PermutationSampler>(scores, residual_pool_, team);
    case Law::kBootstrap:
      return std::make_unique<BootstrapSampler>(scores, team);
    case Law::kTabulated:
      return std::make_unique<TabulatedSampler>(scores, depth, team);
    case Law::kOnset:
      return std::make_unique<OnsetSampler>(scores, team);
    case Law::kRefit:
      return std::make_unique<RefitSampler>(scores, team);
    default:
      return std::make_unique<GaussianSampler>(scores, team);
  }
}

}  // namespace rarescore
