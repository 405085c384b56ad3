#include "samplers/pattern_tail.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numerics/normal.h"
#include "numerics/tile_kernel.h"
#include "numerics/vector_math.h"
#include "samplers/cox_events.h"
#include "samplers/moves.h"

namespace rarescore {
namespace {

// The quantiles stand at the middles of cells of the normal scale, this many on each side of 0.
constexpr std::size_t kSideCells = 1100;
constexpr double kCellsInUnit = 100;

constexpr std::size_t kOutliers = 16;  // five octaves
constexpr double kLongestJump = 4;

std::vector<double> cell_tails() {
  std::vector<double> tails(kSideCells);
  for (std::size_t i = 0; i < kSideCells; ++i)
    tails[i] =
        std::exp(log_normal_tail((static_cast<double>(kSideCells - i) - 0.5) / kCellsInUnit));
  return tails;
}

}  // namespace

PatternTailSampler::PatternTailSampler(const CarrierGroups& groups,
                                       const std::vector<GridLaw>& laws,
                                       PatternProjection projection,
                                       std::optional<OutlierPlaces> places)
    : projection_(std::move(projection)), places_(std::move(places)) {
  std::vector<std::optional<GridLaw>> sums(groups.patterns());
  for (std::size_t g = 0; g < laws.size(); ++g) {
    std::optional<GridLaw>& sum = sums[groups.groups[g].pattern];
    sum = sum ? sum->plus(laws[g]) : laws[g];
  }
  const std::vector<double> tails = cell_tails();
  for (const std::optional<GridLaw>& sum : sums) {
    if (sum) quantiles_.push_back(sum->quantiles(tails));
  }
}

LaneBits PatternTailSampler::draw(RandomStream& stream, Draws& draws, Scratch& /*scratch*/) const {
  projection_.draw_others(stream, draws, quantiles_.size());
  draws.uniforms.resize(places_ ? places_->outliers() : 0);
  for (Block& block : draws.uniforms) stream.uniforms(block);
  return LaneBits::all();
}

void PatternTailSampler::add_outliers(const Draws& draws, std::size_t tile, Tile* inputs) const {
  if (!places_) return;
  const std::vector<double>& bases = places_->bases();
  inputs[bases.size() - 1] = {};
  for_lanes([&](auto at) RARESCORE_KERNEL {
    for (std::size_t p = 0; p < bases.size(); ++p) at.store(inputs[p], at(inputs[p]) + bases[p]);
  });
  const double samples = static_cast<double>(places_->carriers()) / places_->share();
  for (std::size_t k = 0; k < draws.uniforms.size(); ++k) {
    for (std::size_t lane = 0; lane < kTileLanes; ++lane) {
      const auto sample = static_cast<std::size_t>(
          static_cast<std::int64_t>(draws.uniforms[k].tile[tile].lane[lane] * samples));
      if (sample < places_->carriers()) places_->place(k, sample, lane, inputs);
    }
  }
}

void PatternTailSampler::score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const {
  const std::size_t patterns = quantiles_.size();
  const Block* const normals = &draws.normals[draws.normals.size() - patterns];
  scratch.inputs.resize(projection_.tiles());
  Tile cells;
  for (std::size_t t = 0; t < kBlockTiles; ++t) {
    for (std::size_t p = 0; p < patterns; ++p) {
      for_lanes([&](auto at) RARESCORE_KERNEL {
        const auto cell = at(normals[p].tile[t]) * kCellsInUnit + static_cast<double>(kSideCells);
        at.store(cells, at_most(cell.max(at.filled(0)), 2 * kSideCells - 1));
      });
      const float* const quantiles = quantiles_[p].data();
      double* const sums = scratch.inputs[p].lane.data();
      RARESCORE_UNROLL
      for (std::size_t lane = 0; lane < kTileLanes; ++lane)
        sums[lane] = quantiles[static_cast<std::int64_t>(cells.lane[lane])];
    }
    add_outliers(draws, t, scratch.inputs.data());
    projection_.score(scratch.inputs.data(), draws, t, scratch, sink);
  }
}

// Each lane moves one normal far, or puts one outlier anew, on a carrier half of the time. That
// reaches the tails that consist of one rare outcome.
Block PatternTailSampler::jump(RandomStream& stream, Draws& draws) const {
  Block ratios;
  for (std::size_t lane = 0; lane < kBlockLanes; ++lane) {
    if (places_ && stream.below(2) == 0) {
      const double share = places_->share();
      // The furthest outliers come first, and matter most.
      double& uniform = draws.uniforms[stream.below(kOutliers >> stream.below(5))][lane];
      const bool is_carried = stream.below(2) == 0;
      ratios[lane] = (is_carried ? share : 1 - share) / (uniform < share ? share : 1 - share);
      uniform = is_carried ? stream.uniform() * share : (1 + share) / 2;
    } else {
      double& normal = draws.normals[stream.below(draws.normals.size())][lane];
      const double moved = normal + kLongestJump * (2 * stream.uniform() - 1);
      ratios[lane] = std::exp((normal * normal - moved * moved) / 2);
      normal = moved;
    }
  }
  return ratios;
}

// Besides jumping, the normals are all nudged, or some change places.
Block PatternTailSampler::propose(std::size_t move, double step, RandomStream& stream, Draws& draws,
                                  Scratch& /*scratch*/) const {
  if (move == 2) return jump(stream, draws);
  if (move == 0) {
    nudge_normals(step, stream, draws);
  } else {
    std::vector<Block>& normals = draws.normals;
    for (std::size_t left = sites_for(step, normals.size(), stream); left > 0; --left) {
      Block& first = normals[stream.below(normals.size())];
      std::swap(first, normals[stream.below(normals.size())]);
    }
  }
  return Block::filled(1);
}

std::unique_ptr<Sampler> make_residual_tail(const CarrierScores& scores, const ThreadTeam& team) {
  const CarrierGroups groups(scores);
  const SplitPool pool(scores.null(), kOutliers);
  std::vector<GridLaw> laws;
  laws.reserve(groups.groups.size());
  for (const CarrierGroups::Group& group : groups.groups) {
    laws.push_back(
        pool.bulk.repeated(group.carriers).with_variance(group.variance * pool.bulk_variance));
  }
  return std::make_unique<PatternTailSampler>(
      groups, laws, project_split(scores, groups, pool, team), OutlierPlaces(scores, groups, pool));
}

std::unique_ptr<Sampler> make_onset_tail(const CarrierScores& scores, const ThreadTeam& team) {
  const CarrierGroups groups(scores);
  return std::make_unique<PatternTailSampler>(groups, onset_sum_laws(scores, groups),
                                              project_onsets(scores, groups, team), std::nullopt);
}

}  // namespace rarescore
