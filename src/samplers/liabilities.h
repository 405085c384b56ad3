#pragma once

#include <cstddef>
#include <vector>

#include "model/related_carriers.h"
#include "numerics/lanes.h"
#include "numerics/sparse_rows.h"

namespace rarescore {

// Turns an independent uniform for each related carrier into correlated liabilities, and those back
// into uniforms. A draw's state stays independent, so the far tail's moves need not know of it. A
// small uniform is a high liability.
class Liabilities {
 public:
  explicit Liabilities(const CarrierClusters& clusters);

  std::size_t size() const { return factor_.size(); }

  // In place, on one tile for each member.
  void from_uniforms(Tile* tiles) const;
  void to_uniforms(Tile* tiles) const;

 private:
  SparseRows factor_;
};

}  // namespace rarescore
