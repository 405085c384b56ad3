#include "model/sparse_set.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

#include "model/large_study.h"
#include "numerics/hash.h"

namespace rarescore {
namespace {

using Colours = std::vector<std::uint64_t>;

// Each row's colour is mixed with those of its neighbours, in a way that ignores their order.
void refine(Colours& colours, const SparseRows& rows, const Colours& neighbours) {
  for (std::size_t row = 0; row < rows.size(); ++row) {
    std::uint64_t sum = 0;
    for (const Term& term : rows[row])
      sum += scramble(neighbours[term.index] + bits_of(term.value));
    colours[row] = combine(colours[row], sum);
  }
}

// The bipartite graph of variants and carriers, coloured so that two nodes differ unless their
// surroundings look alike. Walking it by colour numbers a set in the same way however it is listed.
class SetGraph {
 public:
  SetGraph(SparseRows variants, std::vector<std::uint32_t> samples,
           const std::int32_t* exchange_class, bool all_differ)
      : variants_(std::move(variants)),
        carriers_(variants_.transposed(samples.size())),
        samples_(std::move(samples)),
        exchange_class_(exchange_class),
        all_differ_(all_differ),
        variant_colours_(variants_.size()),
        carrier_colours_(samples_.size()) {
    for (std::size_t i = 0; i < samples_.size(); ++i) {
      carrier_colours_[i] = combine(0, exchange_class_[samples_[i]]);
    }
    refine(variant_colours_, variants_, carrier_colours_);
    for (int round = 0; round < 3 && !all_differ; ++round) {
      refine(carrier_colours_, carriers_, variant_colours_);
      refine(variant_colours_, variants_, carrier_colours_);
    }
  }

  SparseSet walk() const {
    SparseSet set;
    std::vector<std::size_t> roots(variants_.size());
    std::iota(roots.begin(), roots.end(), 0);
    sort_variants(roots.begin(), roots.end());
    std::vector<bool> reached(variants_.size());
    std::vector<std::size_t> number(samples_.size(), kUnnumbered);
    for (const std::size_t root : roots) {
      if (reached[root]) continue;
      const SparseSet::Group before{set.origin.size(), set.carriers()};
      reached[root] = true;
      set.origin.push_back(root);
      while (set.variants.size() < set.origin.size()) add_next_variant(set, reached, number);
      set.groups.push_back({set.origin.size() - before.variants, set.carriers() - before.carriers});
    }
    set.key = std::accumulate(variant_colours_.begin(), variant_colours_.end(), std::uint64_t{0});
    return set;
  }

 private:
  using Position = std::vector<std::size_t>::iterator;
  static constexpr std::size_t kUnnumbered = ~std::size_t{0};

  void sort_variants(Position first, Position last) const {
    const auto by_sample = [&](const Term& a, const Term& b) {
      return std::tie(samples_[a.index], a.value) < std::tie(samples_[b.index], b.value);
    };
    std::stable_sort(first, last, [&](std::size_t a, std::size_t b) {
      if (variant_colours_[a] != variant_colours_[b]) {
        return variant_colours_[a] < variant_colours_[b];
      }
      return std::lexicographical_compare(variants_[a].begin(), variants_[a].end(),
                                          variants_[b].begin(), variants_[b].end(), by_sample);
    });
  }

  SparseRows::Row sorted_carriers(std::size_t variant, std::vector<Term>& terms) const {
    if (all_differ_) return variants_[variant];
    terms.assign(variants_[variant].begin(), variants_[variant].end());
    const auto rank = [&](const Term& term) {
      const std::uint32_t sample = samples_[term.index];
      return std::make_tuple(exchange_class_[sample], term.value, carrier_colours_[term.index],
                             sample);
    };
    const auto before = [&](const Term& a, const Term& b) { return rank(a) < rank(b); };
    if (!std::is_sorted(terms.begin(), terms.end(), before)) {
      std::sort(terms.begin(), terms.end(), before);
    }
    return {terms.data(), terms.data() + terms.size()};
  }

  void add_next_variant(SparseSet& set, std::vector<bool>& reached,
                        std::vector<std::size_t>& number) const {
    std::vector<Term> sorted;
    for (const Term& term : sorted_carriers(set.origin[set.variants.size()], sorted)) {
      if (number[term.index] == kUnnumbered) {
        number[term.index] = set.carriers();
        set.samples.push_back(samples_[term.index]);
        const std::size_t known = set.origin.size();
        for (const Term& other : carriers_[term.index]) {
          if (!reached[other.index]) set.origin.push_back(other.index);
          reached[other.index] = true;
        }
        if (set.origin.size() > known + 1)
          sort_variants(set.origin.begin() + known, set.origin.end());
      }
      set.variants.add(number[term.index], term.value);
    }
    set.variants.end_row();
  }

  SparseRows variants_;
  SparseRows carriers_;
  std::vector<std::uint32_t> samples_;
  const std::int32_t* exchange_class_;
  bool all_differ_;  // no two samples are alike, so their own colours and order say everything
  Colours variant_colours_;
  Colours carrier_colours_;
};

}  // namespace

SparseSet SetBuilder::build(const std::vector<VariantEntries>& input) {
  SparseRows variants;
  std::vector<std::uint32_t> samples;
  std::vector<bool> called;
  std::vector<std::size_t> places;
  // A column counts the copies from `first` to `last`, and is left out if no one has any.
  const auto add_column = [&](std::size_t place, double first, double last) {
    const VariantEntries& variant = input[place];
    bool carried = false;
    for (std::size_t e = 0; e < variant.size; ++e) {
      const double value = std::min(std::abs(variant.dosage[e]), last) - first;
      if (value <= 0) continue;
      std::uint32_t& carrier = carrier_of_[variant.sample[e]];
      if (carrier == kNone) {
        carrier = samples.size();
        samples.push_back(variant.sample[e]);
        called.push_back(false);
      }
      if (variant.dosage[e] > 0) called[carrier] = true;
      variants.add(carrier, value);
      carried = true;
    }
    if (!carried) return;
    variants.end_row();
    places.push_back(place);
  };
  for (std::size_t place = 0; place < input.size(); ++place) {
    if (coding_ != Coding::kRecessive) add_column(place, 0, coding_ == Coding::kAdditive ? 2 : 1);
    if (coding_ == Coding::kRecessive || coding_ == Coding::kGenotypic) add_column(place, 1, 2);
  }
  for (const std::uint32_t sample : samples) carrier_of_[sample] = kNone;

  const std::size_t last = carrier_of_.size() - 1;
  const bool all_differ =
      is_large_study(carrier_of_.size()) &&
      static_cast<std::size_t>(exchange_class_[last] - *exchange_class_) == last;
  SparseSet set =
      SetGraph(std::move(variants), std::move(samples), exchange_class_, all_differ).walk();
  for (std::size_t& origin : set.origin) origin = places[origin];
  set.called_carriers = std::count(called.begin(), called.end(), true);
  return set;
}

}  // namespace rarescore
