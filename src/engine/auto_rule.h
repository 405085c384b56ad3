#pragma once

#include "engine/settings.h"
#include "model/scores.h"
#include "statistics/statistic.h"

namespace rarescore {

// The method that `auto` takes for one test of one set. The help page rv_methods states the rule.
Method choose_method(const Statistic& statistic, const Scores& scores);

}  // namespace rarescore
