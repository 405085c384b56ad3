#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "model/cox_fit.h"
#include "model/dependence.h"
#include "model/null_model.h"
#include "model/trait_law.h"

namespace rarescore {

// What a Cox model's bootstrap draws from. A large stratum draws each carrier's onset from its
// fitted hazard. A middling one draws it from the stratum's event times: see onset_steps(). A small
// one keeps its risk sets, and draws who has each event.
struct Onsets {
  explicit Onsets(const Fields& fields);

  // These replace the fitted model's own. Except in a small stratum they come from the expected
  // information, which the outcomes do not move.
  const double* variance;
  const double* basis;
  std::shared_ptr<const Dependence> dependence;

  const double* horizon;  // the cumulative hazard at which each sample's follow-up would end
  const std::int32_t* stratum;
  const double* stratum_variance;   // the sum of `variance`, or 0 for a small stratum
  double drawn_variance;            // the sum of those
  const std::int32_t* is_middling;  // of each stratum

  // For each sample: it was at risk from the time numbered `entry` to just before `exit`, and
  // without an event would have been to just before `last`.
  const std::int32_t* entry;
  const std::int32_t* exit;
  const std::int32_t* last;
  const double* risk;

  // The events of the small and the middling strata.
  const std::int32_t* first_event;  // of each event time
  const double* event_risk;         // the total risk of those at risk
  const double* event_own_risk;     // the mean risk of those who had the tied events
  const double* event_gone;         // the share of the tied events that Efron takes to be past
  const double* event_mean;         // of the covariates at risk, on the scale of `basis`
};

// A censored age at onset under a Cox model. `trait` is 1 for an event, and `mean` is the hazard
// borne until the event or until censoring.
class CensoredTrait : public TraitLaw {
 public:
  explicit CensoredTrait(const Fields& fields);

  Drawing drawing() const override { return Drawing::kOnsets; }
  Effect effect(const CarrierScores& scores, const std::vector<double>& weights) const override;
  std::optional<NullModel> bootstrap_model(const NullModel& fitted) const override;

  std::shared_ptr<const TraitLaw> shifted(const std::vector<SampleShift>& shifts) const override;

  const Onsets& onsets() const { return onsets_; }

  // How far shifted() has scaled a sample's hazard.
  double hazard_ratio(std::size_t sample) const;

 private:
  const double* firth_score_;
  CoxDesign design_;
  Onsets onsets_;
  const double* fitted_horizon_;
};

}  // namespace rarescore
