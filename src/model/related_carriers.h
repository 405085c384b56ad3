#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/carrier_scores.h"
#include "numerics/sparse_rows.h"
#include "numerics/square_matrix.h"

namespace rarescore {

// Carriers who are related to one another, cluster after cluster. Only they need be drawn together,
// and their clusters are small even where the whole pedigree is not.
struct CarrierClusters {
  std::vector<std::uint32_t> members;  // numbers of carriers
  std::vector<std::size_t> sizes;
  // For each member, the correlation of its liability with those of the earlier members.
  SparseRows correlations;
  SparseRows covariances;  // the same for the residuals

  // Only the clusters of this many members or more.
  CarrierClusters at_least(std::size_t size) const;
};

// Empty unless the model has a Copula.
CarrierClusters carrier_clusters(const CarrierScores& scores);

// What relatives do to the non-carriers' part of the covariates' scores Z'r. It is no longer
// independent of the carriers' residuals, and its covariance is no longer Z'WZ.
struct RelativesShare {
  std::vector<double> slopes;  // for each carrier, that part's regression on its residual
  SquareMatrix excess;         // the covariance that is left, less the non-carriers' Z'WZ
};

// All 0 unless the model has a Copula.
RelativesShare relatives_share(const CarrierScores& scores);

// How far out the variance of the scores' sum is, as a share of it, if the covariates are taken out
// as though the non-carriers had no relatives.
double error_of_unrelated_others(const CarrierScores& scores);

}  // namespace rarescore
