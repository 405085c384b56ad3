#include "numerics/quadratic_form.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>

#include "numerics/normal.h"

namespace rarescore {
namespace {

using Complex = std::complex<double>;

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// The logarithm of a product of factors from the lower half plane, on the branch that is continuous
// in them. It counts crossings of the real axis, which is far cheaper than a logarithm a factor.
class LogProduct {
 public:
  void multiply(double re, double im) {
    const double next_im = re_ * im + im_ * re;
    re_ = re_ * re - im_ * im;
    half_turns_ += static_cast<int>((next_im > 0) != (im_ > 0));
    im_ = next_im;
    if (++factors_ % 64 == 0) {
      const double size = std::abs(re_) + std::abs(im_);
      log_size_ += std::log(size);
      re_ /= size;
      im_ /= size;
    }
  }

  Complex value() const {
    const int turns = (half_turns_ + 1) / 2;
    const double angle = std::atan2(im_ > 0 ? im_ : -std::abs(im_), re_);
    return {log_size_ + std::log(re_ * re_ + im_ * im_) / 2, angle - 2 * kPi * turns};
  }

 private:
  double re_ = 1;
  double im_ = 0;
  double log_size_ = 0;
  int half_turns_ = 0;
  int factors_ = 0;
};

}  // namespace

QuadraticForm::QuadraticForm(const std::vector<Eigenpair>& terms, double negligible) {
  for (const Eigenpair& term : terms) {
    if (term.value > negligible) {
      terms_.push_back(term);
    } else {
      common_ += term.loading;
    }
  }
}

QuadraticForm QuadraticForm::plus_common(double amount) const {
  QuadraticForm form = *this;
  form.common_ += amount;
  return form;
}

QuadraticForm QuadraticForm::given(double b) const {
  QuadraticForm form = *this;
  form.fixed_square_ = b * b;
  form.shift_ = common_ * b * b;
  form.common_ = 0;
  return form;
}

// With t = 1 / (1 - 2 s value) and g = s (common + sum loading t), the cumulant function is
// sum log(t) / 2, plus b^2 g for a fixed b or -log(1 - 2 g) / 2 for a random one.
QuadraticForm::Cumulants QuadraticForm::cumulants(double s) const {
  Cumulants k{true, 0, 0};
  double g = s * common_;
  double g1 = common_;
  double g2 = 0;
  for (const Eigenpair& term : terms_) {
    const double t = 1 / (1 - 2 * s * term.value);
    k.finite = k.finite && t > 0 && t < kInfinity;
    k.slope += term.value * t;
    k.curvature += 2 * (term.value * t) * (term.value * t);
    g += s * term.loading * t;
    g1 += term.loading * t * t;
    g2 += 4 * term.loading * term.value * t * t * t;
  }
  if (fixed_square_) {
    return {k.finite, k.slope + *fixed_square_ * g1, k.curvature + *fixed_square_ * g2};
  }
  const double rest = 1 - 2 * g;
  return {k.finite && rest > 0, k.slope + g1 / rest,
          k.curvature + g2 / rest + 2 * (g1 / rest) * (g1 / rest)};
}

// Minimises K(s) - s x - log|s| on one side of zero. The contour needs it only roughly.
double QuadraticForm::saddlepoint(double x, bool upper) const {
  double low = upper ? 0 : -kInfinity;
  double high = upper ? kInfinity : 0;
  double s = (upper ? 0.5 : -0.5) / std::sqrt(cumulants(0).curvature);
  double usable = s;
  for (int step = 0; step < 500; ++step) {
    const Cumulants k = cumulants(s);
    const double slope = k.slope - x - 1 / s;
    const double curvature = k.curvature + 1 / (s * s);
    if (k.finite) usable = s;
    if (k.finite && slope * slope < 1e-3 * curvature) break;
    (k.finite && slope < 0 ? low : high) = s;
    const double newton = s - slope / curvature;
    s = k.finite && newton > low && newton < high ? newton : (low + high) / 2;
  }
  return usable;
}

QuadraticForm::Tail QuadraticForm::tail(double x) const {
  x -= shift_;
  const double mean = cumulants(0).slope;
  if (x <= 1e-40 * mean) return {0, 0};
  if (mean == 0) return {-kInfinity, 0};
  return invert(x, saddlepoint(x, x >= mean));
}

// The trapezoid rule on a hyperbola that leaves the saddlepoint upwards and bends to the right,
// where the integrand dies doubly exponentially. A saddlepoint left of zero gives minus the lower
// tail.
QuadraticForm::Tail QuadraticForm::invert(double x, double saddle) const {
  constexpr double kStep = 0.125;
  constexpr double kBend = 0.5;
  const double width = 1 / std::sqrt(cumulants(saddle).curvature + 1 / (saddle * saddle));
  const auto exponent = [&](Complex s) {
    LogProduct determinant;
    Complex resolvent = common_;
    for (const Eigenpair& term : terms_) {
      const double re = 1 - 2 * s.real() * term.value;
      const double im = -2 * s.imag() * term.value;
      determinant.multiply(re, im);
      resolvent += term.loading / (re * re + im * im) * Complex(re, -im);
    }
    const Complex g = s * resolvent;
    const Complex mixed = fixed_square_ ? *fixed_square_ * g : -0.5 * std::log(1.0 - 2.0 * g);
    return mixed - 0.5 * determinant.value() - s * x;
  };

  const double peak = exponent(saddle).real();
  double density = width / 2;
  double probability = density / saddle;
  for (int node = 1; node < 120; ++node) {
    const double sinh = std::sinh(node * kStep);
    const double cosh = std::sqrt(1 + sinh * sinh);
    const Complex s(saddle + width * kBend * (cosh - 1), width * sinh);
    const Complex term = std::exp(exponent(s) - peak) * Complex(width * kBend * sinh, width * cosh);
    density += term.imag();
    probability += (term / s).imag();
    if (std::norm(term / s) < 1e-18 * probability * probability) break;
  }

  if (saddle > 0) return {peak + std::log(probability * kStep / kPi), density / probability};
  const double scale = std::exp(peak) * kStep / kPi;
  return {std::log1p(probability * scale), density * scale / (1 + probability * scale)};
}

double QuadraticForm::quantile(double log_p) const {
  const Cumulants k = cumulants(0);
  double low = shift_;
  double high = kInfinity;
  double x = shift_ + k.slope - std::min(log_p + 1, 0.0) * std::sqrt(k.curvature);
  for (int step = 0; step < 200; ++step) {
    const Tail at = tail(x);
    const double excess = at.log_p - log_p;
    const double newton = x + excess / at.hazard;
    if (std::abs(excess) < 1e-5 * std::min(-log_p, 1.0)) return newton;
    (excess > 0 ? low : high) = x;
    x = newton > low && newton < high ? newton : std::min((low + high) / 2, 2 * x);
  }
  return x;
}

}  // namespace rarescore
