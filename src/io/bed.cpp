#include "io/bed.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "io/input_error.h"
#include "numerics/pack.h"

namespace rarescore {
namespace {

constexpr std::uint64_t kMagicBytes = 3;
constexpr std::size_t kCallsPerWord = 32;
constexpr std::size_t kWordsPerMark = 64;
constexpr std::size_t kBytesPerRead = std::size_t{1} << 17U;
constexpr std::uint64_t kLowBits = 0x5555555555555555;
constexpr std::array<double, 4> kDosageOfCode = {2, kMissingCall, 1, 0};

std::size_t row_bytes(std::size_t n_samples) { return (n_samples + 3) / 4; }

std::uint64_t word_at(const char* calls, std::size_t index) {
  std::uint64_t word = 0;
  std::memcpy(&word, calls + index * sizeof word, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  return __builtin_bswap64(word);
#else
  return word;
#endif
}

}  // namespace

// The buffer has room for a row's last marked words to run past its end.
BedReader::BedReader(const std::string& path, std::size_t n_samples)
    : path_(path),
      n_samples_(n_samples),
      file_(path, std::ios::binary),
      row_bytes_(row_bytes(n_samples)),
      buffer_(std::max(row_bytes_, kBytesPerRead) + kWordsPerMark * sizeof(std::uint64_t)),
      changed_((n_samples + kCallsPerWord * kWordsPerMark - 1) / (kCallsPerWord * kWordsPerMark)) {}

// Rows that are asked for in turn are read several at a time.
const char* BedReader::load(std::uint64_t row) {
  if (row < first_row_ || row >= first_row_ + n_rows_) {
    const bool follows = n_rows_ > 0 && row == first_row_ + n_rows_;
    const std::size_t rows = follows ? std::max<std::size_t>(kBytesPerRead / row_bytes_, 1) : 1;
    if (!follows) {
      file_.clear();
      file_.seekg(static_cast<std::streamoff>(kMagicBytes + row * row_bytes_));
    }
    file_.read(buffer_.data(), static_cast<std::streamsize>(rows * row_bytes_));
    first_row_ = row;
    n_rows_ = static_cast<std::size_t>(file_.gcount()) / row_bytes_;
    if (n_rows_ == 0)
      throw InputError(path_, "was cut short or removed while it was being read", kCopyAgain);
  }
  return &buffer_[(row - first_row_) * row_bytes_];
}

// A guess from a few words: a wrong one costs time, and changes no result.
bool BedReader::is_mostly_ref(const char* calls) const {
  const std::size_t full_words = n_samples_ / kCallsPerWord;
  int excess = 0;
  for (std::size_t i = 0; i < full_words; i += full_words / 8 + 1)
    excess += __builtin_popcountll(word_at(calls, i)) - 32;
  return excess >= 0;
}

// Lanes compare only as reals, so a word's changes are folded into the low digits of 2^52.
void BedReader::mark_changes(const char* calls, std::uint64_t usual) {
  vectorised([&](auto level) RARESCORE_KERNEL {
    using Words = EightWords<decltype(level)>;
    using Reals = EightReals<decltype(level)>;
    std::array<std::uint64_t, Words::kLanes> run;
    for (std::size_t mark = 0; mark < changed_.size(); ++mark) {
      std::uint64_t bits = 0;
      RARESCORE_UNROLL
      for (std::size_t i = 0; i < kWordsPerMark; i += Words::kLanes) {
        std::memcpy(run.data(), calls + (mark * kWordsPerMark + i) * sizeof usual, sizeof run);
        const Words changes = Words::load(run.data()) ^ usual;
        const Words folded = ((changes | (changes >> 32)) & 0xffffffff) | 0x4330000000000000;
        bits |= folded.template as<double>().greater(Reals::filled(0x1p52)) << i;
      }
      changed_[mark] = bits;
    }
  });
}

void BedReader::decode(std::uint64_t row, const SampleSlots& slots, CodedVariant& coded) {
  const char* const calls = load(row);
  const bool mostly_ref = is_mostly_ref(calls);
  const std::uint64_t usual = mostly_ref ? ~std::uint64_t{0} : 0;
  coded.reset(mostly_ref ? 0 : 2);
  mark_changes(calls, usual);
  for (std::size_t mark = 0; mark < changed_.size(); ++mark) {
    for (std::uint64_t words = changed_[mark]; words != 0; words &= words - 1) {
      const std::size_t i = mark * kWordsPerMark + __builtin_ctzll(words);
      const std::uint64_t word = word_at(calls, i);
      const std::uint64_t changed = word ^ usual;
      for (std::uint64_t left = (changed | changed >> 1) & kLowBits; left != 0; left &= left - 1) {
        const int bit = __builtin_ctzll(left);
        const std::size_t sample = i * kCallsPerWord + bit / 2;
        if (sample >= n_samples_) return;
        coded.add(slots.slot[sample], kDosageOfCode[word >> bit & 3]);
      }
    }
  }
}

void prefetch_bed([[maybe_unused]] const std::string& path, [[maybe_unused]] std::size_t n_samples,
                  [[maybe_unused]] std::vector<std::uint64_t> rows) {
#ifdef POSIX_FADV_WILLNEED
  const int file = open(path.c_str(), O_RDONLY);
  if (file < 0) return;
  const std::uint64_t bytes = row_bytes(n_samples);
  // The system cuts a long request short.
  const std::uint64_t most_rows = std::max<std::uint64_t>((1U << 17U) / bytes, 1);
  std::sort(rows.begin(), rows.end());
  for (std::size_t first = 0, last = 0; first < rows.size(); first = ++last) {
    while (last + 1 < rows.size() && rows[last + 1] < rows[first] + most_rows) ++last;
    posix_fadvise(file, static_cast<off_t>(kMagicBytes + rows[first] * bytes),
                  static_cast<off_t>((rows[last] + 1 - rows[first]) * bytes), POSIX_FADV_WILLNEED);
  }
  close(file);
#endif
}

}  // namespace rarescore
