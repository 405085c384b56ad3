#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "numerics/lanes.h"
#include "numerics/stream.h"

namespace rarescore {

// What chance decides in a block of draws. Each sampler uses the parts that it needs.
struct Draws {
  std::vector<LaneBits> labels;      // for each carrier, the lanes in which it is a case
  std::vector<Block> normals;        // independent standard normals
  std::vector<std::uint32_t> picks;  // lane after lane, the residual that each carrier gets
};

// One thread's working space for one sampler.
struct Scratch {
  std::vector<LaneBits> planes;
  std::vector<LaneBits> attempt;
  std::vector<Tile> inputs;
  std::vector<Tile> scores;
  std::vector<std::uint32_t> pool;
  std::vector<std::uint32_t> touched;
};

// Gets the scores of one tile of a block: one Tile for each variant.
using ScoreSink = std::function<void(std::size_t tile, const Tile* scores)>;

// What a set's scores look like with no association. A sampler knows nothing of statistics.
class Sampler {
 public:
  virtual ~Sampler() = default;

  // Returns the lanes that hold a draw: a sampler that rejects may leave some empty.
  virtual LaneBits draw(Stream& stream, Draws& draws, Scratch& scratch) const = 0;

  virtual void score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const = 0;
};

}  // namespace rarescore
