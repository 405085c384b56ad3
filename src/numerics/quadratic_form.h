#pragma once

#include <optional>
#include <vector>

#include "numerics/spectrum.h"

namespace rarescore {

// The law of  sum_j (sqrt(value_j) z_j + sqrt(loading_j) b)^2 + common b^2,  for independent
// standard normal z, and b either another or a fixed number. With no loadings it is a mixture of
// chi-squares; with them, one spectrum serves every kernel of SKAT-O, and each of them given the
// burden score.
//
// Tails come from inverting the moment generating function along a contour through its saddlepoint,
// so their error is relative, about 1e-8, however small they are.
class QuadraticForm {
 public:
  // Eigenvalues up to `negligible` count as zero.
  QuadraticForm(const std::vector<Eigenpair>& terms, double negligible);

  bool has_terms() const { return !terms_.empty(); }
  double common() const { return common_; }
  QuadraticForm plus_common(double amount) const;
  QuadraticForm given(double b) const;

  double log_tail(double x) const { return tail(x).log_p; }
  double quantile(double log_p) const;

 private:
  struct Tail {
    double log_p;
    double hazard;  // the density over the tail probability
  };
  struct Cumulants {
    bool finite;
    double slope;
    double curvature;
  };

  Cumulants cumulants(double s) const;
  double saddlepoint(double x, bool upper) const;
  Tail tail(double x) const;
  Tail invert(double x, double saddle) const;

  std::vector<Eigenpair> terms_;
  double common_ = 0;
  std::optional<double> fixed_square_;
  double shift_ = 0;  // what a fixed b adds through `common`
};

}  // namespace rarescore
