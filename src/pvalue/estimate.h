#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

namespace rarescore {

constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();

// Kept as a logarithm and ratios, so that nothing underflows.
struct PValue {
  double log_p = kUnknown;
  double mid_ratio = 1;       // the mid-p-value over the p-value
  double relative_error = 0;  // the Monte Carlo standard error over the p-value
  double log_map = kUnknown;  // the minimum achievable p-value
  double draws = 0;
};

// The p-value of a test, and of each of its components.
struct Estimate {
  PValue test;
  std::vector<PValue> components;

  // The component with the smallest p-value: the first, where they tie.
  std::size_t best() const {
    std::size_t found = 0;
    for (std::size_t c = 1; c < components.size(); ++c) {
      if (components[c].log_p < components[found].log_p - 1e-9) found = c;
    }
    return found;
  }
};

inline Estimate single_estimate(const PValue& p) { return {p, {p}}; }

}  // namespace rarescore
