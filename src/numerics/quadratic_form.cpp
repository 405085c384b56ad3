#include "numerics/quadratic_form.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>

#include "numerics/constants.h"
#include "numerics/pack.h"

namespace rarescore {
namespace {

using Complex = std::complex<double>;

constexpr std::size_t kNodes = 8;
using Nodes = std::array<Complex, kNodes>;

struct TermSums {
  Nodes log_determinant;  // the sum of log(1 - 2 s value)
  Nodes resolvent;        // the sum of loading / (1 - 2 s value)
};

// For s above the real axis, where each factor turns the determinant clockwise. Counting its
// crossings of that axis finds the logarithm's branch far more cheaply than a logarithm a factor.
TermSums sum_terms(const std::vector<Eigenpair>& terms, const Nodes& s) {
  using Numbers = std::array<double, kNodes>;
  Numbers s_re, s_im, re, im;
  Numbers log_size{}, sum_re{}, sum_im{};
  std::array<std::uint64_t, kNodes> crossings{};
  for (std::size_t n = 0; n < kNodes; ++n) {
    s_re[n] = -2 * s[n].real();
    s_im[n] = -2 * s[n].imag();
    re[n] = 1;
    im[n] = -0.0;
  }
  constexpr std::size_t kRun = 64;  // too few factors to overflow
  for (std::size_t first = 0; first < terms.size(); first += kRun) {
    vectorised([&](auto level) RARESCORE_KERNEL {
      using Reals = EightReals<decltype(level)>;
      Reals x = Reals::load(re.data());
      Reals y = Reals::load(im.data());
      Reals u = Reals::load(sum_re.data());
      Reals v = Reals::load(sum_im.data());
      auto crossed = EightWords<decltype(level)>::load(crossings.data());
      for (std::size_t j = first; j < std::min(first + kRun, terms.size()); ++j) {
        const Reals a = Reals::load(s_re.data()) * terms[j].value + 1.0;
        const Reals b = Reals::load(s_im.data()) * terms[j].value;
        const Reals next = x * b + y * a;
        crossed =
            crossed + ((next.template as<std::uint64_t>() ^ y.template as<std::uint64_t>()) >> 63);
        x = x * a - y * b;
        y = next;
        const Reals share = Reals::filled(terms[j].loading) / (a * a + b * b);
        u = u + share * a;
        v = v - share * b;
      }
      x.store(re.data());
      y.store(im.data());
      u.store(sum_re.data());
      v.store(sum_im.data());
      crossed.store(crossings.data());
    });
    for (std::size_t n = 0; n < kNodes; ++n) {
      const double size = std::sqrt(re[n] * re[n] + im[n] * im[n]);
      log_size[n] += std::log(size);
      re[n] /= size;
      im[n] /= size;
    }
  }
  TermSums sums;
  for (std::size_t n = 0; n < kNodes; ++n) {
    const std::uint64_t turns = (crossings[n] + 1) / 2;
    sums.log_determinant[n] = {log_size[n], std::atan2(im[n], re[n]) - 2 * kPi * turns};
    sums.resolvent[n] = {sum_re[n], sum_im[n]};
  }
  return sums;
}

// std::log() takes pains over the last digit near |z| = 1, at many times the cost.
Complex logarithm(Complex z) { return {std::log(std::norm(z)) / 2, std::arg(z)}; }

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
  double peak = 0;
  double density = 0;
  double probability = 0;
  bool ended = false;
  for (std::size_t first = 0; first < 120 && !ended; first += kNodes) {
    Nodes s;
    Nodes direction;
    for (std::size_t n = 0; n < kNodes; ++n) {
      const double growth = std::exp((first + n) * kStep);
      const double sinh = (growth - 1 / growth) / 2;
      const double cosh = growth - sinh;
      s[n] = {saddle + width * kBend * (cosh - 1), width * sinh};
      direction[n] = {width * kBend * sinh, width * cosh};
    }
    const TermSums sums = sum_terms(terms_, s);
    for (std::size_t n = 0; n < kNodes && !ended; ++n) {
      const Complex g = s[n] * (common_ + sums.resolvent[n]);
      const Complex mixed = fixed_square_ ? *fixed_square_ * g : -0.5 * logarithm(1.0 - 2.0 * g);
      const Complex exponent = mixed - 0.5 * sums.log_determinant[n] - s[n] * x;
      if (first + n == 0) peak = exponent.real();
      const Complex term = std::exp(exponent - peak) * direction[n] * (first + n == 0 ? 0.5 : 1.0);
      const Complex over_s = term * std::conj(s[n]) / std::norm(s[n]);
      density += term.imag();
      probability += over_s.imag();
      ended = std::norm(over_s) < 1e-18 * probability * probability;
    }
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
