#include "numerics/vector_math.h"

#include <cmath>

#include "numerics/constants.h"
#include "numerics/normal.h"

namespace rarescore {
namespace {

// The Chebyshev series of a function between two limits.
template <class Function>
TailSeries fit_series(double low, double high, const Function& function) {
  TailSeries terms{};
  for (std::size_t node = 0; node < terms.size(); ++node) {
    const double angle = kPi * (node + 0.5) / terms.size();
    const double value = function(low + (high - low) * (1 + std::cos(angle)) / 2);
    for (std::size_t n = 0; n < terms.size(); ++n) {
      terms[n] += value * std::cos(n * angle) * (n == 0 ? 1 : 2) / terms.size();
    }
  }
  return terms;
}

}  // namespace

const TailSeries& tail_series() {
  static const TailSeries series = fit_series(kSeriesStart, 1.0 / 3, [](double t) {
    const double z = 1 / t - 3;
    return 2 * std::exp(log_normal_tail(z) + z * z / 2) / t;
  });
  return series;
}

const TailSeries& threshold_series() {
  static const TailSeries series = fit_series(
      kLeastRoot, kLargestRoot, [](double t) { return t - normal_tail_quantile(-t * t / 2); });
  return series;
}

}  // namespace rarescore
