#pragma once

#include <cstddef>
#include <vector>

#include "model/scores.h"
#include "numerics/sparse_rows.h"
#include "numerics/team.h"
#include "samplers/projection.h"
#include "samplers/sampler.h"

namespace rarescore {

// The parametric bootstrap of a trait that takes few values: each carrier's residual is drawn from
// its own fitted law, and the covariates are projected out. Events are drawn as Poisson counts over
// each sample's own follow-up, which has the same likelihood and needs no model of the censoring.
class TabulatedSampler : public Sampler {
 public:
  // Outcomes rarer than exp(-depth) may be left out.
  TabulatedSampler(const Scores& scores, double depth, const Team& team);

  LaneBits draw(Stream& stream, Draws& draws, Scratch& scratch) const override;
  void score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const override;
  std::size_t moves() const override { return 3; }
  Block propose(std::size_t move, double step, Stream& stream, Draws& draws,
                Scratch& scratch) const override;

 private:
  // A residual is its lowest value, plus the rise of each step whose chance exceeds its uniform.
  struct Step {
    double chance;
    double rise;
  };

  void add_poisson(double mean, double depth);

  std::vector<double> lowest_;
  std::vector<Step> steps_;
  std::vector<std::size_t> ends_;  // of each carrier's steps
  Projection projection_;
};

}  // namespace rarescore
