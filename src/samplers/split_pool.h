#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/carrier_groups.h"
#include "numerics/grid_law.h"
#include "samplers/pattern_projection.h"

namespace rarescore {

// A quantitative trait's standardised residuals, in two parts. The bulk is drawn with replacement,
// so that its sums can be tabulated. Each outlier falls on one sample, as in a permutation: with
// replacement it could be drawn twice, and in a sum it would lose its carrier's own deviation.
struct SplitPool {
  // The outliers are the `count` residuals that lie furthest from 0.
  SplitPool(const NullModel& null, std::size_t count);

  GridLaw bulk;                  // with mean 0
  double bulk_variance = 0;      // for each sample, an outlier's counting as 0
  std::vector<double> outliers;  // less the bulk's mean
  double outlier_mean = 0;       // over all samples
  double outlier_variance = 0;
  std::vector<double> totals;  // of the samples' deviations times basis
};

// Where a set's carriers take the outliers. The inputs are the patterns' sums, and then the sum of
// the outliers that the carriers took.
class OutlierPlaces {
 public:
  OutlierPlaces(const CarrierScores& scores, const CarrierGroups& groups, const SplitPool& pool);

  // What each input is when no outlier falls on a carrier, so that its mean is 0.
  const std::vector<double>& bases() const { return bases_; }
  std::size_t outliers() const { return outliers_.size(); }
  std::size_t carriers() const { return deviations_.size(); }
  double share() const { return share_; }  // of the samples that are carriers

  void place(std::size_t outlier, std::size_t carrier, std::size_t lane, Tile* inputs) const {
    inputs[pattern_of_[carrier]].lane[lane] += deviations_[carrier] * outliers_[outlier];
    inputs[bases_.size() - 1].lane[lane] += outliers_[outlier];
  }

 private:
  std::vector<double> outliers_;
  std::vector<std::uint32_t> pattern_of_;
  std::vector<double> deviations_;
  std::vector<double> bases_;
  double share_;
};

// The projection for those inputs.
PatternProjection project_split(const CarrierScores& scores, const CarrierGroups& groups,
                                const SplitPool& pool, const ThreadTeam& team);

}  // namespace rarescore
