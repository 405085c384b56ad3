#pragma once

#include <cstddef>
#include <vector>

#include "model/carrier_scores.h"
#include "samplers/covariate_balance.h"
#include "samplers/label_chances.h"
#include "samplers/label_coins.h"
#include "samplers/label_sums.h"
#include "samplers/moves.h"
#include "samplers/sampler.h"

namespace rarescore {

// The carriers' labels given the number of cases, each sample with its own odds: Fisher's
// noncentral hypergeometric law (Lee et al. 2016). Labels are drawn independently, and kept with
// the chance that the non-carriers hold the remaining cases.
class CarrierSampler : public Sampler {
 public:
  // Events rarer than exp(-depth) may be left out. With `balance`, the law is also given the
  // covariates' totals.
  CarrierSampler(const CarrierScores& scores, double depth, const ThreadTeam& team,
                 const CovariateBalance* balance = nullptr);

  LaneBits draw(RandomStream& stream, Draws& draws, Scratch& scratch) const override;
  void score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const override;
  std::size_t moves() const override { return label_moves(chances_.means()); }
  Block propose(std::size_t move, double step, RandomStream& stream, Draws& draws,
                Scratch& scratch) const override;

 private:
  const ThreadTeam& team_;
  LabelChances chances_;
  LabelCoins coins_;
  LabelSums scores_;
};

}  // namespace rarescore
