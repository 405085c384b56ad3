#include "samplers/pattern_projection.h"

#include <algorithm>
#include <cmath>

#include "model/copula.h"
#include "model/large_study.h"
#include "numerics/dot.h"
#include "numerics/pack.h"
#include "samplers/projection.h"

namespace rarescore {
namespace {

using Vector = std::vector<double>;

constexpr std::size_t kMostCarriersApart = 100;
constexpr std::size_t kLeastSamplesForEach = 3;
constexpr double kMostLeverage = 0.05;

// The share of a score's variance that may be left unprojected. It raises a p-value of 1e-6 by 2%,
// and one of 1e-20 by 9%.
constexpr double kNegligibleShare = 0.002;

void add_to(Vector& sum, const Vector& x, double factor) {
  for (std::size_t a = 0; a < sum.size(); ++a) sum[a] += factor * x[a];
}

// The loadings of a weighted sum of the patterns, as shares of its deviation.
Vector standard_loadings(const Vector& burdens, const CarrierGroups& groups,
                         const std::vector<Vector>& sums) {
  double variance = 0;
  for (std::size_t p = 0; p < sums.size(); ++p)
    variance += burdens[p] * burdens[p] * groups.variances[p];
  Vector loadings(sums[0].size());
  for (std::size_t p = 0; variance > 0 && p < sums.size(); ++p)
    add_to(loadings, sums[p], burdens[p] / std::sqrt(variance));
  return loadings;
}

// What the directions must explain: each column, and their sums, both plain and standardised.
std::vector<Vector> wanted_loadings(const CarrierGroups& groups, const std::vector<Vector>& sums) {
  std::vector<Vector> wanted;
  Vector plain(sums.size());
  Vector standardised(sums.size());
  for (std::size_t j = 0; j < groups.columns.size(); ++j) {
    double variance = 0;
    for (const Term& term : groups.columns[j])
      variance += term.value * term.value * groups.variances[term.index];
    if (variance == 0) continue;
    Vector& loadings = wanted.emplace_back(sums[0].size());
    for (const Term& term : groups.columns[j]) {
      add_to(loadings, sums[term.index], term.value / std::sqrt(variance));
      plain[term.index] += term.value;
      standardised[term.index] += term.value / std::sqrt(variance);
    }
  }
  wanted.push_back(standard_loadings(plain, groups, sums));
  wanted.push_back(standard_loadings(standardised, groups, sums));
  return wanted;
}

// Orthonormal directions, by Gram and Schmidt's method with the longest remainder first.
std::vector<Vector> material_directions(std::vector<Vector> left) {
  std::vector<Vector> directions;
  Vector shares(left.size());
  for (;;) {
    for (std::size_t j = 0; j < left.size(); ++j) shares[j] = dot(left[j], left[j]);
    const auto longest = std::max_element(shares.begin(), shares.end());
    if (*longest <= kNegligibleShare) return directions;
    Vector& direction = directions.emplace_back(left[0].size());
    add_to(direction, left[longest - shares.begin()], 1 / std::sqrt(*longest));
    for (Vector& rest : left) add_to(rest, direction, -dot(rest, direction));
  }
}

void subtract_outer(SquareMatrix& matrix, const Vector& x, double factor) {
  for (std::size_t a = 0; a < x.size(); ++a) {
    for (std::size_t b = 0; b < x.size(); ++b) matrix[a][b] -= factor * x[a] * x[b];
  }
}

// out[row] = the row's combination of the tiles `in`.
void multiply(const SparseRows& rows, const Tile* in, Tile* out) {
  const Term* const terms = rows.terms();
  const std::size_t* const ends = rows.ends();
  const std::size_t size = rows.size();
  vectorised([&](auto level) RARESCORE_KERNEL {
    using Lanes = Strip<decltype(level)>;
    for (std::size_t row = 0, first = 0; row < size; first = ends[row++]) {
      for (std::size_t lane = 0; lane < kTileLanes; lane += Lanes::kLanes) {
        Lanes sum = Lanes::filled(0);
        for (std::size_t k = first; k < ends[row]; ++k)
          sum = sum + Lanes::load(&in[terms[k].index].lane[lane]) * terms[k].value;
        sum.store(&out[row].lane[lane]);
      }
    }
  });
}

}  // namespace

bool suits_patterns(const CarrierScores& scores) {
  const NullModel& null = scores.null();
  const std::vector<std::uint32_t>& samples = scores.set().samples;
  if (samples.size() <= kMostCarriersApart || Copula::of(null) != nullptr) return false;
  if (!is_large_study(null.samples) || null.samples < kLeastSamplesForEach * samples.size())
    return false;
  return std::all_of(samples.begin(), samples.end(), [&](std::uint32_t sample) {
    const double* const z = null.covariates_of(sample);
    return null.law->variance[sample] * dot(z, z, null.covariates) <= kMostLeverage;
  });
}

std::vector<Vector> covariate_sums(const CarrierScores& scores, const CarrierGroups& groups) {
  const NullModel& null = scores.null();
  std::vector<Vector> sums(groups.patterns(), Vector(null.covariates));
  for (std::size_t i = 0; i < groups.pattern_of.size(); ++i) {
    const std::uint32_t sample = scores.set().samples[i];
    const double* const z = null.covariates_of(sample);
    const double variance = null.law->variance[sample];
    Vector& sum = sums[groups.pattern_of[i]];
    for (std::size_t a = 0; a < sum.size(); ++a) sum[a] += variance * z[a];
  }
  return sums;
}

PatternProjection::PatternProjection(const CarrierGroups& groups, const std::vector<Vector>& sums,
                                     const Takings& takings, const ThreadTeam& team)
    : first_normal_(sums.size() + 1) {
  const std::vector<Vector> directions = material_directions(wanted_loadings(groups, sums));
  const auto along = [&](const Vector& x) {
    Vector parts(directions.size());
    for (std::size_t d = 0; d < parts.size(); ++d) parts[d] = dot(x, directions[d]);
    return parts;
  };
  SquareMatrix others = SquareMatrix::identity(directions.size());
  std::vector<Vector> parts;
  for (std::size_t p = 0; p < sums.size(); ++p) {
    parts.push_back(along(sums[p]));
    if (groups.variances[p] > 0) subtract_outer(others, parts[p], 1 / groups.variances[p]);
  }
  const Vector taken = along(takings.covariates);
  subtract_outer(others, taken, takings.variance);

  const CovarianceFactor noise = factor_others(others, team);
  normals_ = noise.rank;
  for (std::size_t d = 0; d < directions.size(); ++d) {
    for (std::size_t p = 0; p < sums.size(); ++p) {
      if (groups.variances[p] > 0) directions_.add(p, parts[p][d] / groups.variances[p]);
    }
    if (taken[d] != 0) directions_.add(sums.size(), -taken[d]);
    for (const Term& term : noise.rows[d]) directions_.add(first_normal_ + term.index, term.value);
    directions_.end_row();
  }
  for (std::size_t j = 0; j < groups.columns.size(); ++j) {
    Vector loadings(directions.size());
    for (const Term& term : groups.columns[j]) {
      columns_.add(term.index, term.value);
      add_to(loadings, parts[term.index], term.value);
    }
    for (std::size_t d = 0; d < loadings.size(); ++d)
      columns_.add(first_normal_ + normals_ + d, -loadings[d]);
    columns_.end_row();
  }
}

void PatternProjection::draw_others(RandomStream& stream, Draws& draws, std::size_t extra) const {
  draws.normals.resize(normals_ + extra);
  for (Block& block : draws.normals) stream.normals(block);
}

void PatternProjection::score(Tile* inputs, const Draws& draws, std::size_t tile, Scratch& scratch,
                              const ScoreSink& sink) const {
  for (std::size_t r = 0; r < normals_; ++r)
    inputs[first_normal_ + r] = draws.normals[r].tile[tile];
  multiply(directions_, inputs, inputs + first_normal_ + normals_);
  scratch.scores.resize(columns_.size());
  multiply(columns_, inputs, scratch.scores.data());
  sink(tile, ScoreTiles(scratch.scores.data()));
}

}  // namespace rarescore
