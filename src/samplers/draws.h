#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "numerics/lanes.h"

namespace rarescore {

// What chance decides in a block of draws. Each sampler uses the parts that it needs.
struct Draws {
  std::vector<LaneBits> labels;      // for each carrier, the lanes in which it is a case
  std::vector<Block> normals;        // independent standard normals
  std::vector<std::uint32_t> picks;  // lane after lane, the residual that each carrier gets
  std::vector<Block> uniforms;       // one for each carrier

  std::size_t bytes() const {
    return labels.size() * sizeof(LaneBits) + (normals.size() + uniforms.size()) * sizeof(Block) +
           picks.size() * sizeof(std::uint32_t);
  }

  // Takes the draws of `other` in the lanes of `where`.
  void take(const Draws& other, const LaneBits& where);

  struct Source {
    const Draws* draws;
    std::size_t lane;
  };

  // A block made of one draw from each of kBlockLanes sources.
  static Draws gather(const std::vector<Source>& sources);
};

}  // namespace rarescore
