#pragma once

#include <cstddef>
#include <cstdint>

namespace rarescore {

// A fitted null model, as views of arrays that the caller owns. Samples are in an order that their
// own data decide, so that nothing depends on the order of a file.
struct NullModel {
  bool binary;
  std::size_t samples;
  std::size_t covariates;  // with the intercept
  double cases;
  double trait_deviation;
  const double* trait;
  const double* mean;
  const double* variance;
  // Each sample's covariates, in a basis Z with Z'WZ = I whose first member is the intercept.
  const double* basis;
  const double* residual_information;  // Z'RZ, for the squared residuals R
  // Ascending, and equal for samples with the same trait and covariates.
  const std::int32_t* kind;

  double residual(std::size_t sample) const { return trait[sample] - mean[sample]; }
  const double* covariates_of(std::size_t sample) const { return basis + sample * covariates; }
};

}  // namespace rarescore
