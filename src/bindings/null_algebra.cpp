// The passes over all samples that fitting a null model takes. `by_sample` says that a matrix has
// one column for each sample, as a basis has.

#include <Rcpp/Lightest>
#include <algorithm>
#include <vector>

#include "numerics/tall_matrix.h"

namespace {

rarescore::TallMatrix as_tall(const Rcpp::NumericMatrix& x, bool by_sample) {
  const std::size_t rows = x.nrow();
  const std::size_t columns = x.ncol();
  return {x.begin(), by_sample ? columns : rows, by_sample ? rows : columns, by_sample};
}

const double* of_length(const Rcpp::NumericVector& values, std::size_t length) {
  if (static_cast<std::size_t>(values.size()) != length) Rcpp::stop("The lengths do not match.");
  return values.begin();
}

Rcpp::NumericMatrix as_square(const std::vector<double>& values, std::size_t size) {
  return {static_cast<int>(size), static_cast<int>(size), values.begin()};
}

}  // namespace

// No `weights` are all 1.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix tall_products(const Rcpp::NumericMatrix& x, const Rcpp::NumericVector& weights,
                                  bool by_sample) {
  const auto tall = as_tall(x, by_sample);
  const double* const own = weights.size() == 0 ? nullptr : of_length(weights, tall.samples);
  return as_square(rarescore::weighted_products(tall, own), tall.columns);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> tall_sums(const Rcpp::NumericMatrix& x, const Rcpp::NumericVector& weights,
                              bool by_sample) {
  const auto tall = as_tall(x, by_sample);
  return rarescore::weighted_sums(tall, of_length(weights, tall.samples));
}

// The `offset` is one number, or one for each sample.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector tall_predictor(const Rcpp::NumericMatrix& x,
                                   const Rcpp::NumericVector& coefficients,
                                   const Rcpp::NumericVector& offset, bool by_sample) {
  const auto tall = as_tall(x, by_sample);
  Rcpp::NumericVector predictor(Rcpp::no_init(static_cast<R_xlen_t>(tall.samples)));
  if (offset.size() == 1) {
    predictor.fill(offset[0]);
  } else {
    std::copy_n(of_length(offset, tall.samples), tall.samples, predictor.begin());
  }
  rarescore::add_predictor(tall, of_length(coefficients, tall.columns), predictor.begin());
  return predictor;
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector basis_squares(const Rcpp::NumericMatrix& basis) {
  Rcpp::NumericVector squares(Rcpp::no_init(basis.ncol()));
  rarescore::sample_squares(as_tall(basis, true), squares.begin());
  return squares;
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix tall_basis(const Rcpp::NumericMatrix& x, const Rcpp::NumericMatrix& triangle) {
  const auto tall = as_tall(x, false);
  Rcpp::NumericMatrix basis(Rcpp::no_init(x.ncol(), x.nrow()));
  rarescore::divide_by_triangle(tall, of_length(triangle, tall.columns * tall.columns),
                                basis.begin());
  return basis;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List glm_terms(const Rcpp::NumericMatrix& x, const Rcpp::NumericVector& trait,
                     const Rcpp::NumericVector& offset, const Rcpp::NumericVector& coefficients,
                     bool is_logistic, bool with_information) {
  const auto tall = as_tall(x, false);
  const auto terms = rarescore::newton_terms(
      {tall, of_length(trait, tall.samples), of_length(offset, tall.samples), is_logistic},
      of_length(coefficients, tall.columns), with_information);
  return Rcpp::List::create(Rcpp::Named("score") = terms.score,
                            Rcpp::Named("information") =
                                as_square(terms.information, with_information ? tall.columns : 0));
}

// The largest value of each column, less its smallest.
// [[Rcpp::export(rng = false)]]
std::vector<double> column_spans(const Rcpp::NumericMatrix& x) {
  std::vector<double> spans(x.ncol());
  const R_xlen_t count = x.nrow();
  for (int j = 0; j < x.ncol() && count > 0; ++j) {
    const double* const column = x.begin() + j * count;
    double low = column[0];
    double high = column[0];
    for (R_xlen_t i = 1; i < count; ++i) {
      low = std::min(low, column[i]);
      high = std::max(high, column[i]);
    }
    spans[j] = high - low;
  }
  return spans;
}

// x[rows, ] without its names. R checks each row again for every column.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix matrix_rows(const Rcpp::NumericMatrix& x, const std::vector<int>& rows) {
  const R_xlen_t count = x.nrow();
  const auto is_outside = [count](int row) { return row < 1 || row > count; };
  if (std::any_of(rows.begin(), rows.end(), is_outside)) Rcpp::stop("There is no such row.");
  Rcpp::NumericMatrix taken(Rcpp::no_init(static_cast<int>(rows.size()), x.ncol()));
  double* to = taken.begin();
  for (int j = 0; j < x.ncol(); ++j) {
    const double* const column = x.begin() + j * count;
    for (const int row : rows) *to++ = column[row - 1];
  }
  return taken;
}

// rowsum() for `groups` that are numbers up to `count`, with a row for each. Group 0 is left out.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix group_sums(const Rcpp::NumericMatrix& x, const std::vector<int>& groups,
                               int count) {
  const auto is_outside = [count](int group) { return group < 0 || group > count; };
  if (groups.size() != static_cast<std::size_t>(x.nrow()) ||
      std::any_of(groups.begin(), groups.end(), is_outside)) {
    Rcpp::stop("The groups do not match the rows.");
  }
  Rcpp::NumericMatrix sums(count, x.ncol());
  const double* from = x.begin();
  for (R_xlen_t j = 0; j < x.ncol(); ++j) {
    double* const own = sums.begin() + j * count;
    for (const int group : groups) {
      if (group > 0) own[group - 1] += *from;
      ++from;
    }
  }
  return sums;
}
