#include "io/lost_dosage.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "io/variant.h"

namespace rarescore {
namespace {

// Rounds to a multiple of 2^-20, by adding and taking away a number whose last bit is that. Such
// terms add up exactly, and so to the same in any order.
double on_grid(double value) {
  constexpr double kCoarse = 1.5 * 0x1p32;
  return (value + kCoarse) - kCoarse;
}

// The samples' rows lie far apart, so each is fetched this many calls before it is needed.
constexpr std::size_t kAhead = 64;

// GCC takes a function that only prefetches to do nothing, and drops it unless it is inlined.
__attribute__((always_inline)) inline void fetch(const SampleScores::Table& samples,
                                                 const Call& call) {
  __builtin_prefetch(samples.row(call.sample));
  __builtin_prefetch(samples.row(call.sample + 1) - 1);
}

// Four floats, whose sums have the same order on every processor.
using Four = float __attribute__((vector_size(16)));

Four four_at(const float* values) {
  Four four;
  std::memcpy(&four, values, sizeof four);
  return four;
}

// Sums the carriers, and returns the coefficients that give a sample's weight from its row.
std::vector<Four> add_carriers(const std::vector<Call>& carriers,
                               const SampleScores::Table& samples, LostDosage& lost) {
  std::vector<Four> slopes(samples.stride / 4);
  for (const Call& call : carriers) {
    if (call.dosage <= 0) continue;
    const float* const row = samples.row(call.sample);
    const double mass = call.dosage * row[1];
    lost.mass += mass;
    lost.sure_mass += mass * sureness(call.dosage);
    for (std::size_t k = 0; k < slopes.size(); ++k)
      slopes[k] += four_at(row + 4 * k) * static_cast<float>(mass);
  }
  slopes[0][0] = slopes[0][1] = 0;
  double total = 0;
  for (std::size_t a = 0; a < samples.covariates; ++a)
    total += slopes[(a + 2) / 4][(a + 2) % 4] * samples.totals[a];
  const auto scale = static_cast<float>(total > 1e-30 ? samples.total_variance / total : 0);
  for (Four& slope : slopes) slope *= scale;
  return slopes;
}

void add_missing(const std::vector<Call>& calls, const std::vector<Four>& slopes,
                 const SampleScores::Table& samples, LostDosage& lost) {
  double uncalled = 0;
  for (std::size_t i = 0; i < calls.size(); ++i) {
    if (i + kAhead < calls.size()) fetch(samples, calls[i + kAhead]);
    if (!std::isnan(calls[i].dosage)) continue;
    const float* const row = samples.row(calls[i].sample);
    Four sums{};
    for (std::size_t k = 0; k < slopes.size(); ++k) sums += slopes[k] * four_at(row + 4 * k);
    const double weight = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    lost.parts[calls[i].sample % LostDosage::kParts] += on_grid(weight * row[0]);
    lost.missing_variance += on_grid(weight * weight * row[1]);
    uncalled += on_grid(weight * row[1]);
    lost.largest_weight = std::max(lost.largest_weight, std::abs(weight));
  }
  lost.called_variance = std::max(samples.total_variance - uncalled, 0.05 * samples.total_variance);
}

}  // namespace

LostDosage sum_lost_dosage(const std::vector<Call>& carriers, const std::vector<Call>& calls,
                           const std::vector<Call>& small, double mean_dosage,
                           const SampleScores::Table& samples) {
  for (std::size_t i = 0; i < std::min(kAhead, calls.size()); ++i) fetch(samples, calls[i]);
  LostDosage lost;
  add_missing(calls, add_carriers(carriers, samples, lost), samples, lost);
  for (double& part : lost.parts) {
    lost.missing_score += part;
    part *= mean_dosage;
  }
  for (const Call& call : small) {
    const float* const row = samples.row(call.sample);
    lost.parts[call.sample % LostDosage::kParts] += call.dosage * row[0];
    lost.small_score += call.dosage * row[0];
    lost.small_variance += call.dosage * call.dosage * row[1];
    lost.small_mass += call.dosage * row[1];
  }
  return lost;
}

}  // namespace rarescore
