#pragma once

namespace rarescore {

// The z with P(Z > z) = chance, for any chance between 0 and 1.
double normal_threshold(double chance);

// The chance of two events, each of which is a standard normal's passing its threshold, where the
// normals have this correlation.
double joint_chance(double first, double second, double correlation);

}  // namespace rarescore
