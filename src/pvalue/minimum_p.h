#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "numerics/lanes.h"
#include "numerics/selection.h"
#include "pvalue/observed.h"

namespace rarescore {

// The weight of the draws that are at least as extreme as the observed value, and of those that are
// more extreme.
struct Tail {
  double at_least = 0;
  double beyond = 0;
};

inline double smallest_tail(const std::vector<Tail>& components) {
  double smallest = components[0].at_least;
  for (const Tail& tail : components) smallest = std::min(smallest, tail.at_least);
  return smallest;
}

// Finds the draws whose smallest component p-value is as small as the observed one, without keeping
// them all. In each component only one cut matters: where its upper tail weighs as much as the best
// component's observed tail. A bracket closes in on that cut, draws outside every bracket are
// merely counted, and the rest are kept until the cut is known. Of B draws, about sqrt(B) are.
class MinimumP {
 public:
  // Values up to `low` are not extreme, and values above `high` are.
  struct Bracket {
    double low = -std::numeric_limits<double>::infinity();
    double high = std::numeric_limits<double>::infinity();
  };

  MinimumP(const Observed& observed, std::vector<Bracket> brackets);

  const std::vector<Bracket>& brackets() const { return brackets_; }
  std::size_t kept() const { return rows_.size() / (brackets_.size() + 1); }

  // `values` has one tile a component. Without `weights`, each draw weighs 1.
  void add(const Tile* values, std::uint64_t lanes, const Tile* weights);
  void merge(const MinimumP& other);

  // Promises that the cuts will be where the tails now weigh from `least` to `most`.
  void narrow(double least, double most);

  // The tail of the smallest p-value, given each component's observed tail.
  Tail resolve(const std::vector<Tail>& components) const;

 private:
  struct Cuts {
    double at_least;
    double beyond;
  };

  // Fills `inside` with the values in a component's bracket.
  void gather(std::size_t c, std::vector<Weighted>& inside) const;
  double cut(std::size_t c, std::vector<Weighted>& inside, double tail) const;
  Cuts cuts(std::size_t c, double tail, std::vector<Weighted>& inside) const;
  void fold_decided();
  void merge_equal_rows();

  const Observed* observed_;
  std::vector<Bracket> brackets_;
  std::vector<double> above_;  // for each component, the weight above its bracket
  double extreme_ = 0;         // the weight above any bracket, of draws not kept
  std::vector<double> rows_;   // each kept draw's values, and then its weight
};

}  // namespace rarescore
