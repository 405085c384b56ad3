#pragma once

#include <optional>
#include <vector>

namespace rarescore {

struct Weighted {
  double value;
  double weight;
};

// Going down from the largest value, the one at which the running weight first exceeds `limit`.
// Reorders the entries, and takes linear time.
std::optional<double> first_past_weight(std::vector<Weighted>& entries, double limit);

}  // namespace rarescore
