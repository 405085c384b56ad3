#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "model/score_tiles.h"
#include "numerics/lanes.h"
#include "numerics/random_stream.h"
#include "numerics/thread_team.h"
#include "samplers/draws.h"

namespace rarescore {

// One thread's working space for one sampler.
struct Scratch {
  std::vector<LaneBits> planes;
  std::vector<LaneBits> labels;
  std::vector<Tile> inputs;
  std::vector<Tile> scores;
  std::vector<Tile> raw;
  std::vector<std::uint32_t> pool;
  std::vector<std::uint32_t> touched;
  std::vector<std::uint32_t> holders;
  Draws joined;
};

// Gets the scores of one tile of a block.
using ScoreSink = std::function<void(std::size_t tile, const ScoreTiles& scores)>;

// What a set's scores look like with no association. A sampler knows nothing of statistics.
class Sampler {
 public:
  virtual ~Sampler() = default;

  // Returns the lanes that hold a draw: a sampler that rejects may leave some empty.
  virtual LaneBits draw(RandomStream& stream, Draws& draws, Scratch& scratch) const = 0;

  virtual void score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const = 0;

  // The kinds of move that the far tail can walk by: none if the sampler cannot reach it.
  virtual std::size_t moves() const { return 0; }

  // Changes about the share `step` of each draw, and returns each lane's Metropolis-Hastings ratio.
  virtual Block propose(std::size_t move, double step, RandomStream& stream, Draws& draws,
                        Scratch& scratch) const;
};

// Makes `count` draws on this thread, the same that counting makes from this key. `sink` gets each
// tile of scores, with the lanes that hold a draw.
void draw_scores(const Sampler& sampler, std::size_t count, std::uint64_t key,
                 const ThreadTeam& team,
                 const std::function<void(const ScoreTiles&, std::uint64_t)>& sink);

}  // namespace rarescore
