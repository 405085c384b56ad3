#pragma once

#include <array>
#include <cstddef>
#include <numeric>
#include <vector>

namespace rarescore {

// Summed in four strands, so that no addition waits for the last. That order is the same on every
// processor, where a BLAS would choose one of its own.
inline double dot(const double* a, const double* b, std::size_t size) {
  std::array<double, 4> sums{};
  std::size_t i = 0;
  for (; i + 4 <= size; i += 4) {
    sums = {sums[0] + a[i] * b[i], sums[1] + a[i + 1] * b[i + 1], sums[2] + a[i + 2] * b[i + 2],
            sums[3] + a[i + 3] * b[i + 3]};
  }
  return std::inner_product(a + i, a + size, b + i, (sums[0] + sums[2]) + (sums[1] + sums[3]));
}

inline double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return dot(a.data(), b.data(), a.size());
}

}  // namespace rarescore
