#pragma once

#include <functional>

namespace rarescore {

// The integral of f from a to b, bisecting until each piece's error is below `tolerance`.
double integrate(const std::function<double(double)>& f, double a, double b, double tolerance);

}  // namespace rarescore
