#include "io/plink.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "io/input_error.h"
#include "io/local_file.h"

namespace rarescore {
namespace {

using Fields = std::vector<std::string_view>;

constexpr std::size_t kColumns = 6;  // in both .bim and .fam
constexpr std::uint64_t kMagicBytes = 3;
constexpr std::size_t kCallsPerWord = 32;
constexpr std::size_t kWordsPerSkip = 4;
constexpr std::uint64_t kLowBits = 0x5555555555555555;
constexpr std::array<double, 4> kDosageOfCode = {2, kMissingCall, 1, 0};

// Tabs alone separate a line that has enough of them, so that an ID may hold a space.
void split_columns(std::string_view line, Fields& fields) {
  split(line, '\t', fields);
  const auto is_empty = [](std::string_view field) { return field.empty(); };
  if (fields.size() >= kColumns && std::none_of(fields.begin(), fields.end(), is_empty)) return;
  fields.clear();
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  for (auto at = line.begin(); (at = std::find_if_not(at, line.end(), is_blank)) != line.end();) {
    const auto end = std::find_if(at, line.end(), is_blank);
    fields.push_back(line.substr(at - line.begin(), end - at));
    at = end;
  }
}

// Calls visit(fields, line number) for each line that is not blank.
template <typename Visit>
void for_each_row(const std::string& path, const Visit& visit) {
  LineReader reader(path);
  Fields fields;
  std::size_t width = 0;
  for (std::uint64_t number = 1; reader.next(); ++number) {
    split_columns(reader.line(), fields);
    if (fields.empty()) continue;
    // Some programs add traits to a .fam file, so the first line sets the width.
    if (width == 0) width = std::max(fields.size(), kColumns);
    if (fields.size() != width) {
      throw InputError(path,
                       "has " + std::to_string(fields.size()) + " columns on line " +
                           std::to_string(number) + " instead of " + std::to_string(width),
                       kCopyAgain);
    }
    visit(fields, number);
  }
}

std::string allele_of(std::string_view field) { return std::string(field == "0" ? "." : field); }

std::uint64_t from_little_endian(std::uint64_t word) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  return __builtin_bswap64(word);
#else
  return word;
#endif
}

}  // namespace

FamSamples read_fam(const std::string& path) {
  FamSamples samples;
  for_each_row(path, [&](const Fields& fields, std::uint64_t) {
    samples.ids.emplace_back(fields[1]);
    samples.sexes.emplace_back(fields[4]);
  });
  return samples;
}

Catalogue read_bim(const std::string& path, std::uint64_t n_variants, const Selection& selection,
                   const Team& team) {
  Catalogue catalogue;
  std::uint64_t row = 0;
  for_each_row(path, [&](const Fields& fields, std::uint64_t number) {
    team.check();
    const std::optional<int> pos = parse_position(fields[3]);
    if (!pos || fields.size() != kColumns) {
      throw InputError(path, "has no valid variant on line " + std::to_string(number),
                       "A line holds chromosome, ID, centimorgans, position and two alleles.");
    }
    const auto site = [&] {
      return Site{std::string(fields[0]), *pos, std::string(fields[1]), allele_of(fields[5]),
                  allele_of(fields[4])};
    };
    if (row == 0) catalogue.first = site();
    if (selection.wants(fields[0], *pos, fields[1])) {
      catalogue.sites.push_back(site());
      catalogue.places.push_back(row);
    }
    ++row;
  });
  if (row != n_variants) {
    throw InputError(path,
                     "lists " + std::to_string(row) +
                         " variants, but the sizes of its .bed and .fam files imply " +
                         std::to_string(n_variants),
                     "One of the three is cut short or from another data set: copy them again.");
  }
  return catalogue;
}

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

}  // namespace rarescore
