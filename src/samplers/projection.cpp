#include "samplers/projection.h"

#include <algorithm>

namespace rarescore {

Projection::Projection(const Scores& scores, std::size_t first, const std::vector<double>& shift,
                       const SquareMatrix& others_covariance, const Team& team)
    : carrier_rows_(scores.columns()), others_(factor_covariance(others_covariance, 1e-10, team)) {
  const NullModel& null = scores.null();
  const std::vector<std::uint32_t>& samples = scores.set().samples;
  for (std::size_t a = 0; a < shift.size(); ++a) {
    for (std::size_t i = 0; i < samples.size(); ++i) {
      carrier_rows_.add(i, null.covariates_of(samples[i])[first + a] - shift[a]);
    }
    carrier_rows_.end_row();
  }
  for (std::size_t j = 0; j < scores.size(); ++j) {
    for (std::size_t a = 0; a < shift.size(); ++a) {
      minus_loadings_.add(a, -scores.loadings(j)[first + a]);
    }
    minus_loadings_.end_row();
  }
}

void Projection::draw_others(Stream& stream, Draws& draws) const {
  draws.normals.resize(others_.rank);
  for (Block& block : draws.normals) stream.normals(block);
}

void Projection::apply(const Draws& draws, std::size_t tile, Scratch& scratch, Tile* sums) const {
  Tile* const covariate_sums = sums + minus_loadings_.size();
  add_normals(others_, draws, tile, scratch, covariate_sums);
  minus_loadings_.add_product(covariate_sums, sums);
}

SquareMatrix others_information(const Scores& scores) {
  const NullModel& null = scores.null();
  SquareMatrix information(null.covariates);
  for (std::size_t a = 0; a < null.covariates; ++a) information[a][a] = 1;
  for (const std::uint32_t sample : scores.set().samples) {
    const double* const z = null.covariates_of(sample);
    for (std::size_t a = 0; a < null.covariates; ++a) {
      const double weighted = null.variance[sample] * z[a];
      for (std::size_t b = 0; b < null.covariates; ++b) information[a][b] -= weighted * z[b];
    }
  }
  return information;
}

void add_normals(const CovarianceFactor& factor, const Draws& draws, std::size_t tile,
                 Scratch& scratch, Tile* out) {
  if (scratch.inputs.size() < factor.rank) scratch.inputs.resize(factor.rank);
  for (std::size_t r = 0; r < factor.rank; ++r) scratch.inputs[r] = draws.normals[r].tile[tile];
  factor.rows.add_product(scratch.inputs.data(), out);
}

}  // namespace rarescore
