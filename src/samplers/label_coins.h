#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "numerics/lanes.h"
#include "numerics/random_stream.h"

namespace rarescore {

// Independent labels for a block of draws. Where cases are rare, a block costs as much as its cases
// and not its carriers: a Poisson number of hits fall on the carriers and the lanes, and a carrier
// is a case in each lane where it was hit. That is exact for hits at the rate -log(1 - mean).
class LabelCoins {
 public:
  LabelCoins() = default;
  LabelCoins(std::vector<double> means, std::size_t study_samples);

  // Fills a LaneBits for each of the means.
  void toss(RandomStream& stream, LaneBits* labels) const;

 private:
  // A cell of Walker's alias table: a hit stays with its own carrier below `threshold`.
  struct Cell {
    std::uint32_t threshold;
    std::uint32_t other;
  };

  void tabulate_carriers(std::vector<double> rates, double total);
  void tabulate_hits(double expected);

  std::vector<double> means_;
  std::vector<Cell> cells_;  // empty where each label is tossed on its own
  std::size_t fewest_hits_ = 0;
  std::vector<double> hits_at_most_;  // the cumulative weight of each number from the fewest on
};

}  // namespace rarescore
