#include "numerics/selection.h"

#include <cstdint>
#include <utility>

#include "numerics/hash.h"

namespace rarescore {
namespace {

// Moves the chosen entries to the front, with no branch on their values, which would be
// mispredicted half the time. Returns where they end, and their weight.
template <class Chosen>
std::pair<Weighted*, double> partition(Weighted* first, Weighted* last, const Chosen& chosen) {
  Weighted* end = first;
  double weight = 0;
  for (; first != last; ++first) {
    const Weighted entry = *first;
    const int taken = static_cast<int>(chosen(entry.value));
    *first = *end;
    *end = entry;
    end += taken;
    weight += taken * entry.weight;
  }
  return {end, weight};
}

}  // namespace

std::optional<double> first_past_weight(std::vector<Weighted>& entries, double limit) {
  Weighted* first = entries.data();
  Weighted* last = first + entries.size();
  std::optional<double> found;
  for (std::uint64_t round = 1; first != last; ++round) {
    const double pivot = first[scramble(round) % (last - first)].value;
    const auto [larger_end, larger] = partition(first, last, [&](double x) { return x > pivot; });
    if (larger > limit) {
      last = larger_end;
      found = pivot;  // stands only if rounding makes the parts weigh less than the whole
      continue;
    }
    const auto [equal_end, equal] =
        partition(larger_end, last, [&](double x) { return x >= pivot; });
    if (larger + equal > limit) return pivot;
    limit -= larger + equal;
    first = equal_end;
  }
  return found;
}

}  // namespace rarescore
