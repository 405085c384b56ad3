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
  Ploidy(const VariantRule& rule, SitePloidy site)
      : rule_(rule),
        all_haploid_(site == SitePloidy::kMitochondrial),
        haploid_males_(site == SitePloidy::kX || site == SitePloidy::kY ? rule.males.count : 0),
        absent_(site == SitePloidy::kY ? rule.females.count : 0) {}

  bool has_haploid_males() const { return haploid_males_ > 0; }
  bool is_haploid_male(int sample) const { return haploid_males_ > 0 && rule_.males.is[sample]; }

  // A sample that lacks the chromosome is neither called nor missing.
  bool has_absent() const { return absent_ > 0; }
  bool is_absent(int sample) const { return absent_ > 0 && rule_.females.is[sample]; }
  int present() const { return rule_.n_samples - absent_; }

  // For a sample that is present.
  double share(int sample) const { return all_haploid_ || is_haploid_male(sample) ? 0.5 : 1; }
  double total_share() const {
    return present() - 0.5 * (all_haploid_ ? present() : haploid_males_);
  }

 private:
  const VariantRule& rule_;
  bool all_haploid_;
  int haploid_males_;
  int absent_;
};

template <typename Entry>
void erase_absent(std::vector<Entry>& entries, const Ploidy& ploidy) {
  const auto is_absent = [&](const Entry& entry) { return ploidy.is_absent(entry.sample); };
  entries.erase(std::remove_if(entries.begin(), entries.end(), is_absent), entries.end());
}

// Sets aside the calls of samples that lack the chromosome, and returns those that held the coded
// allele: a sign of a wrong sex.
int set_aside_absent(CodedVariant& coded, const Ploidy& ploidy, int n_samples) {
  if (!ploidy.has_absent()) return 0;
  int holders = coded.background > 0 ? n_samples - ploidy.present() : 0;
  for (const Call& call : coded.calls) {
    if (ploidy.is_absent(call.sample))
      holders += static_cast<int>(call.dosage > 0) - static_cast<int>(coded.background > 0);
  }
  erase_absent(coded.calls, ploidy);
  erase_absent(coded.removed, ploidy);
  return holders;
}

int blank_male_hets(std::vector<Call>& calls, const Ploidy& ploidy) {
  if (!ploidy.has_haploid_males()) return 0;
  int count = 0;
  for (Call& call : calls) {
    if (call.dosage == 1 && ploidy.is_haploid_male(call.sample)) {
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
double first_unbalanced_dosage(CodedVariant& coded, int n_samples, const Ploidy& ploidy) {
  sort_by_sample(coded.calls);
  auto call = coded.calls.begin();
  for (int sample = 0; sample < n_samples; ++sample) {
    if (ploidy.is_absent(sample)) continue;
    if (call == coded.calls.end() || call->sample != sample) return coded.background;
    if (!is_missing(*call) && call->dosage != 1) return call->dosage;
    ++call;
  }
  return 1;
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
  return first_unbalanced_dosage(coded, n_samples, ploidy) > 1;
}

void flip(CodedVariant& coded) {
  coded.background = 2 - coded.background;
  for (Call& call : coded.calls) call.dosage = 2 - call.dosage;
  for (RemovedCall& call : coded.removed) call.dosage = 2 - call.dosage;
}

void list_the_background(CodedVariant& coded, int n_samples, const Ploidy& ploidy) {
  std::vector<Call> everyone(n_samples);
  for (int sample = 0; sample < n_samples; ++sample) everyone[sample] = {sample, coded.background};
  for (const Call& call : coded.calls) everyone[call.sample] = call;
  if (ploidy.has_absent()) erase_absent(everyone, ploidy);
  coded.calls.swap(everyone);
  coded.background = 0;
}

// Missing calls come first, since the frequency among a few calls says little.
VariantStatus judge(const VariantCounts& counts, const CodedVariant& coded, const VariantRule& rule,
                    const Ploidy& ploidy) {
  if (!coded.has_genotypes) return VariantStatus::kNoGenotypes;
  if (counts.missing > rule.max_missing * ploidy.present() * (1 + kSlack)) {
    return VariantStatus::kTooOftenMissing;
  }
  const double minor = std::min(counts.maf, 1 - counts.maf);
  if (counts.n_carriers == 0 || minor == 0) {
    const auto carried = [](const RemovedCall& call) { return call.dosage >= 1; };
    return counts.n_carriers == 0 &&
                   std::any_of(coded.removed.begin(), coded.removed.end(), carried)
               ? VariantStatus::kCarriersRemoved
               : VariantStatus::kNoCarrier;
  }
  return minor > rule.max_maf * (1 + kSlack) ? VariantStatus::kTooCommon : VariantStatus::kUsable;
}

// The dosages that become 0 are added to `small`.
VariantCounts zero_and_count(std::vector<Call>& calls, std::vector<Call>& small,
                             const VariantRule& rule, const Ploidy& ploidy) {
  VariantCounts counts;
  counts.called = ploidy.total_share();
  for (Call& call : calls) {
    if (is_missing(call)) {
      ++counts.missing;
      counts.called -= ploidy.share(call.sample);
    } else if (call.dosage < rule.min_dosage && is_fractional(call)) {
      small.push_back(call);
      call.dosage = 0;
      ++counts.zeroed;
    } else if (call.dosage > 0) {
      ++counts.n_carriers;
      counts.mac += ploidy.share(call.sample) * call.dosage;
    }
  }
  counts.maf = counts.called > 0 ? counts.mac / (2 * counts.called) : 0;
  return counts;
}

}  // namespace

OrientedVariant as_coded(const CodedVariant& coded) {
  OrientedVariant variant{{}, coded.calls, {}};
  variant.counts.maf = coded.background / 2;
  variant.counts.status =
      coded.has_genotypes ? VariantStatus::kUsable : VariantStatus::kNoGenotypes;
  for (const RemovedCall& call : coded.removed) {
    const int number = call.sample * static_cast<int>(kRemovals) + static_cast<int>(call.why);
    variant.entries.push_back({-1 - number, call.dosage});
  }
  return variant;
}

void add_coded_entry(const Call& entry, const int* slot, CodedVariant& coded) {
  if (entry.sample >= 0) return coded.add(slot[entry.sample], entry.dosage);
  const auto number = static_cast<std::size_t>(-1 - entry.sample);
  coded.note_removal(slot[number / kRemovals], static_cast<Removal>(number % kRemovals),
                     entry.dosage);
}

OrientedVariant orient(CodedVariant& coded, const VariantRule& rule, SitePloidy site) {
  if (rule.as_coded) return as_coded(coded);
  std::vector<Call>& calls = coded.calls;
  const Ploidy ploidy(rule, site);
  const int female_calls = set_aside_absent(coded, ploidy, rule.n_samples);
  const int male_hets = blank_male_hets(calls, ploidy);
  // Whole numbers add up exactly in any order, so a rejected variant's hard calls need no sort.
  if (std::any_of(calls.begin(), calls.end(), is_fractional)) sort_by_sample(calls);
  if (!rule.keep_coding && coded_allele_is_major(coded, rule.n_samples, ploidy)) flip(coded);
  if (coded.background != 0) list_the_background(coded, rule.n_samples, ploidy);

  std::vector<Call> small;
  OrientedVariant variant{zero_and_count(calls, small, rule, ploidy), {}, {}};
  VariantCounts& counts = variant.counts;
  counts.male_hets = male_hets;
  counts.removed[static_cast<std::size_t>(Removal::kFemaleOnY)] = female_calls;
  for (const RemovedCall& call : coded.removed)
    ++counts.removed[static_cast<std::size_t>(call.why)];
  counts.status = judge(counts, coded, rule, ploidy);
  if (counts.status != VariantStatus::kUsable) return variant;

  if (rule.keep_small) variant.entries = small;
  variant.entries.reserve(counts.n_carriers + (rule.impute_mean ? counts.missing : 0));
  for (const Call& call : calls) {
    if (call.dosage > 0) {
      variant.entries.push_back(call);
    } else if (rule.impute_mean && is_missing(call)) {
      variant.entries.push_back({call.sample, -2 * counts.maf});
    }
  }
  sort_by_sample(variant.entries);
  if (rule.scores && counts.missing + counts.zeroed > 0) {
    const SampleScores::Table& samples =
        ploidy.has_haploid_males() ? rule.scores->given_sex(rule.males.is) : rule.scores->plain();
    variant.lost.push_back(sum_lost_dosage(variant.entries, calls, small, 2 * counts.maf, samples));
  }
  if (rule.halve_males && ploidy.has_haploid_males()) {
    for (Call& entry : variant.entries) entry.dosage *= ploidy.share(entry.sample);
  }
  return variant;
}

}  // namespace rarescore
