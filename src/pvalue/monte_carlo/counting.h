#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "numerics/thread_team.h"
#include "pvalue/estimate.h"
#include "pvalue/observed_statistic.h"
#include "samplers/sampler.h"

namespace rarescore {

// When counting stops.
struct CountingRule {
  double draws;          // the most, or with no wanted error exactly this many
  bool step_up = false;  // go from 1,000 draws tenfold while p < 5 / draws, as Pan et al. (2014) do
  std::optional<double> relative_error = {};  // stop once the p-value is known this well
  bool may_give_up = false;  // stop too once it is plain that `draws` will not do for that
  // Stop as soon as that error is reached, in small rounds. Otherwise the draws double until the
  // tail has a count that ensures it.
  bool is_thrifty = false;
};

// The result of counting for one statistic.
struct Counted {
  Estimate estimate;
  bool precise;  // false if the draws ran out before the wanted error was reached
};

// p = (1 + draws at least as extreme) / (1 + draws), for several statistics on shared draws. Each
// gets the result that it would have had alone, on any number of threads.
std::vector<Counted> count_draws(const Sampler& sampler,
                                 const std::vector<ObservedStatistic>& tests,
                                 const CountingRule& rule, std::uint64_t key, ThreadTeam& team);

}  // namespace rarescore
