#include "samplers/pooled_bootstrap.h"

#include <cmath>
#include <cstdint>

namespace rarescore {

PooledBootstrapSampler::PooledBootstrapSampler(const CarrierScores& scores,
                                               const std::vector<double>& pool,
                                               const ThreadTeam& team)
    : OutcomeSampler({scores.set().carriers(), 0, scores.set().carriers(), false},
                     Projection(scores, team), carrier_clusters(scores)),
      pool_(pool),
      deviations_(scores.of_carriers(scores.law().variance)) {
  for (double& deviation : deviations_) deviation = std::sqrt(deviation);
}

void PooledBootstrapSampler::fill_inputs(const Draws& draws, std::size_t tile,
                                         Tile* residuals) const {
  const double* const largest = &pool_.back();
  const double size = std::nextafter(static_cast<double>(pool_.size()), 0.0);
  for (std::size_t i = 0; i < deviations_.size(); ++i) {
    const double* const uniforms = draws.uniforms[i].tile[tile].lane.data();
    double* const out = residuals[i].lane.data();
    const double deviation = deviations_[i];
    for (std::size_t lane = 0; lane < kTileLanes; ++lane)
      out[lane] = deviation * *(largest - static_cast<std::int64_t>(uniforms[lane] * size));
  }
}

}  // namespace rarescore
