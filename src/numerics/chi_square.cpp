#include "numerics/chi_square.h"

#include <boost/math/special_functions/gamma.hpp>
#include <cmath>

namespace rarescore {
namespace {

using Quick = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

}  // namespace

double log_chi_square_tail(double x, double df) {
  if (x <= 0) return 0;
  const double a = df / 2;
  const double z = x / 2;
  const double p = boost::math::gamma_q(a, z, Quick());
  if (p > 1e-290) return std::log(p);
  // Legendre's continued fraction, which converges at once this far out.
  double fraction = 0;
  for (int n = 30; n > 0; --n) fraction = n * (a - n) / (z + 2 * n + 1 - a + fraction);
  return a * std::log(z) - z - boost::math::lgamma(a, Quick()) - std::log(z + 1 - a + fraction);
}

double chi_square_tail_quantile(double p, double df) {
  return 2 * boost::math::gamma_q_inv(df / 2, p, Quick());
}

}  // namespace rarescore
