#include "samplers/label_sums.h"

#include <algorithm>
#include <utility>

#include "numerics/pack.h"

namespace rarescore {

LabelSums::LabelSums(const SparseRows& rows, const std::vector<double>& means)
    : labels_(means.size()), planes_(means.size()) {
  const auto by_value = [](const Term& a, const Term& b) { return a.value < b.value; };
  std::vector<Term> terms;
  std::vector<std::uint32_t> planes;
  adders_.reserve(rows.term_count());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    terms.assign(rows[row].begin(), rows[row].end());
    long double expected = 0;
    for (const Term& term : terms) expected += term.value * means[term.index];
    offsets_.push_back(static_cast<double>(-expected));

    if (!std::is_sorted(terms.begin(), terms.end(), by_value)) {
      std::stable_sort(terms.begin(), terms.end(), by_value);
    }
    for (auto first = terms.begin(); first != terms.end();) {
      const auto last = std::find_if(first, terms.end(),
                                     [&](const Term& term) { return by_value(*first, term); });
      if (last - first < 3) {
        for (; first != last; ++first) terms_.add(first->index, first->value);
        continue;
      }
      const double coefficient = first->value;
      planes.clear();
      for (; first != last; ++first) planes.push_back(first->index);
      add_equal_terms(planes, coefficient);
    }
    terms_.end_row();
  }
}

// A full adder turns three planes into one of the same worth and one of twice the worth. The sum
// runs on into the next adder, and the carries take the places of the planes that were used.
void LabelSums::add_equal_terms(std::vector<std::uint32_t>& planes, double coefficient) {
  for (; !planes.empty(); coefficient *= 2) {
    std::uint32_t sum = planes[0];
    std::size_t carries = 0;
    std::size_t next = 1;
    for (; next + 1 < planes.size(); next += 2) {
      Adder& adder = adders_.emplace_back();
      adder.a = sum;
      adder.b = planes[next];
      adder.c = planes[next + 1];
      adder.sum = sum = writable(sum);
      adder.carry = planes[carries++] = writable(planes[next]);
      if (planes[next + 1] >= labels_) spare_.push_back(planes[next + 1]);
    }
    terms_.add(sum, coefficient);
    if (next < planes.size()) terms_.add(planes[next], coefficient);
    planes.resize(carries);
  }
}

// A plane that an adder has read, or a spare one if that holds a label.
std::uint32_t LabelSums::writable(std::uint32_t plane) {
  if (plane >= labels_) return plane;
  if (spare_.empty()) return planes_++;
  plane = spare_.back();
  spare_.pop_back();
  return plane;
}

void LabelSums::prepare(const std::vector<LaneBits>& labels, std::vector<LaneBits>& planes) const {
  if (planes.size() < planes_) planes.resize(planes_);
  std::copy(labels.begin(), labels.end(), planes.begin());
  vectorised([&](auto level) RARESCORE_KERNEL {
    using Words = EightWords<decltype(level)>;
    LaneBits* const plane = planes.data();
    for (const Adder adder : adders_) {
      const Words a = Words::load(plane[adder.a].word.data());
      const Words b = Words::load(plane[adder.b].word.data());
      const Words c = Words::load(plane[adder.c].word.data());
      (a ^ b ^ c).store(plane[adder.sum].word.data());
      ((a & b) | ((a ^ b) & c)).store(plane[adder.carry].word.data());
    }
  });
}

void LabelSums::sum(const std::vector<LaneBits>& planes, std::size_t tile, Tile* out) const {
  vectorised([&](auto level) RARESCORE_KERNEL {
    using Lanes = Strip<decltype(level)>;
    const LaneBits* const plane = planes.data();
    const Term* const terms = terms_.terms();
    const std::size_t* const ends = terms_.ends();
    const double* const offsets = offsets_.data();
    const std::size_t rows = size();
    const std::size_t word = tile;
    Tile* const sums = out;
    RARESCORE_UNROLL
    for (std::size_t lane = 0; lane < kTileLanes; lane += Lanes::kLanes) {
      for (std::size_t row = 0, t = 0; row < rows; ++row) {
        Lanes sum = Lanes::filled(offsets[row]);
        for (; t < ends[row]; ++t) {
          sum.add_where(plane[terms[t].index].word[word], lane, Lanes::filled(terms[t].value));
        }
        sum.store(&sums[row].lane[lane]);
      }
    }
  });
}

}  // namespace rarescore
