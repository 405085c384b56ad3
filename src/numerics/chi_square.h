#pragma once

namespace rarescore {

// log P(X > x), for any positive degrees of freedom. It holds on where the tail underflows.
double log_chi_square_tail(double x, double df);

// The x with P(X > x) = p.
double chi_square_tail_quantile(double p, double df);

}  // namespace rarescore
