#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/carrier_scores.h"
#include "numerics/sparse_rows.h"

namespace rarescore {

// A set's carriers, gathered so that their residuals can be drawn as sums. The carriers of a
// pattern have the very same dosages, and those of a group have like variances as well.
struct CarrierGroups {
  explicit CarrierGroups(const CarrierScores& scores);

  struct Group {
    std::uint32_t pattern;
    std::size_t carriers;
    double variance;  // of its sum
  };

  std::size_t patterns() const { return variances.size(); }

  std::vector<std::uint32_t> pattern_of;  // each carrier
  std::vector<std::uint32_t> group_of;
  std::vector<double> variances;  // of each pattern's sum
  SparseRows columns;             // the set's columns, over the patterns
  std::vector<Group> groups;
};

}  // namespace rarescore
