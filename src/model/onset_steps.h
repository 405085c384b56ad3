#pragma once

#include <cstddef>

#include "model/censored_trait.h"
#include "model/discrete_trait.h"

namespace rarescore {

// The law of a sample's residual in a middling stratum of a Cox model.
//
// The stratum's event times are kept. At each one until its follow-up would end, the sample has the
// event with its share of the risk that is at risk. After its own observed event, it stands in for
// whoever had the later one. Without censoring or ties, that is the exact law of its place in the
// order of the others' events. Unlike a smooth hazard, it allows for the sample's own part in the
// baseline hazard, which shrinks its residual when few are left at risk.
OutcomeSteps onset_steps(const CensoredTrait& law, std::size_t sample);

}  // namespace rarescore
