#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "numerics/lanes.h"
#include "pvalue/minimum_p.h"
#include "pvalue/observed.h"

namespace rarescore {

// Compares draws with the observed values, in each component and in their smallest p-value.
class Tally {
 public:
  // Follows the smallest p-value if there are several components and `brackets` has one for each.
  Tally(const Observed& observed, const std::vector<Bracket>& brackets);
  explicit Tally(const Observed& observed);

  // An empty tally that can be merged into this one.
  Tally part() const;

  // Evaluates the statistic on a tile of scores and adds the chosen lanes. Without `weights`, each
  // weighs 1. Returns the values, one tile a component.
  const Tile* add_scores(const ScoreTiles& scores, std::uint64_t lanes,
                         const Tile* weights = nullptr);
  void add_values(const Tile* values, std::uint64_t lanes, const Tile* weights = nullptr);
  void merge(Tally&& other);

  double total() const { return total_; }
  const std::vector<Tail>& components() const { return components_; }
  Tail test(Team& team) const {
    return minimum_ ? minimum_->resolve(components_, team) : components_[0];
  }
  std::optional<MinimumP>& minimum() { return minimum_; }

 private:
  const Observed* observed_;
  double total_ = 0;
  std::vector<Tail> components_;
  std::vector<Tail> limits_;
  std::optional<MinimumP> minimum_;
  std::vector<Tile> values_;
};

}  // namespace rarescore
