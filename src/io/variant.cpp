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

// The share of a diploid sample's two alleles that each sample has at one site.
class Ploidy {
 public:
  Ploidy(const VariantRule& rule, bool haploid_males)
      : rule_(rule), any_haploid_(haploid_males && rule.n_males > 0) {}

  bool any_haploid() const { return any_haploid_; }
  bool is_haploid(int sample) const { return any_haploid_ && rule_.male[sample]; }
  double share(int sample) const { return is_haploid(sample) ? 0.5 : 1; }
  double total_share() const { return rule_.n_samples - (any_haploid_ ? 0.5 * rule_.n_males : 0); }

 private:
  const VariantRule& rule_;
  bool any_haploid_;
};

int blank_male_hets(std::vector<Call>& calls, const Ploidy& ploidy) {
  if (!ploidy.any_haploid()) return 0;
  int count = 0;
  for (Call& call : calls) {
    if (call.dosage == 1 && ploidy.is_haploid(call.sample)) {
      call.dosage = kMissingCall;
      ++count;
    }
  }
  return count;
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

bool coded_allele_is_major(CodedVariant& coded, int n_samples, const Ploidy& ploidy) {
  double unlisted = ploidy.total_share();
  for (const Call& call : coded.calls) unlisted -= ploidy.share(call.sample);
  // The copies beyond half of the called alleles.
  double excess = (coded.background - 1) * unlisted;
  for (const Call& call : coded.calls) {
    if (!is_missing(call)) excess += ploidy.share(call.sample) * (call.dosage - 1);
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

VariantCounts zero_and_count(std::vector<Call>& calls, const VariantRule& rule,
                             const Ploidy& ploidy) {
  VariantCounts counts;
  counts.called = ploidy.total_share();
  for (Call& call : calls) {
    if (is_missing(call)) {
      ++counts.missing;
      counts.called -= ploidy.share(call.sample);
    } else if (call.dosage < rule.min_dosage && is_fractional(call)) {
      call.dosage = 0;
      ++counts.zeroed;
    } else if (call.dosage > 0) {
      ++counts.n_carriers;
      counts.mac += ploidy.share(call.sample) * call.dosage;
    }
  }
  counts.maf = counts.called > 0 ? counts.mac / (2 * counts.called) : 0;
  counts.status = judge(counts, rule);
  return counts;
}

}  // namespace

OrientedVariant orient(CodedVariant& coded, const VariantRule& rule, bool haploid_males) {
  std::vector<Call>& calls = coded.calls;
  const Ploidy ploidy(rule, haploid_males);
  const int male_hets = blank_male_hets(calls, ploidy);
  // Whole numbers add up exactly in any order, so a rejected variant's hard calls need no sort.
  if (std::any_of(calls.begin(), calls.end(), is_fractional)) sort_by_sample(calls);
  if (!rule.keep_coding && coded_allele_is_major(coded, rule.n_samples, ploidy)) flip(coded);
  if (coded.background != 0) list_the_background(coded, rule.n_samples);

  OrientedVariant variant{zero_and_count(calls, rule, ploidy), {}};
  variant.counts.male_hets = male_hets;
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
  if (rule.halve_males) {
    for (Call& entry : variant.entries) entry.dosage *= ploidy.share(entry.sample);
  }
  sort_by_sample(variant.entries);
  return variant;
}

}  // namespace rarescore
