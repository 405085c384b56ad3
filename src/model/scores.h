#pragma once

#include <cstddef>
#include <vector>

#include "model/null_model.h"
#include "model/sparse_set.h"
#include "numerics/square_matrix.h"

namespace rarescore {

// A set's scores U = G'r and their covariance V = G'WG - LL' with L = G'WZ, from the carriers
// alone.
class Scores {
 public:
  Scores(const SparseSet& set, const NullModel& null);

  const SparseSet& set() const { return set_; }
  const NullModel& null() const { return null_; }
  std::size_t size() const { return observed_.size(); }

  const std::vector<double>& observed() const { return observed_; }
  double variance(std::size_t variant) const { return variance_[variant]; }
  const double* loadings(std::size_t variant) const {
    return &loadings_[variant * null_.covariates];
  }

  // A field of the null model, for each carrier.
  std::vector<double> of_carriers(const double* field) const;

  // For each carrier, the sum of its weighted dosages.
  std::vector<double> burdens(const std::vector<double>& weights) const;

  // The variance of the weighted sum of the scores: 0 if the covariates explain that sum.
  double variance_of_sum(const std::vector<double>& weights) const;

  // The covariance of the weighted scores.
  SquareMatrix covariance(const std::vector<double>& weights) const;

 private:
  const SparseSet& set_;
  const NullModel& null_;
  std::vector<double> observed_;
  std::vector<double> variance_;  // 0 for a variant that the covariates explain
  std::vector<double> loadings_;
};

}  // namespace rarescore
