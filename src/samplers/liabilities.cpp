#include "samplers/liabilities.h"

#include "numerics/forward_solver.h"
#include "numerics/tile_kernel.h"
#include "numerics/vector_math.h"

namespace rarescore {

Liabilities::Liabilities(const CarrierClusters& clusters)
    : factor_(factor_correlation(clusters.correlations)) {}

// The factor is lower triangular, so from the last member back no input is overwritten too soon.
void Liabilities::from_uniforms(Tile* tiles) const {
  const TailSeries& series = threshold_series();
  for_lanes([&](auto at) RARESCORE_KERNEL {
    for (std::size_t k = 0; k < size(); ++k) at.store(tiles[k], threshold_of(at(tiles[k]), series));
    for (std::size_t k = size(); k-- > 0;) {
      auto sum = at.filled(0);
      for (const Term& term : factor_[k]) sum = sum + at(tiles[term.index]) * term.value;
      at.store(tiles[k], sum);
    }
  });
}

void Liabilities::to_uniforms(Tile* tiles) const {
  const TailSeries& series = tail_series();
  for_lanes([&](auto at) RARESCORE_KERNEL {
    for (std::size_t k = 0; k < size(); ++k) {
      const auto both_tails = two_sided_p(at(tiles[k]), series);
      const auto beyond =
          both_tails * 0.5 + if_greater(at.filled(0), at(tiles[k]), at.filled(1) - both_tails);
      at.store(tiles[k], at_most(beyond, 1 - 0x1p-53));
    }
  });
}

}  // namespace rarescore
