#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/carrier_scores.h"
#include "model/related_carriers.h"
#include "numerics/thread_team.h"
#include "samplers/covariate_balance.h"
#include "samplers/label_chances.h"
#include "samplers/label_coins.h"
#include "samplers/label_sums.h"
#include "samplers/liabilities.h"
#include "samplers/sampler.h"

namespace rarescore {

// As CarrierSampler, where some carriers are related: a carrier is a case when its liability passes
// its threshold.
//
// Most related carriers come in pairs, which are drawn as cheaply as the unrelated: by a coin for
// the first, and two for the second, of which the first's label picks one. Larger clusters draw
// their liabilities. A draw's `labels` are the coins, followed by the carriers' labels.
class RelatedLabelSampler : public Sampler {
 public:
  RelatedLabelSampler(const CarrierScores& scores, const CarrierClusters& clusters, double depth,
                      const ThreadTeam& team, const CovariateBalance* balance);

  LaneBits draw(RandomStream& stream, Draws& draws, Scratch& scratch) const override;
  void score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const override;
  std::size_t moves() const override;
  Block propose(std::size_t move, double step, RandomStream& stream, Draws& draws,
                Scratch& scratch) const override;

 private:
  struct Pair {
    std::uint32_t first;
    std::uint32_t second;
  };

  void add_pair(const Pair& pair, double correlation);
  std::size_t coin_moves() const;

  // Each sets its carriers' labels from the state of the draws.
  void label_by_coins(Draws& draws) const;
  void label_by_liabilities(Draws& draws, Scratch& scratch) const;

  // The carriers' labels alone.
  const std::vector<LaneBits>& labels_of(const Draws& draws, Scratch& scratch) const;

  const ThreadTeam& team_;
  LabelChances chances_;
  LabelSums scores_;
  std::vector<double> coins_;  // three for each pair, and then one for each carrier who is alone
  LabelCoins tossed_;
  std::vector<Pair> pairs_;
  std::vector<std::uint32_t> alone_;
  CarrierClusters larger_;
  Liabilities liabilities_;
  std::vector<double> thresholds_;  // of the members of `larger_`
};

}  // namespace rarescore
