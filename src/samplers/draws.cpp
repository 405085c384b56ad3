#include "samplers/draws.h"

#include <algorithm>

#include "numerics/compare.h"

namespace rarescore {

void Draws::take(const Draws& other, const LaneBits& where) {
  for (std::size_t i = 0; i < labels.size(); ++i) labels[i].take(other.labels[i], where);
  for (std::size_t r = 0; r < normals.size(); ++r) take_lanes(normals[r], other.normals[r], where);
  for (std::size_t i = 0; i < uniforms.size(); ++i)
    take_lanes(uniforms[i], other.uniforms[i], where);
  const std::size_t carriers = picks.size() / kBlockLanes;
  if (carriers == 0) return;
  where.for_each([&](std::size_t lane) {
    std::copy_n(&other.picks[lane * carriers], carriers, &picks[lane * carriers]);
  });
}

Draws Draws::gather(const std::vector<Source>& sources) {
  const Draws& shape = *sources[0].draws;
  const std::size_t carriers = shape.picks.size() / kBlockLanes;
  Draws result{std::vector<LaneBits>(shape.labels.size()),
               std::vector<Block>(shape.normals.size()),
               {},
               std::vector<Block>(shape.uniforms.size())};
  result.picks.reserve(shape.picks.size());
  for (std::size_t lane = 0; lane < kBlockLanes; ++lane) {
    const auto [draws, from] = sources[lane];
    for (std::size_t r = 0; r < shape.normals.size(); ++r)
      result.normals[r][lane] = draws->normals[r][from];
    for (std::size_t i = 0; i < shape.uniforms.size(); ++i)
      result.uniforms[i][lane] = draws->uniforms[i][from];
    const auto first = draws->picks.begin() + from * carriers;
    result.picks.insert(result.picks.end(), first, first + carriers);
  }
  // Carrier by carrier, so that each source's word is read while it is in cache.
  for (std::size_t i = 0; i < shape.labels.size(); ++i) {
    for (std::size_t t = 0; t < kBlockTiles; ++t) {
      std::uint64_t word = 0;
      for (std::size_t bit = 0; bit < kTileLanes; ++bit) {
        const auto [draws, from] = sources[t * kTileLanes + bit];
        word |= static_cast<std::uint64_t>(draws->labels[i][from]) << bit;
      }
      result.labels[i].word[t] = word;
    }
  }
  return result;
}

}  // namespace rarescore
