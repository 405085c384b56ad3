#pragma once

#include <limits>

namespace rarescore {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kPi = 3.141592653589793;
constexpr double kLogTwo = 0.6931471805599453;

}  // namespace rarescore
