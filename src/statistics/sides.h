#pragma once

#include <cmath>

#include "numerics/constants.h"
#include "numerics/normal.h"
#include "numerics/pack.h"
#include "statistics/forms.h"

namespace rarescore {

// Turns signed values so that larger is more extreme.
template <class Lanes>
RARESCORE_INLINE Lanes towards(Alternative alternative, const Lanes& values) {
  if (alternative == Alternative::kTwoSided) return values.abs();
  return values * (alternative == Alternative::kGreater ? 1.0 : -1.0);
}

inline double towards(Alternative alternative, double value) {
  if (alternative == Alternative::kTwoSided) return std::abs(value);
  return alternative == Alternative::kGreater ? value : -value;
}

inline double log_normal_p(Alternative alternative, double z) {
  return log_normal_tail(towards(alternative, z)) +
         (alternative == Alternative::kTwoSided ? kLogTwo : 0);
}

}  // namespace rarescore
