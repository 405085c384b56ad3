#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "model/carrier_groups.h"
#include "numerics/grid_law.h"
#include "samplers/pattern_projection.h"
#include "samplers/sampler.h"
#include "samplers/split_pool.h"

namespace rarescore {

// The far tail of a set that is drawn by patterns. Each pattern's sum is the quantile of its own
// law at a normal, so a walk holds one number a pattern and can move them all a little. Any
// outliers fall where a uniform each says. The laws are too dear to work out for every set.
class PatternTailSampler : public Sampler {
 public:
  // `laws` are those of the groups' sums.
  PatternTailSampler(const CarrierGroups& groups, const std::vector<GridLaw>& laws,
                     PatternProjection projection, std::optional<OutlierPlaces> places);

  LaneBits draw(RandomStream& stream, Draws& draws, Scratch& scratch) const override;
  void score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const override;
  std::size_t moves() const override { return 3; }
  Block propose(std::size_t move, double step, RandomStream& stream, Draws& draws,
                Scratch& scratch) const override;

 private:
  void add_outliers(const Draws& draws, std::size_t tile, Tile* inputs) const;
  Block jump(RandomStream& stream, Draws& draws) const;

  std::vector<std::vector<float>> quantiles_;
  PatternProjection projection_;
  std::optional<OutlierPlaces> places_;
};

std::unique_ptr<Sampler> make_residual_tail(const CarrierScores& scores, const ThreadTeam& team);
std::unique_ptr<Sampler> make_onset_tail(const CarrierScores& scores, const ThreadTeam& team);

}  // namespace rarescore
