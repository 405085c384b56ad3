#pragma once

// The standard normal's tail and its inverse, interpolated in tables. They are for draws, where a
// few operations each matter more than the last digits: chances are right to about 1 in 1,000.

#include "numerics/lanes.h"

namespace rarescore {

// Replaces each chance by the z that a standard normal passes with that chance.
void chances_to_thresholds(Tile& tile);

// The reverse. The chances stay above 0 and below 1.
void thresholds_to_chances(Tile& tile);

}  // namespace rarescore
