#include "samplers/projection.h"

#include <utility>

#include "model/copula.h"

namespace rarescore {
namespace {

SquareMatrix with_excess(SquareMatrix covariance, const SquareMatrix& excess) {
  for (std::size_t a = 0; a < covariance.size(); ++a) {
    for (std::size_t b = 0; b < covariance.size(); ++b) covariance[a][b] += excess[a][b];
  }
  return covariance;
}

double root_determinant(const CovarianceFactor& factor) {
  double product = 1;
  for (const std::size_t pivot : factor.pivots) product *= (factor.rows[pivot].end() - 1)->value;
  return product;
}

double score_volume(const NullModel& null, const ThreadTeam& team) {
  const Copula* const copula = Copula::of(null);
  if (copula == nullptr) return 1;
  const std::size_t q = null.covariates;
  SquareMatrix covariance = SquareMatrix::identity(q);
  for (std::size_t e = 0; e < q * q; ++e) covariance[e / q][e % q] += copula->basis_covariance[e];
  return root_determinant(factor_others(covariance, team));
}

}  // namespace

Projection::Projection(const CarrierScores& scores, const ThreadTeam& team)
    : Projection(scores, relatives_share(scores), team) {}

Projection::Projection(const CarrierScores& scores, const RelativesShare& share,
                       const ThreadTeam& team)
    : carrier_rows_(scores.columns()),
      minus_loadings_(minus_loadings(scores, 0, scores.covariates())),
      others_(factor_others(with_excess(others_information(scores), share.excess), team)),
      volume_(score_volume(scores.null(), team)) {
  const std::size_t q = scores.covariates();
  const std::vector<std::uint32_t>& samples = scores.set().samples;
  for (std::size_t a = 0; a < q; ++a) {
    for (std::size_t i = 0; i < samples.size(); ++i)
      carrier_rows_.add(i, scores.null().covariates_of(samples[i])[a] + share.slopes[i * q + a]);
    carrier_rows_.end_row();
  }
}

Projection::Projection(const CarrierScores& scores, std::size_t first,
                       const std::vector<double>& shift, const SquareMatrix& others_covariance,
                       const ThreadTeam& team)
    : carrier_rows_(scores.columns()),
      minus_loadings_(minus_loadings(scores, first, shift.size())),
      others_(factor_others(others_covariance, team)) {
  const NullModel& null = scores.null();
  const std::vector<std::uint32_t>& samples = scores.set().samples;
  for (std::size_t a = 0; a < shift.size(); ++a) {
    for (std::size_t i = 0; i < samples.size(); ++i) {
      carrier_rows_.add(i, null.covariates_of(samples[i])[first + a] - shift[a]);
    }
    carrier_rows_.end_row();
  }
}

Projection::Projection(SparseRows rows, SparseRows minus_loadings, CovarianceFactor others)
    : carrier_rows_(std::move(rows)),
      minus_loadings_(std::move(minus_loadings)),
      others_(std::move(others)) {}

void Projection::draw_others(RandomStream& stream, Draws& draws, std::size_t extra) const {
  draws.normals.resize(others_.rank + extra);
  for (Block& block : draws.normals) stream.normals(block);
}

void Projection::apply(const Draws& draws, std::size_t tile, Scratch& scratch, Tile* sums) const {
  Tile* const covariate_sums = sums + minus_loadings_.size();
  add_normals(others_, draws, tile, scratch, covariate_sums);
  minus_loadings_.add_product(covariate_sums, sums);
}

// Forward substitution in the factor of the non-carriers' covariance, whose determinant is the
// share.
std::optional<Projection::Conditioning> Projection::conditioning(std::size_t inputs,
                                                                 double least) const {
  if (others_.rank < others_.rows.size()) return std::nullopt;
  if (root_determinant(others_) < least * volume_) return std::nullopt;
  Conditioning rows;
  for (std::size_t k = 0; k < others_.rank; ++k) {
    std::vector<double> row(inputs);
    for (const Term& term : carrier_rows_[minus_loadings_.size() + others_.pivots[k]])
      row[term.index] += term.value;
    double pivot = 0;
    for (const Term& factor : others_.rows[others_.pivots[k]]) {
      if (factor.index == k) pivot = factor.value;
      if (factor.index >= k) continue;
      for (const Term& term : rows.imbalance[factor.index])
        row[term.index] -= factor.value * term.value;
    }
    for (std::size_t i = 0; i < inputs; ++i) rows.imbalance.add(i, row[i] / pivot);
    rows.imbalance.end_row();
  }
  for (std::size_t j = 0; j < minus_loadings_.size(); ++j) {
    for (const Term& term : carrier_rows_[j]) rows.variants.add(term.index, term.value);
    rows.variants.end_row();
  }
  return rows;
}

SparseRows minus_loadings(const CarrierScores& scores, std::size_t first, std::size_t count) {
  SparseRows rows;
  for (std::size_t j = 0; j < scores.size(); ++j) {
    for (std::size_t a = 0; a < count; ++a) rows.add(a, -scores.loadings(j)[first + a]);
    rows.end_row();
  }
  return rows;
}

SquareMatrix others_information(const CarrierScores& scores) {
  const NullModel& null = scores.null();
  SquareMatrix information = SquareMatrix::identity(null.covariates);
  for (const std::uint32_t sample : scores.set().samples) {
    const double* const z = null.covariates_of(sample);
    for (std::size_t a = 0; a < null.covariates; ++a) {
      const double weighted = null.law->variance[sample] * z[a];
      for (std::size_t b = 0; b < null.covariates; ++b) information[a][b] -= weighted * z[b];
    }
  }
  return information;
}

// Z'WZ is at most the identity, so the cut-off needs no scale.
CovarianceFactor factor_others(const SquareMatrix& covariance, const ThreadTeam& team) {
  return factor_covariance(covariance, 1e-10, team);
}

void add_normals(const CovarianceFactor& factor, const Draws& draws, std::size_t tile,
                 Scratch& scratch, Tile* out) {
  if (scratch.inputs.size() < factor.rank) scratch.inputs.resize(factor.rank);
  for (std::size_t r = 0; r < factor.rank; ++r) scratch.inputs[r] = draws.normals[r].tile[tile];
  factor.rows.add_product(scratch.inputs.data(), out);
}

}  // namespace rarescore
