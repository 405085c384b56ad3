#pragma once

#include "model/scores.h"
#include "numerics/team.h"
#include "pvalue/estimate.h"
#include "statistics/statistic.h"

namespace rarescore {

// Whether the limiting law needs the scores' covariance as a matrix.
bool asymptotic_needs_matrix(const Statistic& statistic);

// The p-value when the scores are normal, for a statistic that has a limiting law.
Estimate asymptotic_p(const Statistic& statistic, const Scores& scores, const Team& team);

}  // namespace rarescore
