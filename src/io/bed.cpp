#include "io/bed.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "io/input_error.h"

namespace rarescore {
namespace {

constexpr std::uint64_t kMagicBytes = 3;
constexpr std::size_t kCallsPerWord = 32;
constexpr std::size_t kWordsPerSkip = 4;
constexpr std::uint64_t kLowBits = 0x5555555555555555;
constexpr std::array<double, 4> kDosageOfCode = {2, kMissingCall, 1, 0};

std::uint64_t from_little_endian(std::uint64_t word) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  return __builtin_bswap64(word);
#else
  return word;
#endif
}

}  // namespace

BedReader::BedReader(const std::string& path, const SampleSlots& slots)
    : path_(path), slots_(slots), file_(path, std::ios::binary) {
  constexpr std::size_t kCallsPerSkip = kCallsPerWord * kWordsPerSkip;
  words_.resize((slots.n_rows + kCallsPerSkip - 1) / kCallsPerSkip * kWordsPerSkip);
}

void BedReader::load(std::uint64_t row) {
  const std::uint64_t bytes = (slots_.n_rows + 3) / 4;
  file_.seekg(static_cast<std::streamoff>(kMagicBytes + row * bytes));
  file_.read(reinterpret_cast<char*>(words_.data()), static_cast<std::streamsize>(bytes));
  if (!file_) {
    throw InputError(path_, "was cut short or removed while it was being read", kCopyAgain);
  }
}

// A guess from a few words: a wrong one costs time, and changes no result.
bool BedReader::is_mostly_ref() const {
  const std::size_t full_words = slots_.n_rows / kCallsPerWord;
  int excess = 0;
  for (std::size_t i = 0; i < full_words; i += full_words / 8 + 1) {
    excess += __builtin_popcountll(words_[i]) - 32;
  }
  return excess >= 0;
}

void BedReader::decode(std::uint64_t row, CodedVariant& coded) {
  load(row);
  const bool mostly_ref = is_mostly_ref();
  const std::uint64_t usual = mostly_ref ? ~std::uint64_t{0} : 0;
  coded.reset(mostly_ref ? 0 : 2);
  for (std::size_t first = 0; first < words_.size(); first += kWordsPerSkip) {
    const std::uint64_t* run = &words_[first];
    if (((run[0] ^ usual) | (run[1] ^ usual) | (run[2] ^ usual) | (run[3] ^ usual)) == 0) continue;
    for (std::size_t i = first; i < first + kWordsPerSkip; ++i) {
      const std::uint64_t word = from_little_endian(words_[i]);
      const std::uint64_t changed = word ^ usual;
      for (std::uint64_t left = (changed | changed >> 1) & kLowBits; left != 0; left &= left - 1) {
        const int bit = __builtin_ctzll(left);
        const std::size_t sample = i * kCallsPerWord + bit / 2;
        if (sample >= slots_.n_rows) return;
        coded.add(slots_.slot[sample], kDosageOfCode[word >> bit & 3]);
      }
    }
  }
}

void prefetch_bed([[maybe_unused]] const std::string& path, [[maybe_unused]] std::size_t n_samples,
                  [[maybe_unused]] std::vector<std::uint64_t> rows) {
#ifdef POSIX_FADV_WILLNEED
  const int file = open(path.c_str(), O_RDONLY);
  if (file < 0) return;
  const std::uint64_t bytes = (n_samples + 3) / 4;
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
