#include "io/coded_spool.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "io/input_error.h"

namespace rarescore {
namespace {

// It is followed by the hard calls, with the heterozygotes first, and then by the other entries.
struct Heading {
  std::uint32_t hard_calls;
  std::uint32_t others;
  std::uint32_t background;
  std::uint32_t missing;
};

// A packed call has one of these codes in its two highest bits, above its sample.
constexpr std::array<double, 4> kDosageOfCode = {1, 2, 0, kMissingCall};
constexpr unsigned kSampleBits = 30;
constexpr std::uint32_t kMissingCode = 3;
constexpr std::uint32_t kNoCode = 4;
constexpr std::size_t kCallsPerRead = 1024;

std::uint32_t code_of(const Call& call) {
  if (call.sample < 0) return kNoCode;
  if (std::isnan(call.dosage)) return kMissingCode;
  return std::find(kDosageOfCode.begin(), kDosageOfCode.end(), call.dosage) - kDosageOfCode.begin();
}

}  // namespace

CodedSpoolWriter::CodedSpoolWriter(const std::string& path)
    : path_(path), file_(path, std::ios::binary | std::ios::app | std::ios::ate) {
  check();
  size_ = static_cast<std::uint64_t>(file_.tellp());
}

std::uint64_t CodedSpoolWriter::write(double background, std::vector<Call>& entries) {
  Heading heading{0, 0, static_cast<std::uint32_t>(background), 0};
  packed_.clear();
  for (const Call call : entries) {
    const std::uint32_t code = code_of(call);
    heading.missing += static_cast<std::uint32_t>(code == kMissingCode);
    if (code == kNoCode) {
      entries[heading.others++] = call;
    } else {
      packed_.push_back(code << kSampleBits | static_cast<std::uint32_t>(call.sample));
    }
  }
  std::sort(packed_.begin(), packed_.end());
  heading.hard_calls = packed_.size();
  const std::uint64_t place = size_;
  append(&heading, 1);
  append(packed_.data(), packed_.size());
  append(entries.data(), heading.others);
  return place;
}

template <class Value>
void CodedSpoolWriter::append(const Value* values, std::size_t count) {
  file_.write(reinterpret_cast<const char*>(values),
              static_cast<std::streamsize>(count * sizeof(Value)));
  check();
  size_ += count * sizeof(Value);
}

void CodedSpoolWriter::finish() {
  file_.close();
  check();
}

void CodedSpoolWriter::check() const {
  if (!file_) {
    throw InputError(path_, "is needed as temporary space, but cannot be written",
                     "Free some space there, or start R with TMPDIR set to a larger disk.");
  }
}

CodedSpoolReader::CodedSpoolReader(const std::string& path)
    : path_(path), file_(path, std::ios::binary), packed_(kCallsPerRead) {}

template <class Value>
void CodedSpoolReader::fill(Value* values, std::size_t count) {
  const std::size_t bytes = count * sizeof(Value);
  if (!file_.read(reinterpret_cast<char*>(values), static_cast<std::streamsize>(bytes))) {
    throw InputError(path_, "held genotypes for this run, but was removed or cut short",
                     "Run again, with TMPDIR set to a folder that nothing cleans meanwhile.");
  }
  position_ += bytes;
}

// Gives up, and returns false, once there are over `most_hets` heterozygotes.
bool CodedSpoolReader::add_hard_calls(std::size_t count, const int* slot, double most_hets,
                                      CodedVariant& coded) {
  for (std::size_t some = 0; count > 0; count -= some) {
    some = std::min(count, kCallsPerRead);
    fill(packed_.data(), some);
    std::size_t kept = coded.calls.size();
    coded.calls.resize(kept + some);
    Call* const calls = coded.calls.data();
    for (std::size_t k = 0; k < some; ++k) {
      const int sample = slot[packed_[k] % (1U << kSampleBits)];
      calls[kept].sample = sample;
      calls[kept].dosage = kDosageOfCode[packed_[k] >> kSampleBits];
      kept += static_cast<std::size_t>(sample >= 0);
    }
    coded.calls.resize(kept);
    const bool are_all_hets = packed_[some - 1] >> kSampleBits == 0;
    if (are_all_hets && static_cast<double>(kept) > most_hets) return false;
  }
  return true;
}

// A common variant would cost each trait hundreds of rare ones. Enough heterozygotes show that it
// is too common, unless its calls must be counted for some other reason.
OrientedVariant CodedSpoolReader::read(std::uint64_t place, const int* slot,
                                       const VariantRule& rule, SitePloidy site,
                                       CodedVariant& coded) {
  if (place != position_) file_.seekg(static_cast<std::streamoff>(position_ = place));
  Heading heading{};
  fill(&heading, 1);
  coded.reset(heading.background);
  const bool is_plain = site == SitePloidy::kDiploid && heading.others == 0 &&
                        heading.missing <= rule.max_missing * rule.n_samples;
  const double most_hets = is_plain ? 2 * rule.max_maf * rule.n_samples + 1 : HUGE_VAL;
  if (!add_hard_calls(heading.hard_calls, slot, most_hets, coded)) {
    OrientedVariant common;
    common.counts.maf = 0.5;
    common.counts.mac = common.counts.called = rule.n_samples;
    common.counts.status = VariantStatus::kTooCommon;
    return common;
  }
  entries_.resize(heading.others);
  fill(entries_.data(), entries_.size());
  for (const Call& entry : entries_) add_coded_entry(entry, slot, coded);
  return orient(coded, rule, site);
}

}  // namespace rarescore
