#include "samplers/residual_sums.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numerics/pack.h"

namespace rarescore {
namespace {

constexpr std::size_t kTables = 11;
constexpr std::uint32_t kEntries = 16384;
constexpr std::size_t kStride = kEntries + kTileLanes;  // a run may wrap round
constexpr std::size_t kMostOutliers = 256;

// A group takes at least two pieces, since one table alone ends at a chance of 1 / kEntries.
SparseRows plan_pieces(const CarrierGroups& groups) {
  std::vector<std::vector<Term>> of_input(groups.patterns() + 1);
  for (const CarrierGroups::Group& group : groups.groups) {
    const double deviation = std::sqrt(group.variance / static_cast<double>(group.carriers));
    std::size_t table = kTables - 1;
    for (std::size_t left = group.carriers; left > 0; left -= std::size_t{1} << table) {
      while ((std::size_t{1} << table) > std::min(left, (group.carriers + 1) / 2)) --table;
      of_input[group.pattern].push_back({static_cast<std::uint32_t>(table * kStride), deviation});
    }
  }
  SparseRows pieces;
  for (const std::vector<Term>& terms : of_input) {
    for (const Term& term : terms) pieces.add(term.index, term.value);
    pieces.end_row();
  }
  return pieces;
}

}  // namespace

SumTables::SumTables(const NullModel& null)
    : pool(null, std::min(kMostOutliers, null.samples / 100)) {
  RandomStream stream(0);
  GridLaw law = pool.bulk;
  entries.reserve(kTables * kStride);
  for (int table = 0; table < static_cast<int>(kTables); ++table) {
    if (table > 0) law = law.plus(law).with_variance(std::ldexp(pool.bulk_variance, table));
    std::vector<double> values = law.slices(kEntries);
    for (std::uint32_t i = 1; i < kEntries; ++i) std::swap(values[i], values[stream.below(i + 1)]);
    entries.insert(entries.end(), values.begin(), values.end());
    entries.insert(entries.end(), values.begin(), values.begin() + kTileLanes);
  }
}

ResidualSumSampler::ResidualSumSampler(const CarrierScores& scores, const CarrierGroups& groups,
                                       const SumTables& tables, const ThreadTeam& team)
    : CountingSampler(project_split(scores, groups, tables.pool, team)),
      entries_(tables.entries),
      places_(scores, groups, tables.pool),
      pieces_(plan_pieces(groups)) {}

void ResidualSumSampler::draw_bulk(RandomStream& stream, std::vector<std::uint32_t>& starts,
                                   Tile* inputs) const {
  const std::size_t size = pieces_.size();
  const Term* const pieces = pieces_.terms();
  const std::size_t* const ends = pieces_.ends();
  starts.resize(ends[size - 1]);
  for (std::size_t k = 0; k < starts.size(); ++k)
    starts[k] = pieces[k].index + stream.below(kEntries);
  const std::uint32_t* const start = starts.data();
  const double* const entries = entries_.data();
  const double* const bases = places_.bases().data();
  vectorised([&](auto level) RARESCORE_KERNEL {
    using Lanes = Strip<decltype(level)>;
    for (std::size_t input = 0, first = 0; input < size; first = ends[input++]) {
      for (std::size_t lane = 0; lane < kTileLanes; lane += Lanes::kLanes) {
        Lanes sum = Lanes::filled(bases[input]);
        for (std::size_t k = first; k < ends[input]; ++k)
          sum = sum + Lanes::load(entries + start[k] + lane) * pieces[k].value;
        sum.store(&inputs[input].lane[lane]);
      }
    }
  });
}

// Among the pairs of an outlier and a lane, the gaps between those that go to a carrier are
// geometric.
void ResidualSumSampler::score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const {
  RandomStream stream = stream_of(draws);
  scratch.inputs.resize(projection().tiles());
  const double gap = -1 / std::log1p(-places_.share());
  const auto pairs = static_cast<std::int64_t>(places_.outliers() * kTileLanes);
  Waits waits(stream);
  for (std::size_t t = 0; t < kBlockTiles; ++t) {
    draw_bulk(stream, scratch.touched, scratch.inputs.data());
    for (std::int64_t pair = 0;; ++pair) {
      pair += static_cast<std::int64_t>(waits.next() * gap);
      if (pair >= pairs) break;
      places_.place(pair / kTileLanes, stream.below(places_.carriers()), pair % kTileLanes,
                    scratch.inputs.data());
    }
    projection().score(scratch.inputs.data(), draws, t, scratch, sink);
  }
}

}  // namespace rarescore
