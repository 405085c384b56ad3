#pragma once

#include <optional>
#include <vector>

#include "model/carrier_scores.h"
#include "model/effect.h"
#include "model/firth_fit.h"

namespace rarescore {

// As firth_effect(), for a large set with a modest effect, at a tenth of the cost. The covariates'
// coefficients are moved only along the line on which they start out, which leaves one unknown.
// Nothing if the set is small, or the effect would bend that line.
std::optional<Effect> firth_on_line(const FirthModel& model, const CarrierScores& scores,
                                    const std::vector<double>& weights);

}  // namespace rarescore
