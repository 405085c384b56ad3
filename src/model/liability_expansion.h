#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/null_model.h"

namespace rarescore {

// A sample's residual as a function of its liability (see Copula): its coefficients in the
// orthonormal Hermite polynomials from the first on, and last the deviation that those leave.
inline constexpr std::size_t kExpansionSize = 24;
using Expansion = std::array<double, kExpansionSize>;

std::vector<Expansion> expand_residuals(const NullModel& null,
                                        const std::vector<std::uint32_t>& samples);

// The covariance of two residuals whose liabilities have this correlation, by Mehler's formula.
double residual_covariance(const double* first, const double* second, double correlation);

}  // namespace rarescore
