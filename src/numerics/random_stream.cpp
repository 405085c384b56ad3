#include "numerics/random_stream.h"

#include <algorithm>
#include <cstring>

#include "numerics/constants.h"
#include "numerics/hash.h"
#include "numerics/pack.h"
#include "numerics/vector_math.h"

namespace rarescore {
namespace {

constexpr bool kLittleEndian = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;

// The stream's state, held in registers while a kernel runs.
template <class Level>
class Generator {
 public:
  using Words = EightWords<Level>;
  using Reals = EightReals<Level>;

  RARESCORE_INLINE explicit Generator(const RandomStream::State& state)
      : a_(Words::load(state[0].data())),
        b_(Words::load(state[1].data())),
        c_(Words::load(state[2].data())),
        d_(Words::load(state[3].data())) {}

  RARESCORE_INLINE void save(RandomStream::State& state) const {
    a_.store(state[0].data());
    b_.store(state[1].data());
    c_.store(state[2].data());
    d_.store(state[3].data());
  }

  RARESCORE_INLINE Words next() {
    const Words result = rotate(a_ + d_, 23) + a_;
    const Words shifted = b_ << 17;
    c_ = c_ ^ a_;
    d_ = d_ ^ b_;
    b_ = b_ ^ c_;
    a_ = a_ ^ d_;
    c_ = c_ ^ shifted;
    d_ = rotate(d_, 45);
    return result;
  }

  // Setting the last bit keeps 0 out.
  RARESCORE_INLINE Reals uniform() {
    return ((next() >> 12) | (kOneBits | 1U)).template as<double>() - 1.0;
  }

 private:
  RARESCORE_INLINE static Words rotate(const Words& x, unsigned by) {
    return (x << by) | (x >> (64 - by));
  }

  Words a_, b_, c_, d_;
};

}  // namespace

RandomStream::RandomStream(std::uint64_t key) {
  for (auto& row : state_) {
    for (std::uint64_t& word : row) word = scramble(key += kGoldenRatio);
  }
}

// Each lane reads its probability's binary digits and keeps the one at which its own coin first
// shows heads. A word serves 512 lanes and settles half of those left, so about 12 words suffice.
void RandomStream::bernoulli(const double* probabilities, std::size_t count, LaneBits* bits) {
  vectorised([&](auto level) RARESCORE_KERNEL {
    using Words = EightWords<decltype(level)>;
    Generator<decltype(level)> generator(state_);
    for (std::size_t i = 0; i < count; ++i) {
      auto digits = static_cast<std::uint64_t>(std::min(probabilities[i], 1 - 0x1p-53) * 0x1p64);
      Words ones = Words::filled(0);
      Words open = Words::filled(~std::uint64_t{0});
      const auto read_digit = [&]() RARESCORE_KERNEL {
        const Words heads = generator.next() & open;
        ones = ones | (heads & (std::uint64_t{0} - (digits >> 63U)));
        open = open ^ heads;
        digits <<= 1U;
      };
      for (int digit = 0; digit < 12; ++digit) read_digit();
      while (open.any()) read_digit();
      ones.store(bits[i].word.data());
    }
    generator.save(state_);
  });
}

// Box and Muller's pairs, through the half angle so that the series converge quickly.
void RandomStream::normals(Block& block) {
  vectorised([&](auto level) RARESCORE_KERNEL {
    using Reals = EightReals<decltype(level)>;
    Generator<decltype(level)> generator(state_);
    for (Tile& tile : block.tile) {
      for (std::size_t lane = 0; lane < kTileLanes; lane += 2 * Reals::kLanes) {
        const Reals radius = (logarithm(generator.uniform()) * -2.0).sqrt();
        const Reals half_angle = (generator.uniform() - 0.5) * kPi;
        const Reals square = half_angle * half_angle;
        const Reals sine = alternating_series<17>(square) * half_angle;
        const Reals cosine = alternating_series<18>(square);
        (radius * (sine + sine) * cosine).store(&tile.lane[lane]);
        (radius * (cosine - sine) * (cosine + sine)).store(&tile.lane[lane + Reals::kLanes]);
      }
    }
    generator.save(state_);
  });
}

void RandomStream::uniforms(Block& block) {
  vectorised([&](auto level) RARESCORE_KERNEL {
    Generator<decltype(level)> generator(state_);
    for (std::size_t lane = 0; lane < kBlockLanes; lane += 8)
      generator.uniform().store(&block[lane]);
    generator.save(state_);
  });
}

void RandomStream::words(std::uint64_t* out, std::size_t count) {
  vectorised([&, out, count](auto level) RARESCORE_KERNEL {
    Generator<decltype(level)> generator(state_);
    for (std::size_t i = 0; i < count; i += 8) generator.next().store(out + i);
    generator.save(state_);
  });
}

// A uniform is at least 2^-52 from 0 and from 1, which keeps the rounded offset within its range.
void RandomStream::shuffle_targets(std::uint32_t size, std::vector<std::uint32_t>& targets) {
  const std::size_t count = targets.size();
  targets.resize((count + 15) / 16 * 16);
  vectorised([&, size, count](auto level) RARESCORE_KERNEL {
    using Reals = EightReals<decltype(level)>;
    Generator<decltype(level)> generator(state_);
    // Adding 1.5 x 2^52 rounds to a whole number, which then stands in the low bits.
    const auto target = [&](const Reals& step) RARESCORE_KERNEL {
      const Reals offset = generator.uniform() * (Reals::filled(size) - step) - 0.5;
      return (offset + 0x1.8p52 + step).template as<std::uint64_t>();
    };
    constexpr std::array<double, 8> kEvenSteps{0, 2, 4, 6, 8, 10, 12, 14};
    Reals step = Reals::load(kEvenSteps.data());
    std::uint32_t* const out = targets.data();
    for (std::size_t i = 0; i < count; i += 16, step = step + 16.0) {
      const auto even = target(step) & 0xffffffff;
      const auto odd = target(step + 1.0) & 0xffffffff;
      std::array<std::uint64_t, 8> pairs;
      (kLittleEndian ? even | (odd << 32) : odd | (even << 32)).store(pairs.data());
      std::memcpy(out + i, pairs.data(), sizeof pairs);
    }
    generator.save(state_);
  });
  targets.resize(count);
}

void RandomStream::refill() {
  unused_ = buffer_.size();
  vectorised([&](auto level) RARESCORE_KERNEL {
    Generator<decltype(level)> generator(state_);
    for (std::size_t i = 0; i < buffer_.size(); i += 16) {
      std::array<std::uint64_t, 8> words;
      generator.next().store(words.data());
      std::memcpy(&buffer_[i], words.data(), sizeof words);
    }
    generator.save(state_);
  });
}

}  // namespace rarescore
