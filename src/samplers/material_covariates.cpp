#include "samplers/material_covariates.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "model/large_study.h"
#include "numerics/dot.h"
#include "numerics/square_matrix.h"

namespace rarescore {
namespace {

constexpr std::size_t kManyCarriers = 100;

// With fewer, the cases among the carriers can be alike by chance in any covariate.
constexpr double kLeastCases = 100;

// A direction is left out if it explains less than this of the variance of the scores' sum, of any
// one score, and of any combination at a quarter of its weight. Chance alone explains about one
// part in the samples' number for each variant, and no test adds up those parts in full.
constexpr double kNegligibleShare = 0.003;
constexpr double kCombinationWeight = 0.25;

using Vector = std::vector<double>;

void take_out(const Directions& directions, Vector& vector) {
  for (const Vector& direction : directions) {
    const double along = dot(direction, vector);
    for (std::size_t a = 0; a < vector.size(); ++a) vector[a] -= along * direction[a];
  }
}

// Adds what is new in a vector, unless that is only rounding.
void extend(Directions& directions, Vector vector) {
  const double whole = dot(vector, vector);
  take_out(directions, vector);
  take_out(directions, vector);
  const double left = dot(vector, vector);
  if (left <= 1e-12 * whole) return;
  for (double& value : vector) value /= std::sqrt(left);
  directions.push_back(std::move(vector));
}

Vector axis(std::size_t size, std::size_t place) {
  Vector vector(size);
  vector[place] = 1;
  return vector;
}

// The sum of LL' over the variance, for the scores and for their sum, beyond the `known`
// directions.
SquareMatrix explained_shares(const CarrierScores& scores, const Directions& known) {
  const std::size_t q = scores.covariates();
  SquareMatrix shares(q);
  Vector loading;
  const auto add = [&](const double* given, double variance, double least_weight) {
    loading.assign(given, given + q);
    take_out(known, loading);
    const double part = dot(loading, loading);
    if (part <= 0) return;
    const bool is_material = part > kNegligibleShare * (variance + part);
    const double weight = (is_material ? 1 : least_weight) / (variance + part);
    for (std::size_t a = 0; a < q; ++a) {
      for (std::size_t b = 0; b < q; ++b) shares[a][b] += weight * loading[a] * loading[b];
    }
  };
  Vector of_sum(q);
  for (std::size_t j = 0; j < scores.size(); ++j) {
    add(scores.loadings(j), scores.variance(j), kCombinationWeight);
    for (std::size_t a = 0; a < q; ++a) of_sum[a] += scores.loadings(j)[a];
  }
  add(of_sum.data(), scores.variance_of_sum(Vector(scores.size(), 1)), 1);
  return shares;
}

// The leading eigenvectors, by a few steps of the power method from the heaviest axis left.
void extend_by_leading(Directions& directions, const SquareMatrix& shares) {
  const std::size_t q = shares.size();
  const auto times_shares = [&](Vector vector) {
    take_out(directions, vector);
    Vector product(q);
    for (std::size_t a = 0; a < q; ++a) product[a] = dot(shares[a], vector.data(), q);
    take_out(directions, product);
    return product;
  };
  for (std::size_t tried = directions.size(); tried < q; ++tried) {
    Vector leading(q);
    for (std::size_t a = 0; a < q; ++a) {
      Vector column = times_shares(axis(q, a));
      if (dot(column, column) > dot(leading, leading)) leading = std::move(column);
    }
    double share = std::sqrt(dot(leading, leading));
    for (int step = 0; step < 3 && share > 1e-9; ++step) {
      for (double& value : leading) value /= share;
      leading = times_shares(leading);
      share = std::sqrt(dot(leading, leading));
    }
    if (share < kNegligibleShare) return;
    extend(directions, leading);
  }
}

}  // namespace

bool has_many_carriers(const CarrierScores& scores) {
  const double cases = scores.trait().cases.value();
  const double controls = static_cast<double>(scores.trait().samples) - cases;
  return is_large_study(scores.trait().samples) && scores.set().carriers() > kManyCarriers &&
         std::min(cases, controls) >= kLeastCases;
}

Directions material_directions(const CarrierScores& scores, const Strata* strata) {
  const std::size_t q = scores.covariates();
  Directions directions;
  if (strata == nullptr) {
    extend(directions, axis(q, 0));
  } else {
    for (const Vector& stratum : strata->loadings(scores.null())) extend(directions, stratum);
  }
  const auto known = static_cast<std::ptrdiff_t>(directions.size());
  if (has_many_carriers(scores)) {
    extend_by_leading(directions, explained_shares(scores, directions));
  } else {
    for (std::size_t a = 0; a < q && directions.size() < q; ++a) extend(directions, axis(q, a));
  }
  directions.erase(directions.begin(), directions.begin() + known);
  return directions;
}

}  // namespace rarescore
