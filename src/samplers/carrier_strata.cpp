#include "samplers/carrier_strata.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "model/binary_trait.h"

namespace rarescore {
namespace {

// The normal law may put a log probability out by this much, in a tail as far as exp(-kDepth).
constexpr double kHarmlessMisfit = 0.25;
constexpr double kDepth = 23;

std::vector<StratumCarriers> divide(const CarrierScores& scores, const Strata& strata) {
  std::vector<StratumCarriers> parts(strata.size());
  const std::vector<std::uint32_t>& samples = scores.set().samples;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    StratumCarriers& part = parts[strata.of(samples[i])];
    part.carriers.push_back(i);
    part.variance += scores.carriers().variance[i];
  }
  for (std::size_t s = 0; s < parts.size(); ++s) {
    parts[s].stratum = {&strata, s};
    parts[s].others_variance = std::max(strata.variance(s) - parts[s].variance, 0.0);
  }
  const auto is_empty = [](const StratumCarriers& part) { return part.carriers.empty(); };
  parts.erase(std::remove_if(parts.begin(), parts.end(), is_empty), parts.end());
  return parts;
}

// The cubic and quartic terms that a normal law leaves out of the log chance of the non-carriers'
// cases, when the carriers take as many as Bernstein's inequality allows. The total number of cases
// is exact anyway, so only their division counts. `whole` is that total's variance.
double misfit(const StratumCarriers& part, double whole) {
  const auto [strata, number] = part.stratum;
  const double taken = std::min(static_cast<double>(part.carriers.size()),
                                std::sqrt(2 * part.variance * kDepth) + 2 * kDepth / 3);
  const double share = taken / std::max(part.others_variance, 1e-3);
  const double skew = 2 * strata->variance(number) / std::max(strata->cases(number), 1.0) - 1;
  const double rest = 1 - strata->variance(number) / whole;
  return taken * share * share * rest * (std::abs(skew * (2 * rest - 1)) + share / 2) / 6;
}

}  // namespace

std::vector<StratumCarriers> unstratified(const CarrierScores& scores) {
  StratumCarriers all;
  all.carriers.resize(scores.set().carriers());
  std::iota(all.carriers.begin(), all.carriers.end(), 0);
  all.variance = scores.carriers().total_variance;
  const double intercept = scores.null().covariates_of(0)[0];
  all.others_variance = std::max(1 / (intercept * intercept) - all.variance, 0.0);
  return {all};
}

std::vector<StratumCarriers> stratified(const CarrierScores& scores) {
  std::vector<StratumCarriers> chosen = unstratified(scores);
  const double whole = chosen[0].variance + chosen[0].others_variance;
  double worst = kHarmlessMisfit;
  for (const Strata& strata : BinaryTrait::of(scores.null()).strata()) {
    std::vector<StratumCarriers> parts = divide(scores, strata);
    double total = 0;
    for (const StratumCarriers& part : parts) total += misfit(part, whole);
    if (total <= worst) continue;
    worst = total;
    chosen = std::move(parts);
  }
  return chosen;
}

}  // namespace rarescore
