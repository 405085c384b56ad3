#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/carrier_groups.h"
#include "numerics/sparse_rows.h"
#include "samplers/counting_sampler.h"
#include "samplers/split_pool.h"

namespace rarescore {

// Tables of the sums of 1, 2, 4, ... residuals of the bulk, which depend on the trait alone. Each
// holds its law's quantiles, shuffled, so a tile of draws is a run of entries from a random start.
struct SumTables {
  explicit SumTables(const NullModel& null);

  SplitPool pool;
  std::vector<double> entries;  // table after table
};

// Stands in for PermutationSampler where suits_patterns(). A group of carriers gets the sum of its
// residuals from a few tables, at its root mean square deviation.
class ResidualSumSampler : public CountingSampler {
 public:
  ResidualSumSampler(const CarrierScores& scores, const CarrierGroups& groups,
                     const SumTables& tables, const ThreadTeam& team);

  void score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const override;

 private:
  void draw_bulk(RandomStream& stream, std::vector<std::uint32_t>& starts, Tile* inputs) const;

  const std::vector<double>& entries_;
  OutlierPlaces places_;
  SparseRows pieces_;  // for each input, the first entries of its tables, and their deviations
};

}  // namespace rarescore
