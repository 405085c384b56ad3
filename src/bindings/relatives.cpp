// The arithmetic of a copula, for the R code that fits one.

#include <Rcpp.h>

#include <cstddef>
#include <vector>

#include "bindings/engine_convert.h"
#include "model/liability_expansion.h"

// An Expansion for each of these samples, who are counted from 0, one after another.
// [[Rcpp::export(rng = false)]]
std::vector<double> liability_expansions(const Rcpp::List& fit, const std::vector<int>& samples) {
  std::vector<double> terms;
  terms.reserve(samples.size() * rarescore::kExpansionSize);
  for (const rarescore::Expansion& expansion : rarescore::expand_residuals(
           rarescore::as_null_model(fit), {samples.begin(), samples.end()})) {
    terms.insert(terms.end(), expansion.begin(), expansion.end());
  }
  return terms;
}

// The covariance of each pair's residuals. `first` and `second` count the expansions from 1.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector pair_covariances(const Rcpp::NumericVector& expansions,
                                     const Rcpp::IntegerVector& first,
                                     const Rcpp::IntegerVector& second,
                                     const Rcpp::NumericVector& correlation) {
  const std::size_t count = expansions.size() / rarescore::kExpansionSize;
  const auto of = [&](std::size_t number) {
    if (number - 1 >= count) Rcpp::stop("A pair of relatives names no sample.");
    return expansions.begin() + (number - 1) * rarescore::kExpansionSize;
  };
  Rcpp::NumericVector covariances(first.size());
  for (R_xlen_t pair = 0, pairs = first.size(); pair < pairs; ++pair) {
    covariances[pair] =
        rarescore::residual_covariance(of(first[pair]), of(second[pair]), correlation[pair]);
  }
  return covariances;
}
