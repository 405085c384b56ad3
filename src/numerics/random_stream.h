#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "numerics/lanes.h"

namespace rarescore {

// Random numbers from eight xoshiro256++ generators side by side (Blackman and Vigna 2021). A
// stream belongs to a piece of work, named by its key, and never to a thread.
class RandomStream {
 public:
  explicit RandomStream(std::uint64_t key);

  // bits[i] gets, in each lane independently, a one with probability probabilities[i].
  void bernoulli(const double* probabilities, std::size_t count, LaneBits* bits);
  void normals(Block& block);
  void uniforms(Block& block);                        // in (0, 1)
  void words(std::uint64_t* out, std::size_t count);  // a multiple of eight

  double uniform() { return (static_cast<double>(next_half()) + 0.5) * 0x1p-32; }

  // A whole number from 0 to bound - 1, by Lemire's (2019) multiplication.
  std::uint32_t below(std::uint32_t bound) {
    for (;;) {
      const std::uint64_t product = std::uint64_t{next_half()} * bound;
      const auto low = static_cast<std::uint32_t>(product);
      if (low >= bound || low >= (0U - bound) % bound)
        return static_cast<std::uint32_t>(product >> 32U);
    }
  }

  // targets[i] is uniform from i to size - 1: where step i of a Fisher-Yates shuffle swaps.
  void shuffle_targets(std::uint32_t size, std::vector<std::uint32_t>& targets);

  using State = std::array<std::array<std::uint64_t, 8>, 4>;

 private:
  std::uint32_t next_half() {
    if (unused_ == 0) refill();
    return buffer_[--unused_];
  }
  void refill();

  State state_{};
  std::array<std::uint32_t, 256> buffer_;
  std::size_t unused_ = 0;
};

}  // namespace rarescore
