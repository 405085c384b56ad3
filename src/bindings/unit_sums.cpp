// Sums over the variants of each unit of a chunk.

#include <Rcpp/Lightest>
#include <cmath>

// `values` has a column for each variant, and the result a row for each of `count` units. Each
// `unit` takes the column at the same place in `columns`. Rounding to 2^-30 first makes the sums
// exact, and so free of the variants' order.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix sum_by_unit(const Rcpp::NumericVector& values, int height,
                                const Rcpp::IntegerVector& columns, const Rcpp::IntegerVector& unit,
                                int count) {
  Rcpp::NumericMatrix sums(count, height);
  double* const totals = sums.begin();
  const R_xlen_t size = unit.size();
  for (R_xlen_t k = 0; k < size; ++k) {
    const double* const column = values.begin() + static_cast<R_xlen_t>(columns[k] - 1) * height;
    for (R_xlen_t row = 0; row < height; ++row)
      totals[row * count + unit[k] - 1] += std::rint(column[row] * 0x1p30) * 0x1p-30;
  }
  return sums;
}
