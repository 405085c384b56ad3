#pragma once

#include <cstddef>
#include <cstdint>

#include "numerics/lanes.h"
#include "numerics/pack.h"

namespace rarescore {

// For use inside a kernel: one bit for each lane above `threshold`.
template <class Level>
RARESCORE_INLINE std::uint64_t lanes_above(const Tile& tile, double threshold) {
  using Lanes = Strip<Level>;
  std::uint64_t bits = 0;
  for (std::size_t lane = 0; lane < kTileLanes; lane += Lanes::kLanes) {
    bits |= Lanes::load(&tile.lane[lane]).greater(Lanes::filled(threshold)) << lane;
  }
  return bits;
}

// For use inside a kernel: the total weight of the chosen lanes, or their number without weights.
template <class Level>
RARESCORE_INLINE double weight_of(std::uint64_t chosen, const Tile* weights) {
  if (weights == nullptr || chosen == 0) return __builtin_popcountll(chosen);
  using Reals = EightReals<Level>;
  Reals sum = Reals::filled(0);
  RARESCORE_UNROLL
  for (std::size_t lane = 0; lane < kTileLanes; lane += Reals::kLanes) {
    sum.add_where(chosen, lane, Reals::load(&weights->lane[lane]));
  }
  return sum.sum();
}

inline LaneBits greater(const Block& a, const Block& b) {
  LaneBits bits;
  vectorised([&](auto level) RARESCORE_KERNEL {
    using Lanes = Strip<decltype(level)>;
    for (std::size_t t = 0; t < kBlockTiles; ++t) {
      for (std::size_t lane = 0; lane < kTileLanes; lane += Lanes::kLanes) {
        const Lanes left = Lanes::load(&a.tile[t].lane[lane]);
        bits.word[t] |= left.greater(Lanes::load(&b.tile[t].lane[lane])) << lane;
      }
    }
  });
  return bits;
}

inline std::uint64_t above(const Tile& tile, double threshold) {
  std::uint64_t bits = 0;
  vectorised([&](auto level)
                 RARESCORE_KERNEL { bits = lanes_above<decltype(level)>(tile, threshold); });
  return bits;
}

// Copies the chosen lanes.
inline void take_lanes(Tile& to, const Tile& from, std::uint64_t chosen) {
  vectorised([&](auto level) RARESCORE_KERNEL {
    using Lanes = Strip<decltype(level)>;
    const std::uint64_t others = ~chosen;
    for (std::size_t lane = 0; lane < kTileLanes; lane += Lanes::kLanes) {
      Lanes merged = Lanes::filled(0);
      merged.add_where(chosen, lane, Lanes::load(&from.lane[lane]));
      merged.add_where(others, lane, Lanes::load(&to.lane[lane]));
      merged.store(&to.lane[lane]);
    }
  });
}

inline void take_lanes(Block& to, const Block& from, const LaneBits& chosen) {
  for (std::size_t t = 0; t < kBlockTiles; ++t)
    take_lanes(to.tile[t], from.tile[t], chosen.word[t]);
}

}  // namespace rarescore
