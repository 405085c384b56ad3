#include "numerics/normal_tables.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <vector>

#include "numerics/hash.h"
#include "numerics/normal.h"

namespace rarescore {
namespace {

// A value at a knot, and its rise to the next.
struct Segment {
  double start;
  double rise;
};

template <class Function>
std::vector<Segment> tabulate(std::size_t size, const Function& at_knot) {
  std::vector<Segment> segments(size);
  for (std::size_t k = 0; k < size; ++k) segments[k] = {at_knot(k), at_knot(k + 1) - at_knot(k)};
  return segments;
}

// A chance's knot is its exponent and its first five binary digits, from 2^-128 up to one half.
constexpr unsigned kLaterDigits = 47;
constexpr double kLeastChance = 0x1p-128;
constexpr std::size_t kChanceKnots = 127 * 32 + 1;

constexpr double kLowestZ = -8;
constexpr double kHighestZ = 14;
constexpr double kKnotsPerUnit = 128;

}  // namespace

void chances_to_thresholds(Tile& tile) {
  static const std::vector<Segment> table = tabulate(kChanceKnots, [](std::size_t knot) {
    const std::uint64_t bits = bits_of(kLeastChance) + (std::uint64_t{knot} << kLaterDigits);
    double chance = 0;
    std::memcpy(&chance, &bits, sizeof chance);
    return chance < 0.5 ? normal_tail_quantile(std::log(chance)) : 0.0;
  });
  const Segment* const segments = table.data();
  for (double& value : tile.lane) {
    const double smaller = std::max(std::min(value, 1 - value), kLeastChance);
    const std::uint64_t place = bits_of(smaller) - bits_of(kLeastChance);
    const Segment segment = segments[place >> kLaterDigits];
    const auto within = static_cast<std::int64_t>(place % (std::uint64_t{1} << kLaterDigits));
    const double along = static_cast<double>(within) * 0x1p-47 * segment.rise;
    value = std::copysign(segment.start + along, 0.5 - value);
  }
}

void thresholds_to_chances(Tile& tile) {
  static const std::vector<Segment> table = tabulate(
      static_cast<std::size_t>((kHighestZ - kLowestZ) * kKnotsPerUnit) + 1, [](std::size_t knot) {
        const double z = kLowestZ + static_cast<double>(knot) / kKnotsPerUnit;
        const double smaller = std::exp(log_normal_tail(std::abs(z)));
        return z < 0 ? 1 - smaller : smaller;
      });
  const Segment* const segments = table.data();
  for (double& value : tile.lane) {
    const double place =
        (std::min(std::max(value, kLowestZ), kHighestZ) - kLowestZ) * kKnotsPerUnit;
    const auto knot = static_cast<std::int64_t>(place);
    const double along = (place - static_cast<double>(knot)) * segments[knot].rise;
    value = segments[knot].start + along;
  }
}

}  // namespace rarescore
