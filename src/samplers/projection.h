#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "model/carrier_scores.h"
#include "model/related_carriers.h"
#include "numerics/cholesky.h"
#include "numerics/sparse_rows.h"
#include "numerics/thread_team.h"
#include "samplers/sampler.h"

namespace rarescore {

// Takes the covariates out of drawn scores: U = G'r - L Z'r. The carriers' part of Z'r is summed as
// drawn. The non-carriers enter only through theirs, a sum of many terms that is drawn as a normal.
class Projection {
 public:
  // Uses the whole basis, as a bootstrap does, and allows for relatives.
  Projection(const CarrierScores& scores, const ThreadTeam& team);

  // Uses the basis from member `first` on. `shift` is taken from every carrier's covariates.
  Projection(const CarrierScores& scores, std::size_t first, const std::vector<double>& shift,
             const SquareMatrix& others_covariance, const ThreadTeam& team);

  // For a sampler whose sums are rows over inputs of its own. `others` is for the first covariates.
  Projection(SparseRows rows, SparseRows minus_loadings, CovarianceFactor others);

  // Rows over the carriers: the variants, and then the covariates.
  const SparseRows& carrier_rows() const { return carrier_rows_; }

  // `extra` more normals follow, for the sampler's own use.
  void draw_others(RandomStream& stream, Draws& draws, std::size_t extra = 0) const;

  // Rows over the inputs, for conditioning on the covariates' scores in place of projecting.
  struct Conditioning {
    SparseRows variants;
    SparseRows imbalance;  // what the non-carriers must make up, in standard units
  };

  // Nothing if less than the share `least` of draws would fit the non-carriers.
  std::optional<Conditioning> conditioning(std::size_t inputs, double least) const;

  // `sums` holds one tile for each of carrier_rows(); the variants' tiles become scores.
  void apply(const Draws& draws, std::size_t tile, Scratch& scratch, Tile* sums) const;

 private:
  Projection(const CarrierScores& scores, const RelativesShare& share, const ThreadTeam& team);

  SparseRows carrier_rows_;
  SparseRows minus_loadings_;
  CovarianceFactor others_;
  double volume_ = 1;  // the root of the determinant of the covariance of Z'r
};

// -L, for `count` members of the basis from `first` on.
SparseRows minus_loadings(const CarrierScores& scores, std::size_t first, std::size_t count);

// Z'WZ over the non-carriers.
SquareMatrix others_information(const CarrierScores& scores);

// Factors what is left of Z'WZ for the non-carriers.
CovarianceFactor factor_others(const SquareMatrix& covariance, const ThreadTeam& team);

// Adds F times the block's normals to one tile for each row of F.
void add_normals(const CovarianceFactor& factor, const Draws& draws, std::size_t tile,
                 Scratch& scratch, Tile* out);

}  // namespace rarescore
