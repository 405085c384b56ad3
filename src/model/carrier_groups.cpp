#include "model/carrier_groups.h"

#include <array>
#include <cmath>

namespace rarescore {
namespace {

constexpr std::uint32_t kNone = ~std::uint32_t{0};

// Gives carriers the same number only if they have the same dosages, by splitting them column after
// column. Fractional dosages may be split further than need be, which costs nothing but time.
std::vector<std::uint32_t> split_by_dosage(const CarrierScores& scores, std::size_t& numbers) {
  struct Branch {
    std::uint32_t column = kNone;
    std::uint32_t number = 0;
    double dosage = 0;
  };
  std::vector<std::array<Branch, 3>> branches(1);
  std::vector<std::uint32_t> number_of(scores.set().carriers());
  for (std::uint32_t j = 0; j < scores.size(); ++j) {
    for (const Term& term : scores.columns()[j]) {
      const std::size_t kind = term.value == 1 || term.value == 2 ? term.value : 0;
      Branch& branch = branches[number_of[term.index]][kind];
      const bool is_new = branch.column != j || branch.dosage != term.value;
      if (is_new) branch = {j, static_cast<std::uint32_t>(branches.size()), term.value};
      number_of[term.index] = branch.number;
      if (is_new) branches.emplace_back();
    }
  }
  numbers = branches.size();
  return number_of;
}

}  // namespace

CarrierGroups::CarrierGroups(const CarrierScores& scores) {
  std::size_t numbers = 0;
  pattern_of = split_by_dosage(scores, numbers);
  group_of.resize(pattern_of.size());
  std::vector<std::uint32_t> renamed(numbers, kNone);
  std::vector<std::uint32_t> first_carrier;
  // Each pattern's groups form a list, from its latest group back.
  std::vector<std::uint32_t> latest;
  std::vector<std::uint32_t> earlier;
  std::vector<int> sizes;
  for (std::uint32_t i = 0; i < pattern_of.size(); ++i) {
    std::uint32_t& pattern = renamed[pattern_of[i]];
    if (pattern == kNone) {
      pattern = patterns();
      variances.push_back(0);
      first_carrier.push_back(i);
      latest.push_back(kNone);
    }
    pattern_of[i] = pattern;
    const double variance = scores.law().variance[scores.set().samples[i]];
    const int size = variance > 0 ? std::ilogb(variance * variance) : -9999;  // steps of sqrt(2)
    std::uint32_t group = latest[pattern];
    while (group != kNone && sizes[group] != size) group = earlier[group];
    if (group == kNone) {
      earlier.push_back(latest[pattern]);
      sizes.push_back(size);
      group = latest[pattern] = groups.size();
      groups.push_back({pattern, 0, 0});
    }
    group_of[i] = group;
    ++groups[group].carriers;
    groups[group].variance += variance;
    variances[pattern] += variance;
  }
  for (std::size_t j = 0; j < scores.size(); ++j) {
    for (const Term& term : scores.columns()[j]) {
      const std::uint32_t pattern = pattern_of[term.index];
      if (first_carrier[pattern] == term.index) columns.add(pattern, term.value);
    }
    columns.end_row();
  }
}

}  // namespace rarescore
