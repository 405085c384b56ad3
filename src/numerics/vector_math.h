#pragma once

// Elementary functions of packs. The C library's are not vectorised, and differ between systems.

#include <array>
#include <cstddef>
#include <cstdint>

#include "numerics/constants.h"
#include "numerics/pack.h"

namespace rarescore {

constexpr std::uint64_t kOneBits = 0x3ff0000000000000;

// `value` where a > b, and 0 elsewhere.
template <class Reals>
RARESCORE_INLINE Reals if_greater(const Reals& a, const Reals& b, const Reals& value) {
  Reals result = Reals::filled(0);
  result.add_where(a.greater(b), 0, value);
  return result;
}

template <class Reals>
RARESCORE_INLINE Reals at_most(const Reals& x, double limit) {
  return (x * -1.0).max(Reals::filled(-limit)) * -1.0;
}

// log(x) to 1e-13 for positive normal x: x = 2^e f with f near 1, and log f = 2 atanh((f-1)/(f+1)).
template <class Reals>
RARESCORE_INLINE Reals logarithm(const Reals& x) {
  constexpr std::uint64_t kRootHalfBits = 0x3fe6a09e667f3bcd;
  const auto shifted = x.template as<std::uint64_t>() + (kOneBits - kRootHalfBits);
  const Reals exponent =
      ((shifted >> 52) | 0x4330000000000000).template as<double>() - (0x1p52 + 1023);
  const Reals fraction = ((shifted & 0x000fffffffffffff) + kRootHalfBits).template as<double>();
  const Reals ratio = (fraction - 1.0) / (fraction + 1.0);
  const Reals square = ratio * ratio;
  Reals series = Reals::filled(2.0 / 15);
  RARESCORE_UNROLL
  for (int odd = 13; odd > 0; odd -= 2) series = series * square + 2.0 / odd;
  return exponent * kLogTwo + series * ratio;
}

// The Taylor series of cos(x), from Last = 18, or of sin(x) / x, from Last = 17, in x^2.
template <int Last, class Reals>
RARESCORE_INLINE Reals alternating_series(const Reals& square) {
  Reals series = Reals::filled(1);
  RARESCORE_UNROLL
  for (int n = Last; n > 1; n -= 2) series = series * (square * (-1.0 / (n * (n - 1)))) + 1.0;
  return series;
}

// exp(x) to 1e-13 for |x| < 700. Adding 1.5 x 2^52 rounds to a whole number, held in the low bits.
template <class Reals>
RARESCORE_INLINE Reals exponential(const Reals& x) {
  const Reals rounded = x * 1.4426950408889634 + 0x1.8p52;
  const Reals rest = x - (rounded - 0x1.8p52) * kLogTwo;
  Reals series = Reals::filled(1);
  RARESCORE_UNROLL
  for (int n = 12; n > 0; --n) series = series * (rest * (1.0 / n)) + 1.0;
  return series * ((rounded.template as<std::uint64_t>() << 52) + kOneBits).template as<double>();
}

// The two-sided normal p-value is exp(-z^2 / 2) times a smooth function of 1 / (3 + |z|), which
// this Chebyshev series gives to 1e-12 up to kLargestZ. Beyond that it would underflow, and only
// goes on falling, so that draws keep their order.
constexpr double kLargestZ = 37;
constexpr double kSeriesStart = 1 / (3 + kLargestZ);
using TailSeries = std::array<double, 20>;
const TailSeries& tail_series();

template <class Reals>
RARESCORE_INLINE Reals two_sided_p(const Reals& z, const TailSeries& series) {
  const Reals size = at_most(z.abs(), kLargestZ);
  const Reals t = Reals::filled(1) / (size + 3.0);
  const Reals twice = (t - kSeriesStart) * (4 / (1.0 / 3 - kSeriesStart)) - 2.0;
  Reals last = Reals::filled(0);
  Reals before = Reals::filled(0);
  RARESCORE_UNROLL
  for (std::size_t n = series.size() - 1; n > 0; --n) {
    const Reals next = twice * last + (Reals::filled(series[n]) - before);
    before = last;
    last = next;
  }
  return (twice * last * 0.5 - before + series[0]) * t * exponential(size * size * -0.5) /
         (at_most(z.abs(), 1e8) - size + 1.0);
}

}  // namespace rarescore
