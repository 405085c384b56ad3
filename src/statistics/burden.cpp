// The weighted sum of the scores.

#include <cmath>
#include <numeric>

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

  void evaluate(const Tile* scores, Tile* values) const override {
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
    return RhoFamily{weights_, {1}};
  }

 private:
  std::vector<double> weights_;
  Alternative alternative_;
};

}  // namespace

std::unique_ptr<Statistic> make_burden(const TestOptions& options, const Scores& scores,
                                       const std::vector<double>& weights) {
  return std::make_unique<Burden>(scores, weights, options.alternative);
}

}  // namespace rarescore
