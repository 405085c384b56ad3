#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/discrete_trait.h"
#include "numerics/lanes.h"

namespace rarescore {

// Several samples' OutcomeSteps, ready to turn uniforms into residuals. A smaller uniform gives a
// larger residual. All lanes climb the first few steps together, and a longer climb is looked up.
class Staircases {
 public:
  void add(const OutcomeSteps& outcomes);

  std::size_t size() const { return stairs_.size(); }

  // Staircase i takes one tile of uniforms[i], and fills residuals[i].
  void climb(const Block* uniforms, std::size_t tile, Tile* residuals) const;

 private:
  struct Stair {
    double lowest;
    std::vector<OutcomeSteps::Step> steps;

    // Only for a long staircase: the residual after each number of steps, and the number of steps
    // whose chance is at least each of 0, 1 / kGuides, ..., 1.
    std::vector<double> heights;
    std::vector<std::uint32_t> guide;

    double look_up(double uniform) const;
  };

  std::vector<Stair> stairs_;
};

}  // namespace rarescore
