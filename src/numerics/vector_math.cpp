#include "numerics/vector_math.h"

#include <cmath>

#include "numerics/constants.h"
#include "numerics/normal.h"

namespace rarescore {

const TailSeries& tail_series() {
  static const TailSeries series = [] {
    TailSeries terms{};
    for (std::size_t node = 0; node < terms.size(); ++node) {
      const double angle = kPi * (node + 0.5) / terms.size();
      const double t = kSeriesStart + (1.0 / 3 - kSeriesStart) * (1 + std::cos(angle)) / 2;
      const double z = 1 / t - 3;
      const double smooth = 2 * std::exp(log_normal_tail(z) + z * z / 2) / t;
      for (std::size_t n = 0; n < terms.size(); ++n) {
        terms[n] += smooth * std::cos(n * angle) * (n == 0 ? 1 : 2) / terms.size();
      }
    }
    return terms;
  }();
  return series;
}

}  // namespace rarescore
