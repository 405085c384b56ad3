#include "samplers/tabulated.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numerics/tile_kernel.h"
#include "numerics/vector_math.h"
#include "samplers/moves.h"

namespace rarescore {

TabulatedSampler::TabulatedSampler(const Scores& scores, double depth, const Team& team)
    : censored_(scores.null().residuals == Residuals::kCensored),
      projection_(scores, 0, std::vector<double>(scores.null().covariates),
                  others_information(scores), team) {
  const NullModel& null = scores.null();
  const OutcomeTables& tables = null.outcomes;
  for (const std::uint32_t sample : scores.set().samples) {
    if (censored_) {
      lowest_.push_back(-null.horizon[sample]);
    } else if (null.residuals == Residuals::kPoisson) {
      add_poisson(null.mean[sample], depth);
    } else {
      const double* const value = tables.value + sample * tables.count;
      lowest_.push_back(value[0]);
      for (std::size_t k = 0; k + 1 < tables.count; ++k) {
        steps_.push_back({tables.exceeded[sample * tables.count + k], value[k + 1] - value[k]});
      }
    }
    ends_.push_back(steps_.size());
  }
}

// A uniform cannot come within 1e-16 of 1, so counts nine deviations below the mean are never
// drawn.
void TabulatedSampler::add_poisson(double mean, double depth) {
  const double first = std::floor(std::max(mean - 9 * std::sqrt(mean), 0.0));
  lowest_.push_back(first - mean);
  const std::size_t start = steps_.size();
  const double least = std::exp(-std::min(depth, 600.0));
  double total = 1;  // in units of the first count's probability
  for (double count = first + 1, chance = mean / count; chance > least * total;
       chance *= mean / ++count) {
    steps_.push_back({chance, 1});
    total += chance;
  }
  double beyond = 0;
  for (std::size_t s = steps_.size(); s > start; --s) {
    beyond += steps_[s - 1].chance / total;
    steps_[s - 1].chance = beyond;
  }
}

LaneBits TabulatedSampler::draw(Stream& stream, Draws& draws, Scratch& /*scratch*/) const {
  draws.uniforms.resize(lowest_.size());
  for (Block& block : draws.uniforms) stream.uniforms(block);
  projection_.draw_others(stream, draws);
  return LaneBits::all();
}

void TabulatedSampler::step_residuals(const Draws& draws, std::size_t tile, Tile* residuals) const {
  for_lanes([&](auto at) RARESCORE_KERNEL {
    for (std::size_t i = 0, s = 0; i < lowest_.size(); s = ends_[i++]) {
      const auto uniform = at(draws.uniforms[i].tile[tile]);
      auto residual = at.filled(lowest_[i]);
      for (; s < ends_[i]; ++s) {
        const std::uint64_t risen = at.filled(steps_[s].chance).greater(uniform);
        if (risen == 0) break;
        residual.add_where(risen, 0, at.filled(steps_[s].rise));
      }
      at.store(residuals[i], residual);
    }
  });
}

// On the scale of the cumulative hazard, the time to an event is a standard exponential.
void TabulatedSampler::censored_residuals(const Draws& draws, std::size_t tile,
                                          Tile* residuals) const {
  for_lanes([&](auto at) RARESCORE_KERNEL {
    for (std::size_t i = 0; i < lowest_.size(); ++i) {
      const auto minus_time = logarithm(at.filled(1) - at(draws.uniforms[i].tile[tile]));
      const auto spared = at.filled(lowest_[i]);
      at.store(residuals[i], spared + if_greater(minus_time, spared, minus_time - spared + 1.0));
    }
  });
}

void TabulatedSampler::score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const {
  const SparseRows& rows = projection_.carrier_rows();
  if (scratch.inputs.size() < lowest_.size()) scratch.inputs.resize(lowest_.size());
  for (std::size_t t = 0; t < kBlockTiles; ++t) {
    if (censored_) {
      censored_residuals(draws, t, scratch.inputs.data());
    } else {
      step_residuals(draws, t, scratch.inputs.data());
    }
    scratch.scores.assign(rows.size(), Tile{});
    rows.add_product(scratch.inputs.data(), scratch.scores.data());
    projection_.apply(draws, t, scratch, scratch.scores.data());
    sink(t, ScoreTiles(scratch.scores.data()));
  }
}

// Carriers swap their uniforms, or draw new ones, or one carrier a lane has its own scaled, which
// reaches outcomes too rare to be drawn.
Block TabulatedSampler::propose(std::size_t move, double step, Stream& stream, Draws& draws,
                                Scratch& /*scratch*/) const {
  std::vector<Block>& uniforms = draws.uniforms;
  Block ratios = Block::filled(1);
  if (move == 0) {
    const std::size_t pairs = sites_for(step, uniforms.size() / 2, stream);
    const std::vector<std::uint32_t> sites = choose_sites(2 * pairs, uniforms.size(), stream);
    for (std::size_t p = 0; p < pairs; ++p)
      std::swap(uniforms[sites[2 * p]], uniforms[sites[2 * p + 1]]);
  } else if (move == 1) {
    const std::size_t count = sites_for(step, uniforms.size(), stream);
    for (const std::uint32_t i : choose_sites(count, uniforms.size(), stream))
      stream.uniforms(uniforms[i]);
  } else {
    for (std::size_t lane = 0; lane < kBlockLanes; ++lane) {
      double& uniform = uniforms[stream.below(uniforms.size())][lane];
      const double factor = std::exp(16 * (stream.uniform() - 0.5));
      if (uniform * factor >= 1) continue;
      uniform *= factor;
      ratios[lane] = factor;
    }
  }
  if (move < 2) nudge_normals(step, stream, draws);
  return ratios;
}

}  // namespace rarescore
