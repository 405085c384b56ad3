#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "numerics/spectrum.h"
#include "numerics/team.h"

namespace rarescore {

// spectrum() for a matrix known by its products, on the `steps` directions that Lanczos's method
// finds from `direction`. They hold all of `direction`, and the largest eigenvalues come out exact.
std::vector<Eigenpair> leading_spectrum(
    const std::function<std::vector<double>(const std::vector<double>&)>& times,
    const std::vector<double>& direction, std::size_t steps, const Team& team);

}  // namespace rarescore
