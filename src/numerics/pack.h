#pragma once

// A kernel is written once, over packs of lanes, and compiled for every vector level:
//
//   vectorised([&](auto level) RARESCORE_KERNEL {
//     using Lanes = Strip<decltype(level)>;
//     ...
//   });
//
// All levels give the same bits, because no kernel fuses a multiplication with an addition or lets
// the vector width decide the order of a sum.

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "numerics/instructions.h"
#include "numerics/vector_level.h"

#define RARESCORE_KERNEL __attribute__((always_inline))
#define RARESCORE_INLINE __attribute__((always_inline)) inline
#define RARESCORE_UNROLL _Pragma("GCC unroll 32")

#ifdef __clang__
#pragma clang fp contract(off)
#define RARESCORE_UNFUSED __attribute__((flatten))
#else
#define RARESCORE_UNFUSED __attribute__((flatten, optimize("fp-contract=off")))
#endif

namespace rarescore {

template <class Level, class Number, std::size_t Lanes>
struct Pack {
  using Vector = std::conditional_t<std::is_same_v<Number, double>, typename Level::Real,
                                    typename Level::Word>;
  static constexpr std::size_t kLanes = Lanes;
  static constexpr std::size_t kVectors = Lanes / Level::kWidth;

  Vector part[kVectors];  // NOLINT(modernize-avoid-c-arrays): kept in registers only as an array

  RARESCORE_INLINE static Pack filled(Number value) {
    Vector vector;
    Level::fill(vector, value);
    Pack pack;
    RARESCORE_UNROLL
    for (std::size_t i = 0; i < kVectors; ++i) pack.part[i] = vector;
    return pack;
  }

  RARESCORE_INLINE static Pack load(const Number* from) {
    Pack pack;
    RARESCORE_UNROLL
    for (std::size_t i = 0; i < kVectors; ++i) {
      Vector vector;
      std::memcpy(&vector, from + i * Level::kWidth, sizeof vector);
      pack.part[i] = vector;
    }
    return pack;
  }

  RARESCORE_INLINE void store(Number* to) const {
    RARESCORE_UNROLL
    for (std::size_t i = 0; i < kVectors; ++i) {
      const Vector vector = part[i];
      std::memcpy(to + i * Level::kWidth, &vector, sizeof vector);
    }
  }

  // The same bits, read as another type.
  template <class Other>
  RARESCORE_INLINE Pack<Level, Other, Lanes> as() const {
    Pack<Level, Other, Lanes> pack;
    RARESCORE_UNROLL
    for (std::size_t i = 0; i < kVectors; ++i) {
      pack.part[i] = reinterpret_cast<typename decltype(pack)::Vector>(part[i]);
    }
    return pack;
  }

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is an operator
#define RARESCORE_PACK_OPERATOR(op)                                                     \
  RARESCORE_INLINE Pack operator op(const Pack& other) const {                          \
    Pack pack;                                                                          \
    RARESCORE_UNROLL                                                                    \
    for (std::size_t i = 0; i < kVectors; ++i) pack.part[i] = part[i] op other.part[i]; \
    return pack;                                                                        \
  }                                                                                     \
  RARESCORE_INLINE Pack operator op(Number other) const { return *this op filled(other); }
  // NOLINTEND(bugprone-macro-parentheses)
  RARESCORE_PACK_OPERATOR(+)
  RARESCORE_PACK_OPERATOR(-)
  RARESCORE_PACK_OPERATOR(*)
  RARESCORE_PACK_OPERATOR(/)
  RARESCORE_PACK_OPERATOR(&)
  RARESCORE_PACK_OPERATOR(|)
  RARESCORE_PACK_OPERATOR(^)
#undef RARESCORE_PACK_OPERATOR

  RARESCORE_INLINE Pack operator<<(unsigned by) const {
    Pack pack;
    RARESCORE_UNROLL
    for (std::size_t i = 0; i < kVectors; ++i) pack.part[i] = part[i] << by;
    return pack;
  }

  RARESCORE_INLINE Pack operator>>(unsigned by) const {
    Pack pack;
    RARESCORE_UNROLL
    for (std::size_t i = 0; i < kVectors; ++i) pack.part[i] = part[i] >> by;
    return pack;
  }

  // Adds `value` in the lanes whose bit is set, counting from bit `first`.
  RARESCORE_INLINE void add_where(const std::uint64_t& bits, std::size_t first, const Pack& value) {
    RARESCORE_UNROLL
    for (std::size_t i = 0; i < kVectors; ++i) {
      Level::add_where(part[i], bits, first + i * Level::kWidth, value.part[i]);
    }
  }

  RARESCORE_INLINE Pack max(const Pack& other) const {
    Pack pack = *this;
    RARESCORE_UNROLL
    for (std::size_t i = 0; i < kVectors; ++i) Level::raise_to(pack.part[i], other.part[i]);
    return pack;
  }

  RARESCORE_INLINE Pack abs() const {
    return (as<std::uint64_t>() & (~std::uint64_t{0} >> 1U)).template as<double>();
  }

  RARESCORE_INLINE Pack sqrt() const {
    Pack pack = *this;
    RARESCORE_UNROLL
    for (std::size_t i = 0; i < kVectors; ++i) Level::take_root(pack.part[i]);
    return pack;
  }

  // One bit for each lane that exceeds its partner.
  RARESCORE_INLINE std::uint64_t greater(const Pack& other) const {
    std::uint64_t bits = 0;
    RARESCORE_UNROLL
    for (std::size_t i = 0; i < kVectors; ++i) {
      bits |= Level::greater(part[i], other.part[i]) << (i * Level::kWidth);
    }
    return bits;
  }

  RARESCORE_INLINE bool any() const {
    Vector merged = part[0];
    RARESCORE_UNROLL
    for (std::size_t i = 1; i < kVectors; ++i) merged |= part[i];
    return Level::any(merged);
  }

  RARESCORE_INLINE Number sum() const {
    Number total = 0;
    RARESCORE_UNROLL
    for (std::size_t i = 0; i < Lanes; ++i) total += part[i / Level::kWidth][i % Level::kWidth];
    return total;
  }
};

// Eight lanes at every level: for random streams, and for sums across lanes.
template <class Level>
using EightReals = Pack<Level, double, 8>;
template <class Level>
using EightWords = Pack<Level, std::uint64_t, 8>;

// As many lanes of a tile as `Registers` registers hold. Eight hide the latency of an addition.
template <class Level, std::size_t Registers = 8>
using Strip = Pack<Level, double, Registers * Level::kWidth>;

template <class Kernel>
RARESCORE_UNFUSED void run_portable(const Kernel& kernel) {
  kernel(Portable{});
}

#ifdef RARESCORE_X86_VECTORS
template <class Kernel>
RARESCORE_AVX2 RARESCORE_UNFUSED void run_avx2(const Kernel& kernel) {
  kernel(Avx2{});
}

template <class Kernel>
RARESCORE_AVX512 RARESCORE_UNFUSED void run_avx512(const Kernel& kernel) {
  kernel(Avx512{});
}
#endif

template <class Kernel>
void vectorised(const Kernel& kernel) {
#ifdef RARESCORE_X86_VECTORS
  const VectorLevel level = vector_level();
  if (level == VectorLevel::kAvx512) return run_avx512(kernel);
  if (level == VectorLevel::kAvx2) return run_avx2(kernel);
#endif
  run_portable(kernel);
}

}  // namespace rarescore
