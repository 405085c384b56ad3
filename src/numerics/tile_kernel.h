#pragma once

// A kernel that treats every lane of some tiles alike:
//
//   for_lanes([&](auto at) RARESCORE_KERNEL { at.store(out, at(a) * at(b) + 1.0); });

#include <cstddef>

#include "numerics/lanes.h"
#include "numerics/pack.h"

namespace rarescore {

template <class Lanes>
struct TilePart {
  std::size_t lane;

  RARESCORE_INLINE Lanes operator()(const Tile& tile) const {
    return Lanes::load(&tile.lane[lane]);
  }
  RARESCORE_INLINE void store(Tile& tile, const Lanes& values) const {
    values.store(&tile.lane[lane]);
  }
  RARESCORE_INLINE Lanes filled(double value) const { return Lanes::filled(value); }
};

template <std::size_t Registers = 4, class Kernel>
void for_lanes(const Kernel& kernel) {
  vectorised([&](auto level) RARESCORE_KERNEL {
    using Lanes = Strip<decltype(level), Registers>;
    for (std::size_t lane = 0; lane < kTileLanes; lane += Lanes::kLanes)
      kernel(TilePart<Lanes>{lane});
  });
}

}  // namespace rarescore
