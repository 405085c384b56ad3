#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <vector>

#include "io/lost_dosage.h"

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

// Why a call that the file holds is taken as missing. R's `removal_reasons` has the same order.
enum class Removal : std::uint8_t {
  kFailedFilter,  // FORMAT/FT
  kLowQuality,
  kLowDepth,
  kLowBalance,
  kHalfCalled,
  kFemaleOnY,
};
inline constexpr std::size_t kRemovals = 6;

struct RemovedCall {
  int sample;
  Removal why;
  double dosage;  // as it was called
};

// A variant as a format codes it: each analysed sample has `background` copies of the coded
// allele, except those in `calls`, which may come in any order.
struct CodedVariant {
  double background = 0;  // 0 or 2
  std::vector<Call> calls;
  std::vector<RemovedCall> removed;  // each is among `calls` too, as missing
  bool has_genotypes = true;

  void reset(double usual) {
    background = usual;
    calls.clear();
    removed.clear();
    has_genotypes = true;
  }
  void add(int slot, double dosage) {
    if (slot < 0) return;
    Call& call = calls.emplace_back();
    call.sample = slot;
    call.dosage = dosage;
  }
  void note_removal(int slot, Removal why, double dosage) {
    if (slot >= 0) removed.push_back({slot, why, dosage});
  }
};

// Who has how many alleles at a site. R's `ploidies` has the same order.
enum class SitePloidy : std::uint8_t {
  kDiploid,
  kX,              // a male has one
  kY,              // a male has one, and a female none
  kMitochondrial,  // everyone has one
};

// The members of one sex, by analysed sample. `is` may be empty if there are none.
struct SexGroup {
  std::vector<bool> is;
  int count = 0;
};

struct VariantRule {
  int n_samples;
  double max_maf;
  double max_missing;
  double min_dosage;
  bool impute_mean;
  bool keep_coding;
  bool halve_males;  // a male's haploid call is stored as 0 or 1, not as 0 or 2
  SexGroup males;
  SexGroup females;
  bool keep_small = false;  // whether dosages below `min_dosage` stay among the entries
  std::shared_ptr<const SampleScores> scores = nullptr;  // null if no LostDosage is wanted
  bool as_coded = false;  // whether orient() only passes the calls on: see as_coded()
};

// R's `variant_statuses` has these numbers, and those of the reasons that R itself finds.
enum class VariantStatus : std::uint8_t {
  kUsable = 0,
  kNoCarrier = 1,
  kTooCommon = 2,
  kTooOftenMissing = 3,
  kNoGenotypes = 5,
  kCarriersRemoved = 6,
};

struct VariantCounts {
  double mac = 0;
  double maf = 0;
  double called = 0;  // half the alleles that were called
  int n_carriers = 0;
  int missing = 0;
  int zeroed = 0;
  int male_hets = 0;  // counted in `missing` too
  std::array<int, kRemovals> removed{};
  VariantStatus status = VariantStatus::kNoCarrier;
};

// The entries ascend by sample, and only a usable variant has any. An imputed dosage is negated,
// which tells it from a carrier's.
struct OrientedVariant {
  VariantCounts counts;
  std::vector<Call> entries;
  std::vector<LostDosage> lost;  // one, if the variant is usable and has any
};

// Turns to the counted allele, counts and filters. Every format passes through here, so that all
// give the same bits. `coded` is used up as scratch space. Where a sample is haploid, its 0
// or 2 stands for one allele, and a male's 1 on X or Y is missing.
OrientedVariant orient(CodedVariant& coded, const VariantRule& rule, SitePloidy site);

// A variant that is not yet oriented, in the form that the readers hand on. Its entries are the
// calls, and then the removed calls under negative samples. Its `maf` is half the background.
OrientedVariant as_coded(const CodedVariant& coded);

// Puts one of those entries back, if its sample has a slot.
void add_coded_entry(const Call& entry, const int* slot, CodedVariant& coded);

}  // namespace rarescore
