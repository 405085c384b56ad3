#pragma once

#include <cmath>

namespace rarescore {

inline double log_normal_density(double z) { return -z * z / 2 - 0.9189385332046727; }

// log P(Z > z). Mills's series takes over before erfc() underflows.
inline double log_normal_tail(double z) {
  if (z < 35) return std::log(std::erfc(z / std::sqrt(2.0)) / 2);
  const double x = 1 / (z * z);
  return log_normal_density(z) - std::log(z) + std::log1p(x * (-1 + x * (3 + x * (-15 + x * 105))));
}

// The z with log P(Z > z) = log_p, for p up to one half. The tail's logarithm is concave, so
// Newton's method descends to the root from this start above it.
inline double normal_tail_quantile(double log_p) {
  double z = std::sqrt(-2 * log_p);
  for (int step = 0; step < 50; ++step) {
    const double tail = log_normal_tail(z);
    const double change = (tail - log_p) * std::exp(tail - log_normal_density(z));
    z += change;
    if (std::abs(change) < 1e-13 * (1 + z)) break;
  }
  return z;
}

}  // namespace rarescore
