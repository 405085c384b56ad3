#pragma once

// The few operations that the compilers' vector types lack, once for each vector level. Vectors go
// by reference because the convention for passing them by value differs between levels.

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "numerics/vector_level.h"

#ifdef RARESCORE_X86_VECTORS
#include <immintrin.h>
#define RARESCORE_AVX2 __attribute__((target("avx2,popcnt")))
#define RARESCORE_AVX512 __attribute__((target("avx512f,avx512dq,popcnt")))
#endif

namespace rarescore {

// Row `bits` holds all ones in the lanes whose bit is set.
template <std::size_t Width>
struct LaneMasks {
  alignas(64) std::array<std::array<std::uint64_t, Width>, (1U << Width)> row{};

  constexpr LaneMasks() {
    for (std::size_t bits = 0; bits < row.size(); ++bits) {
      for (std::size_t lane = 0; lane < Width; ++lane) {
        row[bits][lane] = std::uint64_t{0} - ((bits >> lane) & 1U);
      }
    }
  }
};

struct Portable {
  static constexpr std::size_t kWidth = 2;
  using Real = double __attribute__((vector_size(16)));
  using Word = std::uint64_t __attribute__((vector_size(16)));
  static constexpr LaneMasks<kWidth> kMasks{};

  static void fill(Real& a, double value) { a = Real{value, value}; }
  static void fill(Word& a, std::uint64_t value) { a = Word{value, value}; }
  static void add_where(Real& sum, const std::uint64_t& bits, std::size_t first,
                        const Real& value) {
    Word mask;
    std::memcpy(&mask, kMasks.row[(bits >> first) & 3U].data(), sizeof mask);
    sum += reinterpret_cast<Real>(reinterpret_cast<Word>(value) & mask);
  }
  static void raise_to(Real& a, const Real& b) { a = a > b ? a : b; }
  static void take_root(Real& a) { a = Real{std::sqrt(a[0]), std::sqrt(a[1])}; }
  static std::uint64_t greater(const Real& a, const Real& b) {
    return (a[0] > b[0] ? 1U : 0U) | (a[1] > b[1] ? 2U : 0U);
  }
  static bool any(const Word& a) { return (a[0] | a[1]) != 0; }
};

#ifdef RARESCORE_X86_VECTORS

struct Avx2 {
  static constexpr std::size_t kWidth = 4;
  using Real = double __attribute__((vector_size(32)));
  using Word = std::uint64_t __attribute__((vector_size(32)));
  static constexpr LaneMasks<kWidth> kMasks{};

  RARESCORE_AVX2 static void fill(Real& a, double value) { a = _mm256_set1_pd(value); }
  RARESCORE_AVX2 static void fill(Word& a, std::uint64_t value) {
    a = reinterpret_cast<Word>(_mm256_set1_epi64x(static_cast<std::int64_t>(value)));
  }
  RARESCORE_AVX2 static void add_where(Real& sum, const std::uint64_t& bits, std::size_t first,
                                       const Real& value) {
    Real mask;
    std::memcpy(&mask, kMasks.row[(bits >> first) & 15U].data(), sizeof mask);
    sum += _mm256_and_pd(value, mask);
  }
  RARESCORE_AVX2 static void raise_to(Real& a, const Real& b) { a = _mm256_max_pd(a, b); }
  RARESCORE_AVX2 static void take_root(Real& a) { a = _mm256_sqrt_pd(a); }
  RARESCORE_AVX2 static std::uint64_t greater(const Real& a, const Real& b) {
    return _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_GT_OQ));
  }
  RARESCORE_AVX2 static bool any(const Word& a) {
    return _mm256_testz_si256(reinterpret_cast<__m256i>(a), reinterpret_cast<__m256i>(a)) == 0;
  }
};

// The all-lanes masks avoid intrinsics for which GCC 12 reports an uninitialised variable.
struct Avx512 {
  static constexpr std::size_t kWidth = 8;
  using Real = double __attribute__((vector_size(64)));
  using Word = std::uint64_t __attribute__((vector_size(64)));

  RARESCORE_AVX512 static void fill(Real& a, double value) { a = _mm512_set1_pd(value); }
  RARESCORE_AVX512 static void fill(Word& a, std::uint64_t value) {
    a = reinterpret_cast<Word>(_mm512_set1_epi64(static_cast<std::int64_t>(value)));
  }
  RARESCORE_AVX512 static void add_where(Real& sum, const std::uint64_t& bits, std::size_t first,
                                         const Real& value) {
    // A mask loads from memory in one instruction, and from a shifted word in three.
    const __mmask8 mask = reinterpret_cast<const unsigned char*>(&bits)[first / 8];
    sum = _mm512_mask_add_pd(sum, mask, sum, value);
  }
  RARESCORE_AVX512 static void raise_to(Real& a, const Real& b) {
    a = _mm512_maskz_max_pd(0xff, a, b);
  }
  RARESCORE_AVX512 static void take_root(Real& a) { a = _mm512_maskz_sqrt_pd(0xff, a); }
  RARESCORE_AVX512 static std::uint64_t greater(const Real& a, const Real& b) {
    return _mm512_cmp_pd_mask(a, b, _CMP_GT_OQ);
  }
  RARESCORE_AVX512 static bool any(const Word& a) {
    return _mm512_test_epi64_mask(reinterpret_cast<__m512i>(a), reinterpret_cast<__m512i>(a)) != 0;
  }
};

#endif

}  // namespace rarescore
