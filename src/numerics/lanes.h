#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace rarescore {

// Draws are made a block at a time, one draw a lane, and scored a tile at a time so that the scores
// stay in cache. These widths are logical: no result depends on the processor's own.
constexpr std::size_t kTileLanes = 64;
constexpr std::size_t kBlockTiles = 8;
constexpr std::size_t kBlockLanes = kTileLanes * kBlockTiles;

// One number for each draw of a tile.
struct alignas(64) Tile {
  std::array<double, kTileLanes> lane;
};

// One number for each draw of a block.
struct Block {
  std::array<Tile, kBlockTiles> tile;

  static Block filled(double value) {
    Block block;
    for (Tile& part : block.tile) part.lane.fill(value);
    return block;
  }

  Block& operator*=(const Block& other) {
    for (std::size_t t = 0; t < kBlockTiles; ++t) {
      const Tile factors = other.tile[t];
      for (std::size_t lane = 0; lane < kTileLanes; ++lane)
        tile[t].lane[lane] *= factors.lane[lane];
    }
    return *this;
  }

  double& operator[](std::size_t lane) { return tile[lane / kTileLanes].lane[lane % kTileLanes]; }
  double operator[](std::size_t lane) const {
    return tile[lane / kTileLanes].lane[lane % kTileLanes];
  }
};

inline std::size_t count_bits(std::uint64_t word) { return __builtin_popcountll(word); }

// Calls visit(position) for each set bit, lowest first.
template <class Visit>
void for_each_bit(std::uint64_t word, const Visit& visit) {
  for (; word != 0; word &= word - 1) visit(static_cast<std::size_t>(__builtin_ctzll(word)));
}

// One bit for each draw of a block, one word a tile.
struct alignas(64) LaneBits {
  std::array<std::uint64_t, kBlockTiles> word{};

  static LaneBits all() {
    LaneBits bits;
    bits.word.fill(~std::uint64_t{0});
    return bits;
  }

  bool operator[](std::size_t lane) const {
    return ((word[lane / kTileLanes] >> (lane % kTileLanes)) & 1U) != 0;
  }

  void set(std::size_t lane, bool value) {
    std::uint64_t& target = word[lane / kTileLanes];
    const std::size_t shift = lane % kTileLanes;
    target = (target & ~(std::uint64_t{1} << shift)) | (static_cast<std::uint64_t>(value) << shift);
  }

  std::size_t count() const {
    std::size_t total = 0;
    for (const std::uint64_t bits : word) total += count_bits(bits);
    return total;
  }

  // Takes the bits of `other` in the lanes of `where`.
  void take(const LaneBits& other, const LaneBits& where) {
    for (std::size_t t = 0; t < kBlockTiles; ++t) {
      word[t] ^= (word[t] ^ other.word[t]) & where.word[t];
    }
  }

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t t = 0; t < kBlockTiles; ++t) {
      for_each_bit(word[t], [&](std::size_t bit) { visit(t * kTileLanes + bit); });
    }
  }

  // The lowest `most` of the set bits.
  LaneBits first(std::size_t most) const {
    if (most >= kBlockLanes) return *this;
    LaneBits bits;
    std::size_t seen = 0;
    for_each([&](std::size_t lane) { bits.set(lane, seen++ < most); });
    return bits;
  }
};

inline LaneBits operator&(const LaneBits& a, const LaneBits& b) {
  LaneBits bits;
  for (std::size_t t = 0; t < kBlockTiles; ++t) bits.word[t] = a.word[t] & b.word[t];
  return bits;
}

inline LaneBits operator|(const LaneBits& a, const LaneBits& b) {
  LaneBits bits;
  for (std::size_t t = 0; t < kBlockTiles; ++t) bits.word[t] = a.word[t] | b.word[t];
  return bits;
}

inline LaneBits operator^(const LaneBits& a, const LaneBits& b) {
  LaneBits bits;
  for (std::size_t t = 0; t < kBlockTiles; ++t) bits.word[t] = a.word[t] ^ b.word[t];
  return bits;
}

inline LaneBits operator~(const LaneBits& a) { return a ^ LaneBits::all(); }

}  // namespace rarescore
