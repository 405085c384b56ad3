// The part of RecordCalls that reads the DS field.

#include <htslib/hts_endian.h>
#include <htslib/vcf.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "io/vcf_calls.h"

namespace rarescore {
namespace {

// BCF stores floats. Rounding to this many parts gives back the decimals that were written, so that
// text and binary agree to the last bit.
constexpr int kParts = 1'000'000;

// Rounded probabilities can add up to a little more than they may.
constexpr double kLargestDosage = 2.01;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

// A digit with up to six decimals, or ".". Moves `at` past it.
std::optional<double> parse_dosage(const char*& at, const char* end) {
  if (at == end || (*at != '.' && !is_digit(*at))) return std::nullopt;
  if (*at++ == '.') return kMissingCall;
  int parts = (at[-1] - '0') * kParts;
  if (at != end && *at == '.') {
    ++at;
    for (int unit = kParts / 10; unit > 0 && at != end && is_digit(*at); unit /= 10)
      parts += unit * (*at++ - '0');
  }
  if (parts > 2 * kParts) return std::nullopt;
  return static_cast<double>(parts) / kParts;
}

bool ends_field(char c) { return c == ':' || c == '\t'; }

std::size_t ploidy_of(const RecordCalls::Ploidies& ploidies, std::size_t row) {
  if (ploidies.width == 0) return 2;
  const std::int32_t* const first = ploidies.values + row * ploidies.width;
  const std::size_t count = std::find(first, first + ploidies.width, bcf_int32_vector_end) - first;
  // A lone "." stands for a missing call of any ploidy.
  return count == 0 || (count == 1 && bcf_gt_allele(*first) < 0) ? 2 : count;
}

}  // namespace

bool RecordCalls::parse_usual_dosages(std::string_view columns, std::size_t place,
                                      bool after_calls) {
  reset(1);
  const char* at = columns.data();
  const char* const end = at + columns.size();
  for (std::size_t row = 0; row < slots_.n_rows; ++row, ++at) {
    if (after_calls && (end - at < 4 || (at[1] != '/' && at[1] != '|') || at[3] != ':'))
      return false;
    for (std::size_t passed = 0; passed < place; ++passed, ++at) {
      at = std::find_if(at, end, ends_field);
      if (at == end || *at != ':') return false;
    }
    const std::optional<double> dosage = parse_dosage(at, end);
    if (!dosage || (at != end && !ends_field(*at))) return false;
    if (*dosage != 0) variants_[0].add(slots_.slot[row], *dosage);
    at = std::find(at, end, '\t');
    if (at == end) return row + 1 == slots_.n_rows;
  }
  return false;
}

bool RecordCalls::take_dosages(const std::uint8_t* values, std::size_t width, std::size_t n_alts,
                               const Ploidies& ploidies) {
  reset(n_alts);
  for (std::size_t row = 0; row < slots_.n_rows; ++row) {
    const std::uint8_t* const first = values + sizeof(float) * row * width;
    if (std::isnan(le_to_float(first))) {
      add_missing(row);
      continue;
    }
    if (n_alts > 0 && width != n_alts) return false;
    for (std::size_t alt = 0; alt < n_alts; ++alt) {
      const double written = le_to_float(first + sizeof(float) * alt);
      if (written == 0) continue;
      const double dosage =
          std::round(written * kParts) / kParts * 2 / static_cast<double>(ploidy_of(ploidies, row));
      if (dosage < 0 || dosage > kLargestDosage) return false;
      variants_[alt].add(slots_.slot[row],
                         std::isnan(dosage) ? kMissingCall : std::min(dosage, 2.0));
    }
  }
  return true;
}

}  // namespace rarescore
