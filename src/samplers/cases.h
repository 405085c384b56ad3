#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "model/carrier_scores.h"
#include "samplers/case_balance.h"
#include "samplers/case_places.h"
#include "samplers/case_sums.h"
#include "samplers/sampler.h"

namespace rarescore {

// The law of CarrierSampler, drawn from the other side: the cases' places among all the samples. A
// draw costs as much as the cases, however many the carriers, and none is lost to a stratum's
// number of cases. Draws::picks holds the places, and Draws::normals the errors of the totals.
class CaseSampler : public Sampler {
 public:
  // `places` must be by the strata of `balance`. An empty balance gives only the number of cases.
  CaseSampler(const CarrierScores& scores, std::shared_ptr<const CasePlaces> places,
              CaseBalance balance, const ThreadTeam& team);

  LaneBits draw(RandomStream& stream, Draws& draws, Scratch& scratch) const override;
  void score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const override;
  std::size_t moves() const override { return 1; }
  Block propose(std::size_t move, double step, RandomStream& stream, Draws& draws,
                Scratch& scratch) const override;

 private:
  // The cases' total of one combination of covariates.
  struct Total {
    std::vector<double> of_place;  // what a pick there adds
    double observed = 0;
  };

  void attempt(RandomStream& stream, Draws& draws, Scratch& scratch) const;

  // Minus the logarithm of each draw's weight.
  Block misfits(const Draws& draws) const;

  const ThreadTeam& team_;
  std::shared_ptr<const CasePlaces> places_;
  CaseBalance balance_;
  CaseSums sums_;
  std::vector<Total> totals_;
  SparseRows minus_loadings_;  // of each column, on the totals
};

// The places for a set whose carriers' means have been shifted from `fitted`.
std::shared_ptr<const CasePlaces> shifted_places(const CarrierScores& scores, const Strata* strata,
                                                 const double* fitted);

}  // namespace rarescore
