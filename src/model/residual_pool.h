#pragma once

#include <vector>

#include "model/null_model.h"

namespace rarescore {

// A quantitative trait's residuals in units of their own deviations, centred and ascending.
std::vector<double> standard_pool(const NullModel& null);

}  // namespace rarescore
