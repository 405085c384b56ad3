#include "samplers/liabilities.h"

#include "numerics/forward_solver.h"
#include "numerics/normal_tables.h"
#include "numerics/tile_kernel.h"

namespace rarescore {

Liabilities::Liabilities(const CarrierClusters& clusters)
    : factor_(factor_correlation(clusters.correlations)) {}

// The factor is lower triangular, so from the last member back no input is overwritten too soon.
void Liabilities::from_uniforms(Tile* tiles) const {
  for (std::size_t k = 0; k < size(); ++k) chances_to_thresholds(tiles[k]);
  for_lanes<8>([&](auto at) RARESCORE_KERNEL {
    for (std::size_t k = size(); k-- > 0;) {
      auto sum = at.filled(0);
      for (const Term& term : factor_[k]) sum = sum + at(tiles[term.index]) * term.value;
      at.store(tiles[k], sum);
    }
  });
}

void Liabilities::to_uniforms(Tile* tiles) const {
  for (std::size_t k = 0; k < size(); ++k) thresholds_to_chances(tiles[k]);
}

}  // namespace rarescore
