#include "numerics/quadrature.h"

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <vector>

namespace rarescore {

// Boost's own bisection wants a relative error, and would spend its time on negligible pieces.
double integrate(const std::function<double(double)>& f, double a, double b, double tolerance) {
  using Rule = boost::math::quadrature::gauss_kronrod<double, 15>;
  struct Piece {
    double middle;
    double radius;
  };
  std::vector<Piece> pieces{{(a + b) / 2, (b - a) / 2}};
  double total = 0;
  while (!pieces.empty()) {
    const Piece piece = pieces.back();
    pieces.pop_back();
    const auto scaled = [&](double x) { return piece.radius * f(piece.middle + piece.radius * x); };
    double error = 0;
    const double value = Rule::integrate(scaled, -1.0, 1.0, 0, 0.0, &error);
    if (error > tolerance && piece.radius > 1e-5 * (b - a)) {
      pieces.push_back({piece.middle - piece.radius / 2, piece.radius / 2});
      pieces.push_back({piece.middle + piece.radius / 2, piece.radius / 2});
    } else {
      total += value;
    }
  }
  return total;
}

}  // namespace rarescore
