#include "model/censored_trait.h"

#include <algorithm>
#include <cstddef>

#include "model/firth_fit.h"
#include "model/full_fit.h"

namespace rarescore {
namespace {

const TraitRegistration kCensored("censored", make_law<CensoredTrait>);

}  // namespace

Onsets::Onsets(const Fields& fields)
    : variance(fields.reals("variance")),
      basis(fields.reals("basis")),
      dependence(make_dependence(*fields.part("dependence"))),
      horizon(fields.reals("horizon")),
      stratum(fields.integers("stratum")),
      stratum_variance(fields.reals("stratum_variance")),
      drawn_variance(fields.number("drawn_variance")),
      is_middling(fields.integers("is_middling")),
      entry(fields.integers("entry")),
      exit(fields.integers("exit")),
      last(fields.integers("last")),
      risk(fields.reals("risk")),
      first_event(fields.integers("first_event")),
      event_risk(fields.reals("event_risk")),
      event_own_risk(fields.reals("event_own_risk")),
      event_gone(fields.reals("event_gone")),
      event_mean(fields.reals("event_mean")) {}

CensoredTrait::CensoredTrait(const Fields& fields)
    : TraitLaw(fields),
      firth_score_(fields.reals("firth_score")),
      design_(*fields.part("design")),
      onsets_(*fields.part("onsets")),
      fitted_horizon_(onsets_.horizon) {}

double CensoredTrait::hazard_ratio(std::size_t sample) const {
  return fitted_horizon_[sample] > 0 ? onsets_.horizon[sample] / fitted_horizon_[sample] : 1;
}

Effect CensoredTrait::effect(const CarrierScores& scores,
                             const std::vector<double>& weights) const {
  const auto terms = [&](std::size_t sample, double shift) {
    return poisson_terms(*this, sample, shift);
  };
  const QuickEffect quick(firth_effect({terms, firth_score_, false}, scores, weights), scores,
                          weights, false);
  return quick.or_refitted([&] { return cox_effect(design_, scores, quick.burdens()); });
}

// The fitted model, with the expected information in place of the observed. The observed one
// shrinks when carriers have early events, so a statistic that was standardised by it would be more
// extreme than its draws, in which it stays fixed.
std::optional<NullModel> CensoredTrait::bootstrap_model(const NullModel& fitted) const {
  const auto expected = std::make_shared<CensoredTrait>(*this);
  expected->variance = onsets_.variance;
  NullModel drawn = fitted;
  drawn.law = expected;
  drawn.dependence = onsets_.dependence;
  drawn.basis = onsets_.basis;
  return drawn;
}

// Scales the hazards. A small stratum draws from its risk sets, and is left as it is.
std::shared_ptr<const TraitLaw> CensoredTrait::shifted(
    const std::vector<SampleShift>& shifts) const {
  const auto law = std::make_shared<CensoredTrait>(*this);
  double* const means = law->own(law->mean);
  double* const horizons = law->own(law->onsets_.horizon);
  for (const auto [sample, tilt] : shifts) {
    if (onsets_.stratum_variance[onsets_.stratum[sample]] == 0) continue;
    means[sample] *= std::max(1 + tilt, kLeastRatio);
    horizons[sample] *= std::max(1 + tilt, kLeastRatio);
  }
  return law;
}

}  // namespace rarescore
