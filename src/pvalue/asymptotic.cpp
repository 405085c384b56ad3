#include "pvalue/asymptotic.h"

#include <cmath>
#include <numeric>
#include <optional>

#include "numerics/normal.h"
#include "pvalue/rho_laws.h"

namespace rarescore {
namespace {

bool is_linear(const Statistic& statistic) {
  const std::optional<PowerSum> form = statistic.power_sum();
  return form && form->power == 1;
}

PValue linear_p(const PowerSum& form, const Scores& scores) {
  const double z =
      std::inner_product(form.weights.begin(), form.weights.end(), scores.observed().begin(), 0.0) /
      std::sqrt(scores.variance_of_sum(form.weights));
  if (form.alternative == Alternative::kTwoSided) return {kLogTwo + log_normal_tail(std::abs(z))};
  return {log_normal_tail(form.alternative == Alternative::kGreater ? z : -z)};
}

}  // namespace

bool has_asymptotic_law(const Statistic& statistic) {
  return is_linear(statistic) || statistic.rho_family().has_value();
}

bool asymptotic_needs_matrix(const Statistic& statistic) { return !is_linear(statistic); }

Estimate asymptotic_p(const Statistic& statistic, const Scores& scores, const Team& team) {
  if (is_linear(statistic)) return single_estimate(linear_p(statistic.power_sum().value(), scores));
  const RhoLaws laws(scores, statistic.rho_family().value(), team);
  Estimate estimate;
  for (std::size_t c = 0; c < statistic.components().size(); ++c) {
    estimate.components.push_back({laws.log_p(c)});
  }
  estimate.test = estimate.components[estimate.best()];
  if (estimate.components.size() > 1) estimate.test.log_p = laws.log_minimum_p(estimate.test.log_p);
  return estimate;
}

}  // namespace rarescore
