#include "io/bgen_block.h"

#include <algorithm>
#include <cstring>

#include "io/input_error.h"

namespace rarescore {
namespace {

constexpr std::size_t kFixedBytes = 10;
constexpr std::uint8_t kMissingBit = 0x80;
constexpr std::uint8_t kPloidyBits = 0x3f;
constexpr std::size_t kSamplesPerSkip = 8;

class Probabilities {
 public:
  Probabilities(const std::vector<std::uint8_t>& block, std::size_t n_samples, std::size_t allele,
                const std::string& path)
      : path_(path), n_samples_(n_samples), allele_(allele) {
    if (block.size() < kFixedBytes + n_samples || little_endian(block.data(), 4) != n_samples)
      refuse_damaged(path);
    n_alleles_ = little_endian(&block[4], 2);
    ploidies_ = &block[8];
    phased_ = block[8 + n_samples] == 1;
    bits_ = block[9 + n_samples];
    if (allele >= n_alleles_ || block[8 + n_samples] > 1 || bits_ < 1 || bits_ > 32)
      refuse_damaged(path);
    data_ = block.data() + kFixedBytes + n_samples;
    bytes_ = block.size() - kFixedBytes - n_samples;
    one_ = (std::uint64_t{1} << bits_) - 1;
  }

  void decode(const SampleSlots& slots, CodedVariant& coded) {
    const bool can_skip = n_alleles_ == 2 && bits_ % 8 == 0;
    coded.reset(can_skip && first_allele_is_rare() == (allele_ == 1) ? 2 : 0);
    // Eight diploid samples who all have the background, as they are stored.
    std::vector<std::uint8_t> usual(kSamplesPerSkip * 2 * bits_ / 8);
    for (std::size_t i = 0;
         can_skip && (coded.background == 2) == (allele_ == 0) && i < usual.size(); ++i) {
      usual[i] = phased_ || i / (bits_ / 8) % 2 == 0 ? 0xff : 0;
    }
    for (std::size_t row = 0; row < n_samples_; ++row) {
      while (can_skip && row % kSamplesPerSkip == 0 && is_run(row, usual)) {
        row += kSamplesPerSkip;
        bit_ += 8 * usual.size();
      }
      if (row == n_samples_) break;
      const double dosage = next_dosage(ploidies_[row]);
      if (dosage != coded.background) coded.add(slots.slot[row], dosage);
    }
    if ((bit_ + 7) / 8 != bytes_) refuse_damaged(path_);
  }

 private:
  // A guess from a few samples: a wrong one costs time, and changes no result.
  bool first_allele_is_rare() const {
    const std::size_t width = bits_ / 4;
    int excess = 0;
    for (std::size_t i = 0; i < bytes_ / width; i += bytes_ / width / 8 + 1)
      excess += data_[i * width] == 0 ? 1 : -1;
    return excess > 0;
  }

  bool is_run(std::size_t row, const std::vector<std::uint8_t>& usual) const {
    return row + kSamplesPerSkip <= n_samples_ && bit_ / 8 + usual.size() <= bytes_ &&
           std::memcmp(ploidies_ + row, "\2\2\2\2\2\2\2\2", kSamplesPerSkip) == 0 &&
           std::memcmp(data_ + bit_ / 8, usual.data(), usual.size()) == 0;
  }

  std::uint64_t next_value() {
    if (bit_ + bits_ > 8 * bytes_) refuse_damaged(path_);
    const std::uint64_t word = little_endian(data_ + bit_ / 8, (bit_ % 8 + bits_ + 7) / 8);
    const std::uint64_t value = word >> bit_ % 8 & one_;
    bit_ += bits_;
    return value;
  }

  // The last of `outcomes` probabilities is not stored. The sum is in units of 1 / one_.
  template <typename Copies>
  std::uint64_t expected_copies(std::size_t outcomes, const Copies& copies_in) {
    std::uint64_t left = one_;
    std::uint64_t sum = 0;
    for (std::size_t outcome = 0; outcome + 1 < outcomes; ++outcome) {
      // Writers that round each probability alone can pass 1 by a unit.
      const std::uint64_t value = std::min(next_value(), left);
      sum += value * copies_in(outcome);
      left -= value;
    }
    return sum + left * copies_in(outcomes - 1);
  }

  // Unphased genotypes come in the order 00, 01, 11, 02, 12, 22.
  std::uint64_t next_copies(std::size_t ploidy) {
    if (phased_ || ploidy <= 1) {
      std::uint64_t sum = 0;
      for (std::size_t copy = 0; copy < ploidy; ++copy) {
        sum += expected_copies(n_alleles_, [&](std::size_t allele) { return allele == allele_; });
      }
      return sum;
    }
    if (n_alleles_ == 2) {
      return expected_copies(
          ploidy + 1, [&](std::size_t second) { return allele_ == 1 ? second : ploidy - second; });
    }
    if (ploidy > 2) {
      throw InputError(path_, "has unphased polyploid calls of more than two alleles",
                       "Split its variants by allele.");
    }
    std::size_t low = 0;
    std::size_t high = 0;
    return expected_copies(n_alleles_ * (n_alleles_ + 1) / 2, [&](std::size_t /*outcome*/) {
      const int copies = (low == allele_ ? 1 : 0) + (high == allele_ ? 1 : 0);
      if (++low > high) {
        low = 0;
        ++high;
      }
      return copies;
    });
  }

  double next_dosage(std::uint8_t mark) {
    const std::size_t ploidy = mark & kPloidyBits;
    const std::uint64_t copies = next_copies(ploidy);
    if ((mark & kMissingBit) != 0 || ploidy == 0) return kMissingCall;
    return static_cast<double>(2 * copies) / static_cast<double>(ploidy * one_);
  }

  const std::string& path_;
  std::size_t n_samples_;
  std::size_t allele_;
  std::size_t n_alleles_ = 0;
  bool phased_ = false;
  std::size_t bits_ = 0;
  std::uint64_t one_ = 0;
  const std::uint8_t* ploidies_ = nullptr;
  const std::uint8_t* data_ = nullptr;
  std::size_t bytes_ = 0;
  std::size_t bit_ = 0;
};

}  // namespace

void decode_bgen_block(const std::vector<std::uint8_t>& block, std::size_t allele,
                       const SampleSlots& slots, const std::string& path, CodedVariant& coded) {
  Probabilities(block, slots.n_rows, allele, path).decode(slots, coded);
}

}  // namespace rarescore
