#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/null_model.h"

namespace rarescore {

// What a null model holds of a set's carriers, gathered side by side. In a large study they lie far
// apart, and waiting for each in turn would be most of the cost of every pass over them.
struct CarrierTable {
  CarrierTable(const std::vector<std::uint32_t>& samples, const NullModel& null);

  const double* covariates_of(std::size_t carrier) const { return &basis[carrier * stride]; }

  std::size_t stride;  // the covariates, and zeros up to a multiple of eight
  std::vector<double> basis;
  std::vector<double> residual;
  std::vector<double> variance;
  std::vector<double> square;  // of the covariates' length: the leverage, over the variance
  double total_variance = 0;
};

}  // namespace rarescore
