// The weighted sum of the scores, and CAST, which is the score of carrying any variant.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/patterns.h"
#include "numerics/pack.h"
#include "statistics/catalog.h"
#include "statistics/sides.h"

namespace rarescore {
namespace {

class Burden : public Statistic {
 public:
  Burden(const Scores& scores, const std::vector<double>& weights, Alternative alternative)
      : weights_(weights), alternative_(alternative) {
    const double deviation = std::sqrt(scores.variance_of_sum(weights));
    const double sum =
        std::inner_product(weights.begin(), weights.end(), scores.observed().begin(), 0.0);
    add_component({"", deviation, sum / deviation});
  }

  void evaluate(const ScoreTiles& scores, Tile* values) const override {
    vectorised([&](auto level) RARESCORE_KERNEL {
      using Lanes = Strip<decltype(level)>;
      for (std::size_t lane = 0; lane < kTileLanes; lane += Lanes::kLanes) {
        Lanes sum = Lanes::filled(0);
        for (std::size_t j = 0; j < weights_.size(); ++j) {
          sum = sum + Lanes::load(&scores[j].lane[lane]) * weights_[j];
        }
        towards(alternative_, sum).store(&values->lane[lane]);
      }
    });
  }

  std::optional<PowerSum> power_sum() const override { return PowerSum{weights_, 1, alternative_}; }

  std::optional<RhoFamily> rho_family() const override {
    if (alternative_ != Alternative::kTwoSided) return std::nullopt;
    return RhoFamily{weights_, {1}, 0.5};
  }

  LimitingLaw limiting_law() const override { return NormalLaw{alternative_}; }

 private:
  std::vector<double> weights_;
  Alternative alternative_;
};

// The heuristic of Pan (2009) for common variants: while some variant is negatively correlated with
// more than half of them all, flip the coding of the worst.
void recode(const Scores& scores, std::vector<double>& weights) {
  const SquareMatrix covariance = scores.covariance();
  const std::size_t size = weights.size();
  const auto opposed = [&](std::size_t j, std::size_t l) {
    const double negligible = 1e-9 * std::sqrt(covariance[j][j] * covariance[l][l]);
    return std::copysign(1.0, weights[j]) * std::copysign(1.0, weights[l]) * covariance[j][l] <
           -negligible;
  };
  std::vector<std::size_t> opponents(size);
  for (std::size_t j = 0; j < size; ++j) {
    for (std::size_t l = 0; l < size; ++l) opponents[j] += opposed(j, l);
  }
  while (size > 0) {
    const std::size_t worst =
        std::max_element(opponents.begin(), opponents.end()) - opponents.begin();
    if (2 * opponents[worst] <= size) break;
    for (std::size_t l = 0; l < size; ++l) opponents[l] -= opposed(worst, l);
    weights[worst] = -weights[worst];
    opponents[worst] = 0;
    for (std::size_t l = 0; l < size; ++l) {
      opponents[l] += opposed(worst, l);
      opponents[worst] += opposed(worst, l);
    }
  }
}

}  // namespace

std::unique_ptr<Statistic> make_burden(const TestOptions& options, Variants& variants) {
  std::vector<double> weights = variants.weights(options);
  if (options.numbers.count("recode") > 0) recode(variants.scores, weights);
  return std::make_unique<Burden>(variants.scores, weights, options.alternative);
}

std::unique_ptr<Statistic> make_cast(const TestOptions& options, Variants& variants) {
  variants.scores.add_column(carries_any(variants.scores, variants.weights(options))[0]);
  std::vector<double> weights(variants.scores.size());
  weights.back() = 1;
  return std::make_unique<Burden>(variants.scores, weights, options.alternative);
}

}  // namespace rarescore
