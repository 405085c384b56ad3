#include "numerics/grid_law.h"

#include <algorithm>
#include <cmath>

#include "numerics/pack.h"

namespace rarescore {
namespace {

constexpr std::size_t kSteps = 768;
constexpr double kLeastChance = 1e-30;

}  // namespace

GridLaw::GridLaw(const std::vector<double>& values, const std::vector<double>& chances)
    : GridLaw(*std::min_element(values.begin(), values.end()), 1, kSteps + 2) {
  const double last = *std::max_element(values.begin(), values.end());
  if (last > first_) step_ = (last - first_) / kSteps;
  for (std::size_t i = 0; i < values.size(); ++i) add(values[i] - first_, chances[i]);
  trim();
}

void GridLaw::add(double offset, double chance) {
  const double place = offset / step_;
  const auto below = static_cast<std::size_t>(place);
  const double upper = chance * (place - static_cast<double>(below));
  chances_[below] += chance - upper;
  chances_[below + 1] += upper;
}

// Chances that are too small to matter become 0, or their products would be slow subnormals.
void GridLaw::trim() {
  for (double& chance : chances_) chance = chance < kLeastChance ? 0 : chance;
  while (chances_.back() == 0) chances_.pop_back();
  std::size_t empty = 0;
  while (chances_[empty] == 0) ++empty;
  first_ = value(empty);
  chances_.erase(chances_.begin(), chances_.begin() + empty);
}

GridLaw GridLaw::with_step(double step) const {
  GridLaw law(first_, step, static_cast<std::size_t>(range() / step) + 3);
  for (std::size_t i = 0; i < chances_.size(); ++i)
    law.add(step_ * static_cast<double>(i), chances_[i]);
  return law;
}

GridLaw GridLaw::plus(const GridLaw& other) const {
  const double whole = range() + other.range();
  const double step = whole > 0 ? whole / kSteps : 1;
  const GridLaw a = with_step(step);
  GridLaw b = other.with_step(step);
  b.chances_.resize((b.chances_.size() + 7) / 8 * 8);
  GridLaw sum(a.first_ + b.first_, step, a.chances_.size() + b.chances_.size());
  vectorised([&](auto level) RARESCORE_KERNEL {
    using Reals = EightReals<decltype(level)>;
    const double* const in = b.chances_.data();
    const std::size_t size = b.chances_.size();
    for (std::size_t i = 0; i < a.chances_.size(); ++i) {
      const double chance = a.chances_[i];
      double* const out = &sum.chances_[i];
      for (std::size_t l = 0; chance > 0 && l < size; l += Reals::kLanes)
        (Reals::load(out + l) + Reals::load(in + l) * chance).store(out + l);
    }
  });
  sum.trim();
  return sum;
}

GridLaw GridLaw::repeated(std::size_t count) const {
  if (count == 1) return *this;
  const GridLaw half = repeated(count / 2);
  return count % 2 == 0 ? half.plus(half) : half.plus(half.plus(*this));
}

GridLaw GridLaw::with_variance(double variance) const {
  double mean = 0;
  double squares = 0;
  for (std::size_t i = 0; i < chances_.size(); ++i) mean += chances_[i] * value(i);
  for (std::size_t i = 0; i < chances_.size(); ++i)
    squares += chances_[i] * (value(i) - mean) * (value(i) - mean);
  if (chances_.size() == 1 || variance == 0) return {{0}, {1}};
  GridLaw law = *this;
  law.first_ = (first_ - mean) * std::sqrt(variance / squares);
  law.step_ *= std::sqrt(variance / squares);
  return law;
}

std::vector<double> GridLaw::slices(std::size_t count) const {
  std::vector<double> means(count);
  const auto scale = static_cast<double>(count);
  std::size_t point = 0;
  double left = chances_[0] * scale;
  for (double& mean : means) {
    double wanted = 1;
    for (; left < wanted && point + 1 < chances_.size(); left = chances_[++point] * scale) {
      mean += left * value(point);
      wanted -= left;
    }
    mean += wanted * value(point);
    left -= wanted;
  }
  return means;
}

std::vector<float> GridLaw::quantiles(const std::vector<double>& tails) const {
  std::vector<float> found(2 * tails.size());
  std::size_t low = 0;
  std::size_t high = chances_.size() - 1;
  double below = chances_[low];
  double above = chances_[high];
  for (std::size_t i = 0; i < tails.size(); ++i) {
    while (below < tails[i]) below += chances_[++low];
    while (above < tails[i]) above += chances_[--high];
    found[i] = static_cast<float>(value(low));
    found[found.size() - 1 - i] = static_cast<float>(value(high));
  }
  return found;
}

}  // namespace rarescore
