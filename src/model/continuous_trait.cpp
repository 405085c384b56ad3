// A quantitative trait under a linear model. Its residuals need not be normal, but share one law
// once they are standardised. Where their variance is not constant, `trait` and `mean` come
// multiplied by each sample's weight, which is the inverse of that variance in a common unit.

#include <algorithm>
#include <cmath>
#include <vector>

#include "model/carrier_scores.h"
#include "model/trait_law.h"
#include "numerics/dot.h"

namespace rarescore {
namespace {

class ContinuousTrait : public TraitLaw {
 public:
  explicit ContinuousTrait(const Fields& fields) : TraitLaw(fields), unit_(variance[0]) {
    const auto differs = [this](double value) { return value != variance[0]; };
    if (std::any_of(variance, variance + samples(), differs)) unit_ = slope_unit * deviation;
  }

  Drawing drawing() const override { return Drawing::kPermutedResiduals; }

  // The weighted least-squares slope.
  Effect effect(const CarrierScores& scores, const std::vector<double>& weights) const override {
    const double score = dot(weights, scores.observed());
    const double spread = scores.variance_of_sum(weights);
    const auto freedom = static_cast<double>(scores.null().samples - scores.covariates());
    const double left = std::max(freedom - score * score / spread, 0.0) / (freedom - 1);
    return {unit_ * score / spread, unit_ * std::sqrt(left / spread)};
  }

 private:
  double unit_;  // the residual variance of a sample whose weight is 1
};

const TraitRegistration kContinuous("continuous", make_law<ContinuousTrait>);

}  // namespace
}  // namespace rarescore
