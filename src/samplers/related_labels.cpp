#include "samplers/related_labels.h"

#include <algorithm>

#include "numerics/bivariate_normal.h"
#include "numerics/compare.h"
#include "numerics/tile_kernel.h"
#include "samplers/moves.h"

namespace rarescore {
namespace {

// The far tail's moves divide by a coin's chances.
double short_of_certain(double chance) { return std::clamp(chance, 1e-100, 1 - 0x1p-53); }

}  // namespace

RelatedLabelSampler::RelatedLabelSampler(const CarrierScores& scores,
                                         const CarrierClusters& clusters, double depth,
                                         const ThreadTeam& team, const CovariateBalance* balance)
    : team_(team),
      chances_(scores, depth, balance),
      scores_(scores.columns(), scores.of_carriers(scores.law().mean)),
      larger_(clusters.at_least(3)),
      liabilities_(larger_) {
  const std::vector<double>& means = chances_.means();
  std::size_t first = 0;
  for (const std::size_t size : clusters.sizes) {
    if (size == 2) {
      add_pair({clusters.members[first], clusters.members[first + 1]},
               clusters.correlations[first + 1].begin()->value);
    }
    first += size;
  }
  std::vector<bool> is_related(means.size());
  for (const std::uint32_t i : clusters.members) is_related[i] = true;
  for (std::uint32_t i = 0; i < means.size(); ++i) {
    if (is_related[i]) continue;
    alone_.push_back(i);
    coins_.push_back(means[i]);
  }
  tossed_ = LabelCoins(coins_, scores.trait().samples);
  for (const std::uint32_t i : larger_.members) thresholds_.push_back(normal_threshold(means[i]));
}

void RelatedLabelSampler::add_pair(const Pair& pair, double correlation) {
  const double first = short_of_certain(chances_.means()[pair.first]);
  const double second = short_of_certain(chances_.means()[pair.second]);
  const double both = joint_chance(first, second, correlation);
  pairs_.push_back(pair);
  coins_.insert(coins_.end(), {first, short_of_certain(both / first),
                               short_of_certain((second - both) / (1 - first))});
}

void RelatedLabelSampler::label_by_coins(Draws& draws) const {
  const LaneBits* coin = draws.labels.data();
  LaneBits* const labels = draws.labels.data() + coins_.size();
  for (const Pair& pair : pairs_) {
    labels[pair.first] = coin[0];
    labels[pair.second] = coin[2];
    labels[pair.second].take(coin[1], coin[0]);
    coin += 3;
  }
  for (const std::uint32_t i : alone_) labels[i] = *coin++;
}

void RelatedLabelSampler::label_by_liabilities(Draws& draws, Scratch& scratch) const {
  const std::size_t size = liabilities_.size();
  if (scratch.raw.size() < size) scratch.raw.resize(size);
  LaneBits* const labels = draws.labels.data() + coins_.size();
  for (const std::uint32_t i : larger_.members) labels[i] = LaneBits();
  for (std::size_t t = 0; t < kBlockTiles; ++t) {
    for (std::size_t k = 0; k < size; ++k) scratch.raw[k] = draws.uniforms[k].tile[t];
    liabilities_.from_uniforms(scratch.raw.data());
    for_lanes([&](auto at) RARESCORE_KERNEL {
      for (std::size_t k = 0; k < size; ++k) {
        labels[larger_.members[k]].word[t] |= at(scratch.raw[k]).greater(at.filled(thresholds_[k]))
                                              << at.lane;
      }
    });
  }
}

const std::vector<LaneBits>& RelatedLabelSampler::labels_of(const Draws& draws,
                                                            Scratch& scratch) const {
  scratch.labels.assign(draws.labels.begin() + static_cast<std::ptrdiff_t>(coins_.size()),
                        draws.labels.end());
  return scratch.labels;
}

LaneBits RelatedLabelSampler::draw(RandomStream& stream, Draws& draws, Scratch& scratch) const {
  const auto attempt = [&](Draws& tried) {
    tried.labels.resize(coins_.size() + chances_.means().size());
    tossed_.toss(stream, tried.labels.data());
    tried.uniforms.resize(liabilities_.size());
    for (Block& block : tried.uniforms) stream.uniforms(block);
    label_by_coins(tried);
    label_by_liabilities(tried, scratch);
    Block uniform;
    stream.uniforms(uniform);
    return greater(chances_.of(labels_of(tried, scratch), scratch), uniform);
  };
  LaneBits full = attempt(draws);
  Draws again;
  for (int attempts = 2; attempts * chances_.typical() <= 1; ++attempts) {
    team_.check();
    const LaneBits kept = attempt(again);
    draws.take(again, kept);
    full = full | kept;
  }
  return full;
}

void RelatedLabelSampler::score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const {
  scratch.scores.resize(scores_.size());
  scores_.prepare(labels_of(draws, scratch), scratch.planes);
  for (std::size_t t = 0; t < kBlockTiles; ++t) {
    scores_.sum(scratch.planes, t, scratch.scores.data());
    sink(t, ScoreTiles(scratch.scores.data()));
  }
}

std::size_t RelatedLabelSampler::coin_moves() const {
  return coins_.empty() ? 0 : label_moves(coins_);
}

std::size_t RelatedLabelSampler::moves() const {
  return coin_moves() + (liabilities_.size() > 0 ? kUniformMoves : 0);
}

Block RelatedLabelSampler::propose(std::size_t move, double step, RandomStream& stream,
                                   Draws& draws, Scratch& scratch) const {
  const Block before = chances_.of(labels_of(draws, scratch), scratch);
  const std::size_t of_coins = coin_moves();
  Block ratios = move < of_coins ? move_labels(move, coins_, step, stream, draws)
                                 : move_uniforms(move - of_coins, step, stream, draws);
  if (move < of_coins) {
    label_by_coins(draws);
  } else {
    label_by_liabilities(draws, scratch);
  }
  const Block after = chances_.of(labels_of(draws, scratch), scratch);
  for (std::size_t lane = 0; lane < kBlockLanes; ++lane) ratios[lane] *= after[lane] / before[lane];
  return ratios;
}

}  // namespace rarescore
