#include "samplers/moves.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "numerics/pack.h"

namespace rarescore {
namespace {

// All lanes move at the same sites, each with its own luck. The sites are distinct, so that the
// changes at them commute and the whole move is reversible too.
std::vector<std::uint32_t> choose_sites(std::size_t count, std::size_t size, RandomStream& stream) {
  std::vector<std::uint32_t> sites(size);
  std::iota(sites.begin(), sites.end(), 0);
  for (std::size_t i = 0; i < count; ++i) std::swap(sites[i], sites[i + stream.below(size - i)]);
  sites.resize(count);
  return sites;
}

void redraw_labels(const std::vector<double>& means, double step, RandomStream& stream,
                   Draws& draws) {
  for (const std::uint32_t i :
       choose_sites(sites_for(step, means.size(), stream), means.size(), stream)) {
    stream.bernoulli(&means[i], 1, &draws.labels[i]);
  }
}

// In some pairs of a case and a control, decides afresh which is which. In a far tail no case can
// be spared, and this is how cases still move between carriers.
void swap_labels(const std::vector<double>& means, double step, RandomStream& stream,
                 Draws& draws) {
  const std::size_t pairs = sites_for(step, means.size() / 2, stream);
  const std::vector<std::uint32_t> sites = choose_sites(2 * pairs, means.size(), stream);
  for (std::size_t pair = 0; pair < pairs; ++pair) {
    const std::uint32_t i = sites[2 * pair];
    const std::uint32_t j = sites[2 * pair + 1];
    const double first = means[i] * (1 - means[j]);
    const double share = first / (first + means[j] * (1 - means[i]));
    LaneBits first_is_case;
    stream.bernoulli(&share, 1, &first_is_case);
    const LaneBits differ = draws.labels[i] ^ draws.labels[j];
    draws.labels[i].take(first_is_case, differ);
    draws.labels[j].take(~first_is_case, differ);
  }
}

// Each lane flips one label of its own, however unlikely. Redrawing would wait for ever for a
// carrier with a tiny risk to become a case, even when the tail consists of little else.
Block flip_label(const std::vector<double>& means, RandomStream& stream, Draws& draws) {
  Block ratios;
  for (std::size_t lane = 0; lane < kBlockLanes; ++lane) {
    const std::uint32_t i = stream.below(means.size());
    const bool was_case = draws.labels[i][lane];
    draws.labels[i].set(lane, !was_case);
    ratios[lane] = was_case ? (1 - means[i]) / means[i] : means[i] / (1 - means[i]);
  }
  return ratios;
}

}  // namespace

std::size_t sites_for(double step, std::size_t size, RandomStream& stream) {
  const auto sites = static_cast<std::size_t>(step * size + stream.uniform());
  return std::min(std::max<std::size_t>(sites, 1), size);
}

// Where many labels change at every redraw, one flip is not worth a turn.
std::size_t label_moves(const std::vector<double>& means) {
  double variance = 0;
  for (const double mean : means) variance += mean * (1 - mean);
  return variance < 8 ? 3 : 2;
}

Block move_labels(std::size_t move, const std::vector<double>& means, double step,
                  RandomStream& stream, Draws& draws) {
  if (move == 2) return flip_label(means, stream, draws);
  (move == 0 ? swap_labels : redraw_labels)(means, step, stream, draws);
  return Block::filled(1);
}

Block move_uniforms(std::size_t move, double step, RandomStream& stream, Draws& draws) {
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
      const double moved = move == 2 ? uniform * factor : 1 - (1 - uniform) * factor;
      if (moved >= 1 || moved <= 0) continue;
      uniform = moved;
      ratios[lane] = factor;
    }
  }
  if (move < 2) nudge_normals(step, stream, draws);
  return ratios;
}

void nudge_normals(double step, RandomStream& stream, Draws& draws) {
  const double kept = 1 - step;
  const double renewed = std::sqrt(1 - kept * kept);
  Block fresh;
  for (Block& block : draws.normals) {
    stream.normals(fresh);
    vectorised([&](auto level) RARESCORE_KERNEL {
      using Lanes = Strip<decltype(level)>;
      for (std::size_t lane = 0; lane < kBlockLanes; lane += Lanes::kLanes) {
        (Lanes::load(&block[lane]) * kept + Lanes::load(&fresh[lane]) * renewed)
            .store(&block[lane]);
      }
    });
  }
}

}  // namespace rarescore
