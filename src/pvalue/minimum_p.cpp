#include "pvalue/minimum_p.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "numerics/compare.h"
#include "numerics/hash.h"

namespace rarescore {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// Tails that are equal in exact arithmetic differ by less than this share, and counts by more.
constexpr double kTailTie = 2e-11;

}  // namespace

MinimumP::MinimumP(const Observed& observed, std::vector<Bracket> brackets)
    : observed_(&observed), brackets_(std::move(brackets)), above_(brackets_.size()) {}

void MinimumP::add(const Tile* values, std::uint64_t lanes, const Tile* weights) {
  const std::size_t size = brackets_.size();
  std::uint64_t undecided = 0;
  vectorised([&](auto level) RARESCORE_KERNEL {
    using Level = decltype(level);
    std::uint64_t extreme = 0;
    for (std::size_t c = 0; c < size; ++c) {
      const std::uint64_t above = lanes_above<Level>(values[c], brackets_[c].high) & lanes;
      undecided |= lanes_above<Level>(values[c], brackets_[c].low) & lanes & ~above;
      above_[c] += weight_of<Level>(above, weights);
      extreme |= above;
    }
    extreme_ += weight_of<Level>(extreme & ~undecided, weights);
  });
  if (undecided == 0) return;
  std::size_t at = rows_.size();
  rows_.resize(at + count_bits(undecided) * (size + 1));
  for_each_bit(undecided, [&](std::size_t lane) {
    for (std::size_t c = 0; c < size; ++c) rows_[at++] = values[c].lane[lane];
    rows_[at++] = weights == nullptr ? 1 : weights->lane[lane];
  });
}

void MinimumP::merge(const MinimumP& other) {
  for (std::size_t c = 0; c < above_.size(); ++c) above_[c] += other.above_[c];
  extreme_ += other.extreme_;
  rows_.insert(rows_.end(), other.rows_.begin(), other.rows_.end());
}

void MinimumP::gather(std::size_t c, std::vector<Weighted>& inside) const {
  const std::size_t size = brackets_.size();
  const Bracket bracket = brackets_[c];
  inside.resize(kept() + 1);
  std::size_t found = 0;
  for (std::size_t at = 0; at < rows_.size(); at += size + 1) {
    const double value = rows_[at + c];
    inside[found] = {value, rows_[at + size]};
    found += static_cast<std::size_t>(value > bracket.low) &
             static_cast<std::size_t>(value <= bracket.high);
  }
  inside.resize(found);
}

// The lowest cut above which the tail weighs at most `tail`. It never splits tied values.
double MinimumP::cut(std::size_t c, std::vector<Weighted>& inside, double tail) const {
  const double room = tail * (1 + kTailTie) - above_[c];
  if (room < 0) return brackets_[c].high;
  const std::optional<double> first_over = first_past_weight(inside, room);
  if (!first_over) return brackets_[c].low;
  return std::min(observed_->above_ties(c, *first_over), brackets_[c].high);
}

// If the tail above the cut weighs just as much as the observed one, its lowest values tie with
// that.
MinimumP::Cuts MinimumP::cuts(std::size_t c, double tail, std::vector<Weighted>& inside) const {
  gather(c, inside);
  const double at_least = cut(c, inside, tail);
  double weight = above_[c];
  double lowest = kInfinity;
  for (const Weighted& entry : inside) {
    const bool above = entry.value > at_least;
    weight += above ? entry.weight : 0;
    lowest = std::min(lowest, above ? entry.value : kInfinity);
  }
  const bool ties = weight >= tail * (1 - kTailTie) && lowest < kInfinity;
  return {at_least, ties ? observed_->above_ties(c, lowest) : at_least};
}

void MinimumP::narrow(double least, double most) {
  std::vector<Weighted> inside;
  for (std::size_t c = 0; c < brackets_.size(); ++c) {
    gather(c, inside);
    brackets_[c] = {cut(c, inside, most), cut(c, inside, least)};
    for (const Weighted& entry : inside) {
      above_[c] += entry.value > brackets_[c].high ? entry.weight : 0;
    }
  }
  fold_decided();
  if (kept() > 4096) merge_equal_rows();
}

// Values outside their brackets are blanked, so that rows which no longer differ can be merged.
void MinimumP::fold_decided() {
  const std::size_t size = brackets_.size();
  std::size_t end = 0;
  for (std::size_t at = 0; at < rows_.size(); at += size + 1) {
    bool undecided = false;
    bool extreme = false;
    for (std::size_t c = 0; c < size; ++c) {
      const double value = rows_[at + c];
      const bool above = value > brackets_[c].high;
      const bool below = value <= brackets_[c].low;
      extreme |= above;
      undecided |= above == below;
      rows_[end + c] =
          above == below ? value : std::copysign(kInfinity, 0.5 - static_cast<double>(below));
    }
    rows_[end + size] = rows_[at + size];
    if (undecided) {
      end += size + 1;
    } else if (extreme) {
      extreme_ += rows_[end + size];
    }
  }
  rows_.resize(end);
}

// A discrete statistic can put a good share of all draws on one value inside a bracket. Rows meet
// through a small table; one that it misses only stays a row of its own.
void MinimumP::merge_equal_rows() {
  const std::size_t size = brackets_.size();
  std::vector<std::size_t> seen(1U << 14U, rows_.size());
  std::size_t end = 0;
  for (std::size_t at = 0; at < rows_.size(); at += size + 1) {
    const double* const row = &rows_[at];
    std::uint64_t key = 0;
    for (std::size_t c = 0; c < size; ++c)
      key = (key ^ (key >> 32U)) * kGoldenRatio + bits_of(row[c]);
    std::size_t& twin = seen[scramble(key) % seen.size()];
    if (twin < end && std::equal(row, row + size, &rows_[twin])) {
      rows_[twin + size] += row[size];
    } else {
      twin = end;
      for (std::size_t c = 0; c <= size; ++c) rows_[end++] = row[c];
    }
  }
  rows_.resize(end);
}

Tail MinimumP::resolve(const std::vector<Tail>& components) const {
  const std::size_t size = brackets_.size();
  const double tail = smallest_tail(components);
  std::vector<Cuts> limits(size);
  std::vector<Weighted> inside;
  for (std::size_t c = 0; c < size; ++c) {
    const bool best = components[c].at_least <= tail * (1 + kTailTie);
    limits[c] = best ? Cuts{observed_->below(c), observed_->above(c)} : cuts(c, tail, inside);
  }
  Tail result{extreme_, extreme_};
  for (std::size_t at = 0; at < rows_.size(); at += size + 1) {
    bool at_least = false;
    bool beyond = false;
    for (std::size_t c = 0; c < size; ++c) {
      at_least |= rows_[at + c] > limits[c].at_least;
      beyond |= rows_[at + c] > limits[c].beyond;
    }
    result.at_least += at_least ? rows_[at + size] : 0;
    result.beyond += beyond ? rows_[at + size] : 0;
  }
  return result;
}

}  // namespace rarescore
