#pragma once

#include <cstddef>

#include "numerics/team.h"
#include "pvalue/estimate.h"
#include "pvalue/observed.h"
#include "samplers/enumeration.h"

namespace rarescore {

constexpr std::size_t kMostEnumerated = 24;

// The p-value, mid-p-value and minimum achievable p-value of any statistic, from every labelling.
Estimate enumerated_p(const Enumeration& enumeration, const Observed& observed, Team& team);

}  // namespace rarescore
