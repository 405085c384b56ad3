#pragma once

#include <vector>

#include "model/carrier_scores.h"
#include "model/strata.h"

namespace rarescore {

using Directions = std::vector<std::vector<double>>;

// Orthonormal directions among the covariates, beyond the strata or, without any, the intercept.
// A small set gets them all. A large one gets only those that explain a material part of its
// scores, such as the ancestry to which its variants are private: the others would cost most of a
// draw and change nothing.
Directions material_directions(const CarrierScores& scores, const Strata* strata);

// Whether a set is large enough for that, and the study has enough samples, cases and controls.
bool has_many_carriers(const CarrierScores& scores);

}  // namespace rarescore
