#include "io/variant.h"

#include <algorithm>
#include <cmath>

namespace rarescore {
namespace {

// Lets 20 / 2000 pass a cut-off of 0.01, or of 1 - 0.99, however either was rounded.
constexpr double kSlack = 1e-12;

bool is_missing(const Call& call) { return std::isnan(call.dosage); }

bool is_fractional(const Call& call) {
  // One test that hard calls always fail, instead of three that they fail unpredictably.
  return call.dosage * (2 - call.dosage) * std::abs(call.dosage - 1) > 0;
}

void sort_by_sample(std::vector<Call>& calls) {
  const auto before = [](const Call& a, const Call& b) { return a.sample < b.sample; };
  if (!std::is_sorted(calls.begin(), calls.end(), before)) {
    std::sort(calls.begin(), calls.end(), before);
  }
}

// The dosage of the first sample that is called and not heterozygous, or 1 if there is none.
double first_unbalanced_dosage(CodedVariant& coded, int n_samples) {
  sort_by_sample(coded.calls);
  int next = 0;
  for (const Call& call : coded.calls) {
    if (call.sample != next++) return coded.background;
    if (!is_missing(call) && call.dosage != 1) return call.dosage;
  }
  return next < n_samples ? coded.background : 1;
}

bool coded_allele_is_major(CodedVariant& coded, int n_samples) {
  // The copies beyond one a called sample.
  double excess = (coded.background - 1) * (n_samples - static_cast<double>(coded.calls.size()));
  for (const Call& call : coded.calls) {
    if (!is_missing(call)) excess += call.dosage - 1;
  }
  if (std::abs(excess) > kSlack * n_samples) return excess > 0;
  return first_unbalanced_dosage(coded, n_samples) > 1;
}

void flip(CodedVariant& coded) {
  coded.background = 2 - coded.background;
  for (Call& call : coded.calls) call.dosage = 2 - call.dosage;
}

void list_the_background(CodedVariant& coded, int n_samples) {
  std::vector<Call> everyone(n_samples);
  for (int sample = 0; sample < n_samples; ++sample) everyone[sample] = {sample, coded.background};
  for (const Call& call : coded.calls) everyone[call.sample] = call;
  coded.calls.swap(everyone);
  coded.background = 0;
}

VariantStatus judge(const VariantCounts& counts, const VariantRule& rule) {
  const double minor = std::min(counts.maf, 1 - counts.maf);
  if (counts.n_carriers == 0 || minor == 0) return VariantStatus::kNoCarrier;
  if (minor > rule.max_maf * (1 + kSlack)) return VariantStatus::kTooCommon;
  if (counts.missing > rule.max_missing * rule.n_samples * (1 + kSlack)) {
    return VariantStatus::kTooOftenMissing;
  }
  return VariantStatus::kUsable;
}

VariantCounts zero_and_count(std::vector<Call>& calls, const VariantRule& rule) {
  VariantCounts counts;
  for (Call& call : calls) {
    if (is_missing(call)) {
      ++counts.missing;
    } else if (call.dosage < rule.min_dosage && is_fractional(call)) {
      call.dosage = 0;
      ++counts.zeroed;
    } else if (call.dosage > 0) {
      ++counts.n_carriers;
      counts.mac += call.dosage;
    }
  }
  const int called = rule.n_samples - counts.missing;
  counts.maf = called > 0 ? counts.mac / (2.0 * called) : 0;
  counts.status = judge(counts, rule);
  return counts;
}

}  // namespace

OrientedVariant orient(CodedVariant& coded, const VariantRule& rule) {
  std::vector<Call>& calls = coded.calls;
  // Whole numbers add up exactly in any order, so a rejected variant's hard calls need no sort.
  if (std::any_of(calls.begin(), calls.end(), is_fractional)) sort_by_sample(calls);
  if (!rule.keep_coding && coded_allele_is_major(coded, rule.n_samples)) flip(coded);
  if (coded.background != 0) list_the_background(coded, rule.n_samples);

  OrientedVariant variant{zero_and_count(calls, rule), {}};
  const VariantCounts& counts = variant.counts;
  if (counts.status != VariantStatus::kUsable) return variant;

  variant.entries.reserve(counts.n_carriers + (rule.impute_mean ? counts.missing : 0));
  for (const Call& call : calls) {
    if (call.dosage > 0) {
      variant.entries.push_back(call);
    } else if (rule.impute_mean && is_missing(call)) {
      variant.entries.push_back({call.sample, -2 * counts.maf});
    }
  }
  sort_by_sample(variant.entries);
  return variant;
}

}  // namespace rarescore
