#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

namespace rarescore {

// Summed from first to last, where a BLAS would choose an order of its own.
inline double dot(const double* a, const double* b, std::size_t size) {
  return std::inner_product(a, a + size, b, 0.0);
}

inline double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return dot(a.data(), b.data(), a.size());
}

}  // namespace rarescore
