#pragma once

#include <cstddef>
#include <vector>

#include "model/carrier_groups.h"
#include "model/carrier_scores.h"
#include "numerics/sparse_rows.h"
#include "numerics/thread_team.h"
#include "samplers/sampler.h"

namespace rarescore {

// Whether a set's residuals may be drawn as its patterns' sums: if the carriers are many, are well
// short of the whole of a large study, and have neither relatives nor a great leverage.
bool suits_patterns(const CarrierScores& scores);

// One more input after the patterns' sums: a total that the non-carriers lose to the carriers.
struct Takings {
  std::vector<double> covariates;  // what a unit of it takes from Z'r
  double variance = 0;             // of the non-carriers' total, had it been free
};

// Turns the sums of the patterns' residuals into scores. Their part of Z'r is each sum times its
// pattern's mean covariates, and the rest is drawn as a normal, which leaves the scores' covariance
// exact. But directions of Z that explain next to nothing are not projected out.
class PatternProjection {
 public:
  // `sums` holds each pattern's sum of variances times covariates, in a basis with Z'WZ = I.
  PatternProjection(const CarrierGroups& groups, const std::vector<std::vector<double>>& sums,
                    const Takings& takings, const ThreadTeam& team);

  // The tiles that score() needs: the patterns' sums, the takings, and then room to work in.
  std::size_t tiles() const { return first_normal_ + normals_ + directions_.size(); }

  // `extra` more normals follow, for the sampler's own use.
  void draw_others(RandomStream& stream, Draws& draws, std::size_t extra = 0) const;

  void score(Tile* inputs, const Draws& draws, std::size_t tile, Scratch& scratch,
             const ScoreSink& sink) const;

 private:
  std::size_t first_normal_;
  std::size_t normals_ = 0;
  SparseRows directions_;  // Z'r, over the inputs and the normals
  SparseRows columns_;     // the scores, over the inputs and Z'r
};

// Those sums, over the null model's own basis.
std::vector<std::vector<double>> covariate_sums(const CarrierScores& scores,
                                                const CarrierGroups& groups);

}  // namespace rarescore
