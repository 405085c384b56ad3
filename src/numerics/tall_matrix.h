#pragma once

// The algebra of a null model: a matrix of many samples and few columns.
//
// A BLAS may round equal samples differently, and its sums depend on the machine. Here a sample's
// result depends on that sample alone, and a sum over samples is taken in one fixed order.

#include <cstddef>
#include <vector>

namespace rarescore {

struct TallMatrix {
  const double* values;
  std::size_t samples;
  std::size_t columns;
  // Whether each sample's values lie together, as in a basis, and not each column's.
  bool by_sample;
};

// X'WX, with both triangles. Null `weights` are all 1.
std::vector<double> weighted_products(const TallMatrix& x, const double* weights);

// X'v.
std::vector<double> weighted_sums(const TallMatrix& x, const double* weights);

// Adds Xb to each sample's `predictor`, a column at a time.
void add_predictor(const TallMatrix& x, const double* coefficients, double* predictor);

// Each sample's sum of squares.
void sample_squares(const TallMatrix& x, double* squares);

// X R^-1 by sample, for an upper `triangle` R that is stored by column.
void divide_by_triangle(const TallMatrix& x, const double* triangle, double* basis);

// The score X'(y - mean) and the information X'WX of a logistic or Poisson regression.
struct NewtonTerms {
  std::vector<double> score;
  std::vector<double> information;
};

struct Regression {
  TallMatrix x;
  const double* trait;
  const double* offset;
  bool is_logistic;
};

NewtonTerms newton_terms(const Regression& model, const double* coefficients,
                         bool with_information);

}  // namespace rarescore
