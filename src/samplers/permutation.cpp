#include "samplers/permutation.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "numerics/dot.h"
#include "numerics/pack.h"
#include "samplers/moves.h"

namespace rarescore {
namespace {

// The projection for permuted residuals. They add up to zero, so the intercept needs no projecting,
// and what the carriers take is spread evenly over the others. That shifts the covariates by the
// non-carriers' mean.
Projection project_permuted(const CarrierScores& scores, const ThreadTeam& team) {
  const NullModel& null = scores.null();
  const std::size_t size = null.is_binary() ? 0 : null.covariates - 1;
  const auto others = static_cast<double>(null.samples - scores.set().carriers());
  const SquareMatrix information = others_information(scores);
  std::vector<double> mean(size);
  SquareMatrix covariance(size);
  if (others > 0) {
    for (const std::uint32_t sample : scores.set().samples) {
      for (std::size_t a = 0; a < size; ++a) mean[a] -= null.covariates_of(sample)[a + 1] / others;
    }
    for (std::size_t a = 0; a < size; ++a) {
      for (std::size_t b = 0; b < size; ++b) {
        covariance[a][b] =
            information[a + 1][b + 1] - null.law->variance[0] * others * mean[a] * mean[b];
      }
    }
  }
  return {scores, 1, mean, covariance, team};
}

// The variants' rows over the carriers' standardised residuals.
SparseRows scaled_columns(const CarrierScores& scores, const std::vector<double>& deviations) {
  SparseRows rows;
  for (std::size_t j = 0; j < scores.size(); ++j) {
    for (const Term& term : scores.columns()[j])
      rows.add(term.index, term.value * deviations[term.index]);
    rows.end_row();
  }
  return rows;
}

// -L, and then what each score gains from one standard error in the mean of all the residuals.
SparseRows loadings_with_mean(const CarrierScores& scores, const SparseRows& scaled,
                              const std::vector<double>& totals) {
  const double error = 1 / std::sqrt(static_cast<double>(scores.null().samples));
  SparseRows rows;
  for (std::size_t j = 0; j < scores.size(); ++j) {
    for (std::size_t a = 0; a < totals.size(); ++a) rows.add(a, -scores.loadings(j)[a]);
    double gain = -dot(scores.loadings(j), totals.data(), totals.size());
    for (const Term& term : scaled[j]) gain += term.value;
    rows.add(totals.size(), gain * error);
    rows.end_row();
  }
  return rows;
}

// The same for standardised residuals, whose covariates are the basis times the deviations. The
// intercept is then no constant, and is projected like the others. Nor does the fit hold these
// residuals' mean at zero, as permuting does, so that mean is drawn as one more normal.
Projection project_standardised(const CarrierScores& scores, const std::vector<double>& totals,
                                const ThreadTeam& team) {
  const NullModel& null = scores.null();
  const std::vector<std::uint32_t>& samples = scores.set().samples;
  const std::size_t size = null.covariates;
  const auto others = static_cast<double>(null.samples - samples.size());
  std::vector<double> deviations = scores.of_carriers(null.law->variance);
  for (double& deviation : deviations) deviation = std::sqrt(deviation);

  SparseRows rows = scaled_columns(scores, deviations);
  SparseRows loadings = loadings_with_mean(scores, rows, totals);
  std::vector<double> mean(size);
  for (std::size_t a = 0; a < size; ++a) {
    const auto own = [&](std::size_t i) {
      return deviations[i] * null.covariates_of(samples[i])[a];
    };
    double left = totals[a];
    for (std::size_t i = 0; i < samples.size(); ++i) left -= own(i);
    if (others > 0) mean[a] = left / others;
    for (std::size_t i = 0; i < samples.size(); ++i) rows.add(i, own(i) - mean[a]);
    rows.end_row();
  }
  rows.end_row();  // no carrier adds to the mean

  const SquareMatrix information = others_information(scores);
  SquareMatrix covariance = SquareMatrix::identity(size + 1);
  for (std::size_t a = 0; a < size; ++a) {
    for (std::size_t b = 0; b < size; ++b)
      covariance[a][b] = information[a][b] - others * mean[a] * mean[b];
  }
  return {std::move(rows), std::move(loadings), factor_others(covariance, team)};
}

}  // namespace

PermutationSampler::PermutationSampler(const CarrierScores& scores, const ResidualPool& pool,
                                       const ThreadTeam& team)
    : pool_(pool.values),
      carriers_(scores.set().carriers()),
      projection_(pool.is_standardised() ? project_standardised(scores, pool.totals, team)
                                         : project_permuted(scores, team)) {}

// Each lane runs the first steps of a Fisher-Yates shuffle on from where the last one stopped. The
// order is put back after the block, which then depends on its own stream alone.
LaneBits PermutationSampler::draw(RandomStream& stream, Draws& draws, Scratch& scratch) const {
  const std::size_t samples = pool_.size();
  std::vector<std::uint32_t>& order = scratch.pool;
  if (order.size() != samples) {
    order.resize(samples);
    std::iota(order.begin(), order.end(), 0);
  }
  draws.picks.resize(carriers_ * kBlockLanes);
  scratch.touched.resize(carriers_);
  for (std::size_t lane = 0; lane < kBlockLanes; ++lane) {
    stream.shuffle_targets(samples, scratch.touched);
    std::uint32_t* const picks = &draws.picks[lane * carriers_];
    const std::uint32_t* const targets = scratch.touched.data();
    std::uint32_t* const shuffled = order.data();
    for (std::size_t i = 0; i < carriers_; ++i) {
      const std::uint32_t pick = std::exchange(shuffled[targets[i]], shuffled[i]);
      shuffled[i] = pick;
      picks[i] = pick;
    }
  }
  if (samples <= draws.picks.size()) {
    std::iota(order.begin(), order.end(), 0);
  } else {
    // The first swap that reaches a place picks the value that belongs there.
    std::iota(order.begin(), order.begin() + carriers_, 0);
    for (const std::uint32_t pick : draws.picks) order[pick] = pick;
  }
  projection_.draw_others(stream, draws);
  return LaneBits::all();
}

void PermutationSampler::score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const {
  const SparseRows& rows = projection_.carrier_rows();
  if (scratch.inputs.size() < carriers_) scratch.inputs.resize(carriers_);
  for (std::size_t t = 0; t < kBlockTiles; ++t) {
    const std::uint32_t* const picks = &draws.picks[t * kTileLanes * carriers_];
    const double* const pool = pool_.data();
    // Eight lanes at a time fill a cache line of each carrier's tile from eight sequential reads.
    for (std::size_t first = 0; first < kTileLanes; first += 8) {
      for (std::size_t i = 0; i < carriers_; ++i) {
        Tile& residuals = scratch.inputs[i];
        RARESCORE_UNROLL
        for (std::size_t lane = 0; lane < 8; ++lane) {
          residuals.lane[first + lane] = pool[picks[(first + lane) * carriers_ + i]];
        }
      }
    }
    scratch.scores.assign(rows.size(), Tile{});
    rows.add_product(scratch.inputs.data(), scratch.scores.data());
    projection_.apply(draws, t, scratch, scratch.scores.data());
    sink(t, ScoreTiles(scratch.scores.data()));
  }
}

// A carrier takes any residual, another carrier's, or one near its own in rank, which is the only
// kind still to be had when few carriers hold the most extreme. Whoever held it gets the carrier's.
Block PermutationSampler::propose(std::size_t move, double step, RandomStream& stream, Draws& draws,
                                  Scratch& scratch) const {
  constexpr std::uint32_t kNobody = ~std::uint32_t{0};
  const auto samples = static_cast<std::uint32_t>(pool_.size());
  const std::uint32_t octaves = std::ilogb(samples) + 1;
  std::vector<std::uint32_t>& holder = scratch.holders;
  holder.resize(samples, kNobody);
  const std::size_t sites = sites_for(step, carriers_, stream);
  for (std::size_t lane = 0; lane < kBlockLanes; ++lane) {
    std::uint32_t* const picks = &draws.picks[lane * carriers_];
    const auto wanted_by = [&](std::uint32_t carrier) {
      if (move == 0) return stream.below(samples);
      if (move == 1) return picks[stream.below(carriers_)];
      const std::uint32_t distance = (1 + stream.below(1U << stream.below(octaves))) % samples;
      return (picks[carrier] + (stream.below(2) == 0 ? distance : samples - distance)) % samples;
    };
    for (std::uint32_t i = 0; i < carriers_; ++i) holder[picks[i]] = i;
    for (std::size_t site = 0; site < sites; ++site) {
      const std::uint32_t carrier = stream.below(carriers_);
      const std::uint32_t wanted = wanted_by(carrier);
      const std::uint32_t given_up = std::exchange(picks[carrier], wanted);
      if (holder[wanted] != kNobody) picks[holder[wanted]] = given_up;
      std::swap(holder[wanted], holder[given_up]);
    }
    for (std::size_t i = 0; i < carriers_; ++i) holder[picks[i]] = kNobody;
  }
  nudge_normals(step, stream, draws);
  return Block::filled(1);
}

}  // namespace rarescore
