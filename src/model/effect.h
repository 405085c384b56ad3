#pragma once

#include <limits>
#include <vector>

#include "model/scores.h"

namespace rarescore {

struct Effect {
  double beta = std::numeric_limits<double>::quiet_NaN();
  double error = std::numeric_limits<double>::quiet_NaN();
};

// The effect of one unit of burden, with the weights scaled to a largest of 1. It is the
// least-squares slope for a linear model, Firth's estimate for cases, counts and events, and
// otherwise one Newton step from the null.
Effect burden_effect(const Scores& scores, std::vector<double> weights);

}  // namespace rarescore
