#include "samplers/label_coins.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "model/large_study.h"

namespace rarescore {
namespace {

// Hits are cheaper than digits below this mean rate, and repay their tables above this many labels.
constexpr double kMostRate = 0.05;
constexpr std::size_t kFewestLabels = 64;

// A random word gives a hit its lane, its place within a cell, and its cell.
constexpr unsigned kLaneBits = 9;
constexpr std::uint32_t kCellWidth = 1U << (32 - kLaneBits);
static_assert(kBlockLanes == 1U << kLaneBits);

// -log(1 - mean). The series is right to 1e-9 where it is used.
double rate_of(double mean) {
  if (mean > 0.05) return -std::log1p(-std::min(mean, 1 - 0x1p-53));
  const double half = mean / (2 - mean);
  return 2 * half * (1 + half * half * (1.0 / 3 + half * half / 5));
}

}  // namespace

LabelCoins::LabelCoins(std::vector<double> means, std::size_t study_samples)
    : means_(std::move(means)) {
  if (!is_large_study(study_samples)) return;
  const double most = kMostRate * static_cast<double>(means_.size());
  if (means_.size() < kFewestLabels || std::accumulate(means_.begin(), means_.end(), 0.0) > most)
    return;
  std::vector<double> rates(means_.size());
  std::transform(means_.begin(), means_.end(), rates.begin(), rate_of);
  const double total = std::accumulate(rates.begin(), rates.end(), 0.0);
  if (total <= 0) return;
  tabulate_carriers(std::move(rates), total);
  tabulate_hits(total * kBlockLanes);
}

// Light carriers are listed from the front of `order` and heavy ones from its back. Each light one
// fills its cell from the first heavy one, which may then become light itself.
void LabelCoins::tabulate_carriers(std::vector<double> rates, double total) {
  const std::size_t size = rates.size();
  std::vector<std::uint32_t> order(size);
  std::size_t light = 0;
  std::size_t heavy = size;
  cells_.resize(size);
  for (std::uint32_t i = 0; i < size; ++i) {
    rates[i] *= static_cast<double>(size) / total;
    order[rates[i] < 1 ? light++ : --heavy] = i;
    cells_[i] = {kCellWidth, i};
  }
  for (std::size_t next = 0; next < heavy && heavy < size; ++next) {
    const std::uint32_t own = order[next];
    const std::uint32_t other = order[heavy];
    cells_[own] = {static_cast<std::uint32_t>(std::max(rates[own], 0.0) * kCellWidth), other};
    rates[other] -= 1 - rates[own];
    if (rates[other] < 1) ++heavy;
  }
}

void LabelCoins::tabulate_hits(double expected) {
  const double reach = 7 * std::sqrt(expected);
  fewest_hits_ = static_cast<std::size_t>(std::max(expected - reach, 0.0));
  hits_at_most_.resize(static_cast<std::size_t>(2 * reach) + 20);
  double weight = 1;
  double total = 0;
  for (std::size_t k = 0; k < hits_at_most_.size(); ++k) {
    hits_at_most_[k] = total += weight;
    weight *= expected / static_cast<double>(fewest_hits_ + k + 1);
  }
}

void LabelCoins::toss(RandomStream& stream, LaneBits* labels) const {
  if (cells_.empty()) return stream.bernoulli(means_.data(), means_.size(), labels);
  std::fill_n(labels, means_.size(), LaneBits());
  const double drawn = stream.uniform() * hits_at_most_.back();
  std::size_t left =
      fewest_hits_ +
      (std::lower_bound(hits_at_most_.begin(), hits_at_most_.end(), drawn) - hits_at_most_.begin());
  const Cell* const cells = cells_.data();
  const std::uint64_t size = cells_.size();
  std::array<std::uint64_t, 256> words;
  while (left > 0) {
    stream.words(words.data(), words.size());
    const std::size_t count = std::min(left, words.size());
    for (std::size_t k = 0; k < count; ++k) {
      const auto own = static_cast<std::uint32_t>(((words[k] >> 32U) * size) >> 32U);
      const auto low = static_cast<std::uint32_t>(words[k]);
      const std::uint32_t stays =
          0U - static_cast<std::uint32_t>(low >> kLaneBits < cells[own].threshold);
      const std::uint32_t carrier = (own & stays) | (cells[own].other & ~stays);
      labels[carrier].word[low % kBlockLanes / kTileLanes] |= std::uint64_t{1} << low % kTileLanes;
    }
    left -= count;
  }
}

}  // namespace rarescore
