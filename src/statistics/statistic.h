#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "numerics/lanes.h"

namespace rarescore {

enum class Alternative { kTwoSided, kGreater, kLess };

// Sum of weight_j (unit U_j)^power; for an infinite power, the largest weight_j |unit U_j|.
struct PowerSum {
  std::vector<double> weights;
  double power = 1;
  Alternative alternative = Alternative::kTwoSided;
  double unit = 1;  // a power of two that keeps high powers within range
};

// The kernels (1 - rho) sum (weight_j U_j)^2 + rho (sum weight_j U_j)^2.
struct RhoFamily {
  std::vector<double> weights;
  std::vector<double> rhos;
};

struct Component {
  std::string label;
  double scale = 0;     // a typical null value; 0 if the component cannot vary
  double reported = 0;  // the observed value as users know it

  // Values closer to `value` than this are taken to equal it in exact arithmetic. The scale covers
  // values near zero, whose error comes from cancellation.
  double tie_width(double value) const { return 1e-11 * (std::abs(value) + scale); }
};

// How extreme a set's scores are, with no knowledge of where they come from. A statistic with
// several components is tested by the smallest of their p-values.
class Statistic {
 public:
  virtual ~Statistic() = default;

  const std::vector<Component>& components() const { return components_; }

  // From one tile for each variant's score to one for each component. Larger is more extreme.
  virtual void evaluate(const Tile* scores, Tile* values) const = 0;

  // Shapes that an estimator can use as a short cut, where the statistic has them.
  virtual std::optional<PowerSum> power_sum() const { return std::nullopt; }
  virtual std::optional<RhoFamily> rho_family() const { return std::nullopt; }

 protected:
  void add_component(Component component) { components_.push_back(std::move(component)); }

 private:
  std::vector<Component> components_;
};

}  // namespace rarescore
