#include "engine/batch.h"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <optional>

#include "numerics/team.h"

namespace rarescore {

std::vector<SetResult> test_batch(const Study& study, const std::vector<SetRequest>& sets,
                                  std::size_t threads,
                                  const std::function<void(std::size_t)>& poll) {
  // Large sets go first, so that none is left to run alone at the end.
  std::vector<std::size_t> order(sets.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return sets[a].variants.size() > sets[b].variants.size();
  });

  std::vector<SetResult> results(sets.size());
  std::atomic<std::size_t> finished{0};
  const auto work = [&](Team& team) {
    std::vector<std::optional<SetBuilder>> builders(team.size());
    team.for_each(sets.size(), [&](std::size_t turn) {
      std::optional<SetBuilder>& builder = builders[Team::member()];
      if (!builder) builder.emplace(study.null());
      const SetRequest& request = sets[order[turn]];
      const SparseSet set = builder->build(request.variants);
      results[order[turn]] = {set.called_carriers, test_set(study, set, request.tests, team)};
      ++finished;
    });
  };
  Team::run(threads, work, [&] { poll(finished); });
  return results;
}

}  // namespace rarescore
