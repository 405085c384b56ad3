#include "numerics/bivariate_normal.h"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>

#include "numerics/constants.h"
#include "numerics/normal.h"

namespace rarescore {

double normal_threshold(double chance) {
  const double z = normal_tail_quantile(std::log(std::max(std::min(chance, 1 - chance), 1e-300)));
  return chance < 0.5 ? z : -z;
}

// The chance's slope in the correlation is the joint density at the thresholds (Plackett 1954). It
// is integrated over the correlation's arcsine, in which it has no pole.
double joint_chance(double first, double second, double correlation) {
  const double a = normal_threshold(first);
  const double b = normal_threshold(second);
  const auto density = [&](double angle) {
    const double sine = std::sin(angle);
    return std::exp((a * b * sine - (a * a + b * b) / 2) / (1 - sine * sine));
  };
  const double half = std::asin(correlation) / 2;
  const auto scaled = [&](double x) { return half * density(half * (1 + x)); };
  const double integral = std::abs(correlation) < 0.6
                              ? boost::math::quadrature::gauss<double, 7>::integrate(scaled)
                              : boost::math::quadrature::gauss<double, 20>::integrate(scaled);
  return std::clamp(first * second + integral / (2 * kPi), std::max(first + second - 1, 0.0),
                    std::min(first, second));
}

}  // namespace rarescore
