#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "numerics/lanes.h"
#include "numerics/random_stream.h"
#include "samplers/sampler.h"

namespace rarescore {

// Picks one stratum's cases, given their number, each sample with its own odds: Fisher's noncentral
// hypergeometric law, exactly. Where controls are fewer it picks those.
//
// Darts fall on a sample at the rate -log(1 - chance), so a Poisson number of them hits it with
// just its chance. The urn throws until enough samples are hit, and keeps them with the chance that
// the Poisson number would have stopped there. With few cases it keeps nearly all.
class CaseUrn {
 public:
  // The stratum's samples have the places from `first` on.
  CaseUrn(std::size_t first, std::vector<double> chances, std::size_t cases);

  std::size_t first() const { return first_; }
  std::size_t size() const { return size_; }
  std::size_t picks() const { return picks_; }
  bool picks_controls() const { return picks_controls_; }

  // The urn's picks in a block of draws: those of a lane start at `first` + lane * `stride`.
  struct Lanes {
    std::uint32_t* first;
    std::size_t stride;
    std::uint32_t* operator[](std::size_t lane) const { return first + lane * stride; }
  };

  void draw(RandomStream& stream, Lanes picks, Scratch& scratch) const;

  // Throws the picks numbered `slots` again, in that order, and multiplies `ratios` by the
  // Metropolis-Hastings ratio. A pick stays if its dart hits another.
  void move(const std::vector<std::uint32_t>& slots, RandomStream& stream, Lanes picks,
            Scratch& scratch, Block& ratios) const;

 private:
  // Walker's alias method: a dart in a sample's cell stays there, or goes to one other sample.
  struct Cell {
    float stays;
    std::uint32_t other;
  };

  void fill_cells();
  void weigh_throws();

  std::uint32_t dart(double uniform) const;
  void throw_block(RandomStream& stream, Lanes darts) const;

  // Throws again for the picks that repeat another. Returns the number of darts in all.
  std::size_t separate(RandomStream& stream, std::uint32_t* picks, std::uint32_t* marks) const;
  bool keeps(std::size_t darts, const std::uint32_t* picks, double uniform) const;

  std::uint32_t first_;
  std::uint32_t size_;
  bool picks_controls_;
  std::size_t picks_;

  // These are empty if all samples have the same odds.
  std::vector<double> rates_;
  std::vector<float> gains_;  // the odds over the rate
  std::vector<Cell> cells_;
  std::vector<double> throws_;  // in proportion, the Poisson chance of each number of darts
  double total_rate_ = 0;
};

}  // namespace rarescore
