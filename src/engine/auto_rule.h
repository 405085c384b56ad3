#pragma once

// The rules by which `auto` and `hybrid` choose. The help page rv_methods states them for users.

#include "engine/settings.h"
#include "model/scores.h"
#include "statistics/statistic.h"

namespace rarescore {

// The method to start with: never kAuto or kHybrid.
Method choose_method(const Settings& settings, const Statistic& statistic, const Scores& scores);

// Whether `exact` can serve at all.
bool can_be_exact(const Statistic& statistic, const SparseSet& set);

}  // namespace rarescore
