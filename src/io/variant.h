#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace rarescore {

inline constexpr double kMissingCall = std::numeric_limits<double>::quiet_NaN();

// Where each sample of a source stands in the analysis.
struct SampleSlots {
  const int* slot;  // by row of the source; negative for a sample that is not analysed
  std::size_t n_rows;
};

struct Call {
  int sample;
  double dosage;
};

// A variant as a format codes it: each analysed sample has `background` copies of the coded
// allele, except those in `calls`, which may come in any order.
struct CodedVariant {
  double background = 0;  // 0 or 2
  std::vector<Call> calls;

  void reset(double usual) {
    background = usual;
    calls.clear();
  }
  void add(int slot, double dosage) {
    if (slot < 0) return;
    Call& call = calls.emplace_back();
    call.sample = slot;
    call.dosage = dosage;
  }
};

struct VariantRule {
  int n_samples;
  double max_maf;
  double max_missing;
  double min_dosage;
  bool impute_mean;
  bool keep_coding;
  bool halve_males;        // a haploid call is stored as 0 or 1, not as 0 or 2
  std::vector<bool> male;  // by analysed sample; may be empty if there is no male
  int n_males;
};

enum class VariantStatus : std::uint8_t { kUsable, kNoCarrier, kTooCommon, kTooOftenMissing };

struct VariantCounts {
  double mac = 0;
  double maf = 0;
  double called = 0;  // half the alleles that were called
  int n_carriers = 0;
  int missing = 0;
  int zeroed = 0;
  int male_hets = 0;  // counted in `missing` too
  VariantStatus status = VariantStatus::kNoCarrier;
};

// The entries ascend by sample, and only a usable variant has any. An imputed dosage is negated,
// which tells it from a carrier's.
struct OrientedVariant {
  VariantCounts counts;
  std::vector<Call> entries;
};

// Turns to the counted allele, counts and filters. Every format passes through here, so that all
// give the same bits. `coded` is used up as scratch space. With `haploid_males`, a male's 0 or 2
// stands for one allele, and his 1 is missing.
OrientedVariant orient(CodedVariant& coded, const VariantRule& rule, bool haploid_males);

}  // namespace rarescore
