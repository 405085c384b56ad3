#include "samplers/staircases.h"

#include <algorithm>
#include <utility>

#include "numerics/tile_kernel.h"

namespace rarescore {
namespace {

// About the number of steps that cost as much to climb as to look up.
constexpr std::size_t kMostClimbed = 32;

// A power of 2, so that a uniform's place in the guide is exact.
constexpr std::size_t kGuides = 512;

}  // namespace

void Staircases::add(const OutcomeSteps& outcomes) {
  Stair stair{outcomes.lowest, outcomes.steps, {}, {}};
  if (stair.steps.size() > kMostClimbed) {
    // Summed in the order of a climb, which gives the same bits.
    stair.heights.reserve(stair.steps.size() + 1);
    stair.heights.push_back(stair.lowest);
    for (const auto& step : stair.steps) stair.heights.push_back(stair.heights.back() + step.rise);
    stair.guide.resize(kGuides + 1);
    std::uint32_t steps = 0;
    for (std::size_t place = kGuides + 1; place-- > 0;) {
      const double least = static_cast<double>(place) / kGuides;
      while (steps < stair.steps.size() && stair.steps[steps].chance >= least) ++steps;
      stair.guide[place] = steps;
    }
  }
  stairs_.push_back(std::move(stair));
}

double Staircases::Stair::look_up(double uniform) const {
  const std::size_t place = std::min(static_cast<std::size_t>(uniform * kGuides), kGuides - 1);
  const auto reached =
      std::partition_point(steps.begin() + guide[place + 1], steps.begin() + guide[place],
                           [&](const OutcomeSteps::Step& step) { return step.chance > uniform; });
  return heights[reached - steps.begin()];
}

void Staircases::climb(const Block* uniforms, std::size_t tile, Tile* residuals) const {
  for_lanes([&](auto at) RARESCORE_KERNEL {
    for (std::size_t i = 0; i < stairs_.size(); ++i) {
      const Stair& stair = stairs_[i];
      const Tile& drawn = uniforms[i].tile[tile];
      const auto uniform = at(drawn);
      if (stair.steps.size() > kMostClimbed &&
          at.filled(stair.steps[kMostClimbed].chance).greater(uniform) != 0) {
        for (std::size_t lane = at.lane; lane < at.lane + uniform.kLanes; ++lane)
          residuals[i].lane[lane] = stair.look_up(drawn.lane[lane]);
        continue;
      }
      auto residual = at.filled(stair.lowest);
      for (const OutcomeSteps::Step& step : stair.steps) {
        const std::uint64_t risen = at.filled(step.chance).greater(uniform);
        if (risen == 0) break;
        residual.add_where(risen, 0, at.filled(step.rise));
      }
      at.store(residuals[i], residual);
    }
  });
}

}  // namespace rarescore
