#pragma once

#include <cstdint>
#include <cstring>

namespace rarescore {

constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;

// The output function of SplitMix64 (Steele, Lea and Flood 2014).
inline std::uint64_t scramble(std::uint64_t x) {
  x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27U)) * 0x94d049bb133111eb;
  return x ^ (x >> 31U);
}

inline std::uint64_t combine(std::uint64_t key, std::uint64_t value) {
  return scramble(key + scramble(value + kGoldenRatio));
}

inline std::uint64_t bits_of(double value) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return bits;
}

}  // namespace rarescore
