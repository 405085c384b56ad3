#pragma once

#include "numerics/pack.h"
#include "statistics/statistic.h"

namespace rarescore {

// Turns signed values so that larger is more extreme.
template <class Lanes>
RARESCORE_INLINE Lanes towards(Alternative alternative, const Lanes& values) {
  if (alternative == Alternative::kTwoSided) return values.abs();
  return values * (alternative == Alternative::kGreater ? 1.0 : -1.0);
}

}  // namespace rarescore
