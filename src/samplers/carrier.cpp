#include "samplers/carrier.h"

#include <algorithm>

#include "numerics/compare.h"

namespace rarescore {
namespace {

LabelSums count_cases(std::size_t carriers) {
  SparseRows all;
  for (std::size_t i = 0; i < carriers; ++i) all.add(i, 1);
  all.end_row();
  return {all, std::vector<double>(carriers)};
}

}  // namespace

CarrierSampler::CarrierSampler(const Scores& scores, const CaseCounts& counts, double depth)
    : means_(scores.of_carriers(scores.null().mean)),
      remainder_(counts.remainder(scores.set().samples, depth)),
      cases_(count_cases(means_.size())),
      scores_(scores.set().variants, means_) {}

Block CarrierSampler::remainder_chances(const std::vector<LaneBits>& labels,
                                        Scratch& scratch) const {
  cases_.prepare(labels, scratch.planes);
  const double* const chance = remainder_.chance.data();
  Block block;
  for (std::size_t t = 0; t < kBlockTiles; ++t) {
    cases_.sum(scratch.planes, t, &block.tile[t]);
    for (double& lane : block.tile[t].lane) lane = chance[static_cast<int>(lane)];
  }
  return block;
}

// Where most samples are carriers few attempts succeed, and scoring empty lanes would be wasted. So
// attempts are repeated until most lanes should be full.
LaneBits CarrierSampler::draw(Stream& stream, Draws& draws, Scratch& scratch) const {
  const auto attempt = [&](std::vector<LaneBits>& labels) {
    labels.resize(means_.size());
    stream.bernoulli(means_.data(), means_.size(), labels.data());
    Block uniform;
    stream.uniforms(uniform);
    return greater(remainder_chances(labels, scratch), uniform);
  };
  LaneBits full = attempt(draws.labels);
  for (int attempts = 2; attempts * remainder_.typical <= 1; ++attempts) {
    const LaneBits kept = attempt(scratch.labels);
    for (std::size_t i = 0; i < means_.size(); ++i) draws.labels[i].take(scratch.labels[i], kept);
    full = full | kept;
  }
  return full;
}

void CarrierSampler::score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const {
  scratch.scores.resize(scores_.size());
  scores_.prepare(draws.labels, scratch.planes);
  for (std::size_t t = 0; t < kBlockTiles; ++t) {
    scores_.sum(scratch.planes, t, scratch.scores.data());
    sink(t, scratch.scores.data());
  }
}

Block CarrierSampler::propose(std::size_t move, double step, Stream& stream, Draws& draws,
                              Scratch& scratch) const {
  const Block before = remainder_chances(draws.labels, scratch);
  Block ratios = move_labels(move, means_, step, stream, draws);
  const Block after = remainder_chances(draws.labels, scratch);
  for (std::size_t lane = 0; lane < kBlockLanes; ++lane) ratios[lane] *= after[lane] / before[lane];
  return ratios;
}

}  // namespace rarescore
