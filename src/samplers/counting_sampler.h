#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "numerics/random_stream.h"
#include "numerics/tile_kernel.h"
#include "numerics/vector_math.h"
#include "samplers/pattern_projection.h"
#include "samplers/sampler.h"

namespace rarescore {

// Standard exponentials, made a block at a time.
class Waits {
 public:
  explicit Waits(RandomStream& stream) : stream_(stream) {}

  double next() {
    if (unused_ == 0) refill();
    return waits_[--unused_];
  }

 private:
  void refill() {
    Block uniforms;
    stream_.uniforms(uniforms);
    for_lanes([&](auto at) RARESCORE_KERNEL {
      for (std::size_t t = 0; t < kBlockTiles; ++t)
        (logarithm(at(uniforms.tile[t])) * -1.0).store(&waits_[t * kTileLanes + at.lane]);
    });
    unused_ = kBlockLanes;
  }

  RandomStream& stream_;
  std::array<double, kBlockLanes> waits_;
  std::size_t unused_ = 0;
};

// A sampler that serves counting alone. No move will want its draws again, so they are made as they
// are scored, and all that it keeps is the key of their stream and the projection's normals.
class CountingSampler : public Sampler {
 public:
  LaneBits draw(RandomStream& stream, Draws& draws, Scratch& /*scratch*/) const final {
    draws.picks = {stream.below(1U << 31U), stream.below(1U << 31U)};
    projection_.draw_others(stream, draws);
    return LaneBits::all();
  }

 protected:
  explicit CountingSampler(PatternProjection projection) : projection_(std::move(projection)) {}

  static RandomStream stream_of(const Draws& draws) {
    return RandomStream((std::uint64_t{draws.picks[0]} << 32U) | draws.picks[1]);
  }

  const PatternProjection& projection() const { return projection_; }

 private:
  PatternProjection projection_;
};

}  // namespace rarescore
