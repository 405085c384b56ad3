#include "samplers/outcome_sampler.h"

#include <cmath>
#include <utility>

#include "numerics/compare.h"

namespace rarescore {
namespace {

// The least share of draws that conditioning must keep. It keeps fewer only with so many carriers
// that ties hold next to no probability.
constexpr double kLeastKept = 0.25;

}  // namespace

OutcomeSampler::OutcomeSampler(const Shape& shape, Projection projection,
                               const CarrierClusters& clusters)
    : shape_(shape),
      projection_(std::move(projection)),
      related_(clusters.members),
      liabilities_(clusters) {
  if (shape.is_discrete) conditioning_ = projection_.conditioning(shape.inputs, kLeastKept);
}

const Draws& OutcomeSampler::joined(const Draws& draws, Scratch& scratch) const {
  if (related_.empty()) return draws;
  scratch.joined = draws;
  if (scratch.raw.size() < related_.size()) scratch.raw.resize(related_.size());
  std::vector<Block>& uniforms = scratch.joined.uniforms;
  for (std::size_t t = 0; t < kBlockTiles; ++t) {
    for (std::size_t k = 0; k < related_.size(); ++k)
      scratch.raw[k] = uniforms[related_[k]].tile[t];
    liabilities_.from_uniforms(scratch.raw.data());
    liabilities_.to_uniforms(scratch.raw.data());
    for (std::size_t k = 0; k < related_.size(); ++k)
      uniforms[related_[k]].tile[t] = scratch.raw[k];
  }
  return scratch.joined;
}

void OutcomeSampler::sum(const SparseRows& rows, const Draws& draws, std::size_t tile,
                         Scratch& scratch) const {
  if (scratch.inputs.size() < shape_.inputs) scratch.inputs.resize(shape_.inputs);
  fill_inputs(draws, tile, scratch.inputs.data());
  scratch.scores.assign(rows.size(), Tile{});
  rows.add_product(scratch.inputs.data(), scratch.scores.data());
}

Block OutcomeSampler::chances(const Draws& draws, Scratch& scratch) const {
  if (!conditioning_ || conditioning_->imbalance.size() == 0) return Block::filled(1);
  Block chances;
  const Draws& outcomes = joined(draws, scratch);
  for (std::size_t t = 0; t < kBlockTiles; ++t) {
    sum(conditioning_->imbalance, outcomes, t, scratch);
    for (std::size_t lane = 0; lane < kTileLanes; ++lane) {
      double square = 0;
      for (const Tile& sums : scratch.scores) square += sums.lane[lane] * sums.lane[lane];
      chances.tile[t].lane[lane] = std::exp(-square / 2);
    }
  }
  return chances;
}

LaneBits OutcomeSampler::draw(RandomStream& stream, Draws& draws, Scratch& scratch) const {
  draws.uniforms.resize(shape_.uniforms);
  for (Block& block : draws.uniforms) stream.uniforms(block);
  if (!conditioning_) {
    projection_.draw_others(stream, draws, shape_.normals);
    return LaneBits::all();
  }
  Block uniform;
  stream.uniforms(uniform);
  return greater(chances(draws, scratch), uniform);
}

void OutcomeSampler::score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const {
  const Draws& outcomes = joined(draws, scratch);
  for (std::size_t t = 0; t < kBlockTiles; ++t) {
    sum(conditioning_ ? conditioning_->variants : projection_.carrier_rows(), outcomes, t, scratch);
    if (!conditioning_) projection_.apply(draws, t, scratch, scratch.scores.data());
    sink(t, ScoreTiles(scratch.scores.data()));
  }
}

Block OutcomeSampler::propose(std::size_t move, double step, RandomStream& stream, Draws& draws,
                              Scratch& scratch) const {
  const Block before = chances(draws, scratch);
  Block ratios = move_uniforms(move, step, stream, draws);
  const Block after = chances(draws, scratch);
  for (std::size_t lane = 0; lane < kBlockLanes; ++lane) ratios[lane] *= after[lane] / before[lane];
  return ratios;
}

}  // namespace rarescore
