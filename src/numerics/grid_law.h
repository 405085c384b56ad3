#pragma once

#include <cstddef>
#include <vector>

namespace rarescore {

// A law on evenly spaced points. Sums are convolved directly, since a Fourier transform would lose
// the far tails to rounding.
class GridLaw {
 public:
  // Shares each value's chance between its two neighbours, in such a way that the mean is kept.
  GridLaw(const std::vector<double>& values, const std::vector<double>& chances);

  // The law of the sum of independent draws: one of each, or `count` of this one.
  GridLaw plus(const GridLaw& other) const;
  GridLaw repeated(std::size_t count) const;

  // The same shape, with mean 0 and this variance.
  GridLaw with_variance(double variance) const;

  // The means of `count` slices of equal chance, in ascending order.
  std::vector<double> slices(std::size_t count) const;

  // The quantiles at these ascending chances of being below, followed by those at the same chances
  // of being above, so that the whole ascends.
  std::vector<float> quantiles(const std::vector<double>& tails) const;

 private:
  GridLaw(double first, double step, std::size_t size)
      : first_(first), step_(step), chances_(size) {}

  double value(std::size_t point) const { return first_ + step_ * static_cast<double>(point); }
  double range() const { return value(chances_.size() - 1) - first_; }
  void add(double offset, double chance);
  GridLaw with_step(double step) const;
  void trim();

  double first_;
  double step_;
  std::vector<double> chances_;
};

}  // namespace rarescore
