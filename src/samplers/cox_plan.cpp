#include "samplers/cox_plan.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <utility>

#include "model/censored_trait.h"
#include "model/copula.h"
#include "model/onset_steps.h"
#include "model/risk_sets.h"

namespace rarescore {
namespace {

// Lays out the inputs, and what each adds to the sums: the variants', the covariates' beyond the
// intercept, and the totals of the strata whose means are projected out.
class CoxPlanner {
 public:
  explicit CoxPlanner(const CarrierScores& scores)
      : scores_(scores),
        null_(without_relatives(scores.null())),
        law_(dynamic_cast<const CensoredTrait&>(scores.law())),
        onsets_(law_.onsets()),
        carriers_(scores.columns().transposed(scores.set().carriers())),
        relatives_(relatives_share(scores)),
        others_(SquareMatrix::identity(null_.covariates - 1)),
        rest_variance_(onsets_.drawn_variance),
        uniform_of_(carriers_.size()) {
    for (std::size_t a = 0; a < covariates(); ++a) {
      for (std::size_t b = 0; b < covariates(); ++b)
        others_[a][b] += relatives_.excess[a + 1][b + 1];
    }
    for (std::size_t i = 0; i < carriers_.size(); ++i) {
      const std::int32_t stratum = onsets_.stratum[sample(i)];
      if (onsets_.stratum_variance[stratum] > 0) {
        (onsets_.is_middling[stratum] != 0 ? middling_ : large_)[stratum].push_back(i);
        rest_variance_ -= variance(i);
      } else {
        enter_risk_sets(i);
      }
    }
  }

  CoxPlan plan(const ThreadTeam& team) {
    for (const auto& [stratum, members] : large_) add_stratum(stratum, members);
    for (const auto& [stratum, members] : middling_) {
      if (members.size() > 1) {
        add_stratum(stratum, members);
      } else {
        add_lone_carrier(stratum, members[0]);
      }
    }
    for (std::size_t place = 0; place < projected_.size(); ++place) add_rest(place);
    for (const auto& [event, shares] : at_risk_) add_event(event, shares);
    inputs_.strata = projected_.size();
    CarrierClusters clusters = carrier_clusters(scores_);
    for (std::uint32_t& member : clusters.members) member = uniform_of_[member];
    return {std::move(inputs_),
            {by_input_.transposed(scores_.size() + covariates() + projected_.size()),
             minus_loadings(), factor_others(others_, team)},
            std::move(clusters)};
  }

 private:
  using Values = std::vector<double>;
  using Members = std::vector<std::size_t>;

  // A carrier's chance that an event falls on it.
  struct Share {
    std::size_t carrier;
    double chance;
  };

  // The non-carriers of a stratum.
  struct Rest {
    double variance;  // of their total, or 0 if there are none to speak of
    Values sum;       // that total's covariance with the covariates' sums
  };

  std::size_t covariates() const { return others_.size(); }
  std::size_t sample(std::size_t carrier) const { return scores_.set().samples[carrier]; }
  double variance(std::size_t carrier) const { return law_.variance[sample(carrier)]; }
  double intercept() const { return null_.basis[0]; }
  const double* basis(std::size_t carrier) const {
    return null_.covariates_of(sample(carrier)) + 1;
  }
  const double* mean_at(std::size_t event) const {
    return onsets_.event_mean + event * covariates();
  }

  // Enters a carrier of a small stratum in the events at which it is at risk, and finds its
  // covariates. The basis holds those less their mean over its risk sets, so that mean is put back.
  void enter_risk_sets(std::size_t carrier) {
    const std::size_t own = sample(carrier);
    if (null_.law->variance[own] == 0) return;
    const auto& sets = dynamic_cast<const RiskSets&>(*null_.dependence);
    Values& x = covariates_[carrier] = Values(basis(carrier), basis(carrier) + covariates());
    const std::int32_t tied = onsets_.first_event[sets.exit[own] - 1];
    for (std::int32_t event = onsets_.first_event[sets.entry[own]];
         event < onsets_.first_event[sets.exit[own]]; ++event) {
      const double gone = event >= tied ? null_.law->trait[own] * onsets_.event_gone[event] : 0;
      const double chance = sets.risk[own] * (1 - gone) / onsets_.event_risk[event];
      at_risk_[event].push_back({carrier, chance});
      for (std::size_t a = 0; a < covariates(); ++a)
        x[a] += chance * mean_at(event)[a] / null_.law->variance[own];
    }
  }

  void add_sums(std::size_t carrier, const double* x, double sign) {
    for (const Term& term : carriers_[carrier]) by_input_.add(term.index, sign * term.value);
    add_covariates(x, sign);
  }

  void add_covariates(const double* x, double factor) {
    for (std::size_t a = 0; a < covariates(); ++a) by_input_.add(scores_.size() + a, factor * x[a]);
  }

  void end_in_stratum(std::size_t place, double value) {
    by_input_.add(scores_.size() + covariates() + place, value);
    by_input_.end_row();
  }

  // Takes what an input explains of the covariates' sums out of the variance that is left to the
  // normals.
  void explain(const double* x, double variance) {
    for (std::size_t a = 0; a < covariates(); ++a) {
      for (std::size_t b = 0; b < covariates(); ++b) others_[a][b] -= variance * x[a] * x[b];
    }
  }

  // Gives a carrier the next uniform, and starts the row of its residual. Its relatives among the
  // non-carriers follow it, which adds their slopes to its covariates.
  void add_onset(std::size_t i, bool is_middling, double scale) {
    uniform_of_[i] = inputs_.carriers();
    if (is_middling) {
      inputs_.onsets.add(onset_steps(law_, sample(i)));
    } else {
      inputs_.horizons.push_back(onsets_.horizon[sample(i)]);
    }
    Values x(basis(i), basis(i) + covariates());
    for (std::size_t a = 0; a < covariates(); ++a)
      x[a] += relatives_.slopes[i * null_.covariates + a + 1];
    add_sums(i, x.data(), scale);
    explain(basis(i), variance(i));
  }

  // Adds the carriers of a stratum whose mean is projected out. A middling one's residuals have
  // lost their share of that mean already, which the scale gives back.
  //
  // A carrier's relatives are counted in its own stratum's total. That is exact if families share a
  // stratum. If they do not, the strata have like genotypes, and it is all one which total moves.
  void add_stratum(std::int32_t stratum, const Members& members) {
    const bool is_middling = onsets_.is_middling[stratum] != 0;
    for (const std::size_t i : members) {
      const double lost = is_middling ? variance(i) / onsets_.stratum_variance[stratum] : 0;
      const double scale = 1 / std::sqrt(std::max(1 - lost, 1e-9));
      add_onset(i, is_middling, scale);
      end_in_stratum(projected_.size(),
                     scale * (1 + relatives_.slopes[i * null_.covariates] / intercept()));
    }
    projected_.emplace_back(stratum, members);
  }

  // A stratum's residuals sum to 0, so what its one carrier gains the non-carriers lose.
  void add_lone_carrier(std::int32_t stratum, std::size_t i) {
    add_onset(i, true, 1);
    if (const Rest rest = rest_of(stratum, {i}); rest.variance > 0) {
      add_covariates(rest.sum.data(), -1 / rest.variance);
      explain(rest.sum.data(), 1 / rest.variance);
    }
    by_input_.end_row();
  }

  // The basis is centred in a stratum, so the non-carriers' sum follows from the carriers'. What
  // relatives add is shared among the strata by their variances.
  Rest rest_of(std::int32_t stratum, const Members& members) const {
    const double least = 1e-9 * onsets_.stratum_variance[stratum];
    Rest rest{onsets_.stratum_variance[stratum], Values(covariates())};
    for (const std::size_t i : members) {
      rest.variance -= variance(i);
      for (std::size_t a = 0; a < covariates(); ++a) rest.sum[a] -= variance(i) * basis(i)[a];
    }
    if (rest.variance > least) {
      const double share = rest.variance / std::max(rest_variance_, rest.variance) / intercept();
      rest.variance += share * relatives_.excess[0][0] / intercept();
      for (std::size_t a = 0; a < covariates(); ++a)
        rest.sum[a] += share * relatives_.excess[0][a + 1];
    }
    if (rest.variance <= least) rest.variance = 0;
    return rest;
  }

  // Adds one normal for all the non-carriers of a stratum.
  void add_rest(std::size_t place) {
    const Rest rest = rest_of(projected_[place].first, projected_[place].second);
    if (rest.variance == 0) {
      by_input_.end_row();
      return;
    }
    add_covariates(rest.sum.data(), 1 / std::sqrt(rest.variance));
    end_in_stratum(place, std::sqrt(rest.variance));
    explain(rest.sum.data(), 1 / rest.variance);
  }

  // Adds the cells of one event. Raising a cell's indicator moves the event from the next carrier
  // to this one, or from the non-carriers to the last.
  void add_event(std::size_t event, const std::vector<Share>& shares) {
    Values rest(mean_at(event), mean_at(event) + covariates());
    double left = 1;
    for (const Share& share : shares) {
      const Values& x = covariates_[share.carrier];
      left -= share.chance;
      for (std::size_t a = 0; a < covariates(); ++a) rest[a] -= share.chance * x[a];
      explain(x.data(), share.chance);
    }
    for (double& value : rest) value = left > 1e-9 ? value / left : 0;
    explain(rest.data(), left);
    explain(mean_at(event), -1);

    double chance = 0;
    for (auto share = shares.begin(); share != shares.end(); ++share) {
      inputs_.cells.push_back({inputs_.events, chance += share->chance});
      add_sums(share->carrier, covariates_[share->carrier].data(), 1);
      if (const auto next = share + 1; next != shares.end()) {
        add_sums(next->carrier, covariates_[next->carrier].data(), -1);
      } else {
        add_covariates(rest.data(), -1);
      }
      by_input_.end_row();
    }
    ++inputs_.events;
  }

  SparseRows minus_loadings() const {
    SparseRows by_sum;
    for (std::size_t a = 0; a < covariates(); ++a) {
      for (std::size_t j = 0; j < scores_.size(); ++j) by_sum.add(j, -scores_.loadings(j)[a + 1]);
      by_sum.end_row();
    }
    std::map<std::size_t, double> totals;
    for (const auto& [stratum, members] : projected_) {
      totals.clear();
      for (const std::size_t i : members) {
        for (const Term& term : carriers_[i]) totals[term.index] += term.value * variance(i);
      }
      for (const auto& [j, total] : totals)
        by_sum.add(j, -total / onsets_.stratum_variance[stratum]);
      by_sum.end_row();
    }
    return by_sum.transposed(scores_.size());
  }

  const CarrierScores& scores_;
  NullModel null_;
  const CensoredTrait& law_;
  const Onsets& onsets_;
  SparseRows carriers_;
  RelativesShare relatives_;
  CoxInputs inputs_;
  SquareMatrix others_;
  double rest_variance_;  // of the non-carriers in all the large and middling strata
  std::vector<std::uint32_t> uniform_of_;
  SparseRows by_input_;
  std::map<std::int32_t, Members> large_;  // each stratum's carriers
  std::map<std::int32_t, Members> middling_;
  std::vector<std::pair<std::int32_t, Members>> projected_;
  std::map<std::size_t, std::vector<Share>> at_risk_;  // at each event of the small strata
  std::map<std::size_t, Values> covariates_;           // of the carriers in those
};

}  // namespace

CoxPlan plan_cox_bootstrap(const CarrierScores& scores, const ThreadTeam& team) {
  return CoxPlanner(scores).plan(team);
}

}  // namespace rarescore
