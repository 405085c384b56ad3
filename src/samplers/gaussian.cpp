#include "samplers/gaussian.h"

#include "samplers/moves.h"
#include "samplers/projection.h"

namespace rarescore {

GaussianSampler::GaussianSampler(const Scores& scores, const Team& team) {
  const SquareMatrix covariance = scores.covariance();
  factor_ = factor_covariance(covariance, 1e-12 * covariance.trace(), team);
}

LaneBits GaussianSampler::draw(Stream& stream, Draws& draws, Scratch& /*scratch*/) const {
  draws.normals.resize(factor_.rank);
  for (Block& block : draws.normals) stream.normals(block);
  return LaneBits::all();
}

void GaussianSampler::score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const {
  for (std::size_t t = 0; t < kBlockTiles; ++t) {
    scratch.scores.assign(factor_.rows.size(), Tile{});
    add_normals(factor_, draws, t, scratch, scratch.scores.data());
    sink(t, ScoreTiles(scratch.scores.data()));
  }
}

Block GaussianSampler::propose(std::size_t /*move*/, double step, Stream& stream, Draws& draws,
                               Scratch& /*scratch*/) const {
  nudge_normals(step, stream, draws);
  return Block::filled(1);
}

}  // namespace rarescore
