#include "samplers/carrier.h"

#include "numerics/compare.h"

namespace rarescore {

CarrierSampler::CarrierSampler(const CarrierScores& scores, double depth, const ThreadTeam& team,
                               const CovariateBalance* balance)
    : team_(team),
      chances_(scores, depth, balance),
      coins_(chances_.means(), scores.trait().samples),
      scores_(scores.columns(), scores.of_carriers(scores.law().mean)) {}

// Where most samples are carriers few attempts succeed, and scoring empty lanes would be wasted. So
// attempts are repeated until most lanes should be full.
LaneBits CarrierSampler::draw(RandomStream& stream, Draws& draws, Scratch& scratch) const {
  const std::vector<double>& means = chances_.means();
  const auto attempt = [&](std::vector<LaneBits>& labels) {
    labels.resize(means.size());
    coins_.toss(stream, labels.data());
    Block uniform;
    stream.uniforms(uniform);
    return greater(chances_.of(labels, scratch), uniform);
  };
  LaneBits full = attempt(draws.labels);
  for (int attempts = 2; attempts * chances_.typical() <= 1; ++attempts) {
    team_.check();
    const LaneBits kept = attempt(scratch.labels);
    for (std::size_t i = 0; i < means.size(); ++i) draws.labels[i].take(scratch.labels[i], kept);
    full = full | kept;
  }
  return full;
}

void CarrierSampler::score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const {
  scratch.scores.resize(scores_.size());
  scores_.prepare(draws.labels, scratch.planes);
  for (std::size_t t = 0; t < kBlockTiles; ++t) {
    scores_.sum(scratch.planes, t, scratch.scores.data());
    sink(t, ScoreTiles(scratch.scores.data()));
  }
}

Block CarrierSampler::propose(std::size_t move, double step, RandomStream& stream, Draws& draws,
                              Scratch& scratch) const {
  const Block before = chances_.of(draws.labels, scratch);
  Block ratios = move_labels(move, chances_.means(), step, stream, draws);
  const Block after = chances_.of(draws.labels, scratch);
  for (std::size_t lane = 0; lane < kBlockLanes; ++lane) ratios[lane] *= after[lane] / before[lane];
  return ratios;
}

}  // namespace rarescore
