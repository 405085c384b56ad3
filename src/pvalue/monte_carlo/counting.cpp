#include "pvalue/monte_carlo/counting.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "numerics/hash.h"
#include "pvalue/monte_carlo/tail_tally.h"

namespace rarescore {
namespace {

constexpr std::size_t kMostRoundBlocks = 8192;  // bounds what a round can leave undecided
constexpr std::size_t kMostRoundParts = 64;

PValue counted_p(const Tail& tail, double total) {
  PValue p;
  p.log_p = std::log(tail.at_least / total);
  p.mid_ratio = tail.mid_ratio();
  p.relative_error = std::sqrt((1 - tail.at_least / total) / tail.at_least);
  p.draws = total - 1;
  // The observed value counts itself, so a count of 1 says that no draw reached it.
  p.is_bound = tail.at_least < 1.5;
  return p;
}

// The relative error of a minimum-p test. Most of it is that of the smallest component p-value,
// which rests on fewer draws. It is carried through p = 1 - (1 - smallest)^K, with the K that fits.
double minimum_p_error(const PValue& test, const PValue& smallest) {
  const double p = std::exp(test.log_p);
  const double least = std::exp(smallest.log_p);
  if (p >= 1) return 0;
  const double slope = std::log1p(-p) / std::log1p(-least) * (1 - p) / (1 - least);
  return std::max(test.relative_error, slope * smallest.relative_error * least / p);
}

// One statistic's count, with the observed value ranked among the draws.
class Counter {
 public:
  Counter(const ObservedStatistic& observed, const CountingRule& rule)
      : tally_(observed),
        most_draws_(rule.draws),
        may_give_up_(rule.may_give_up),
        is_thrifty_(rule.is_thrifty),
        wanted_error_(rule.relative_error) {
    tally_.add_values(observed.tiles(), 1);
  }

  TailTally& tally() { return tally_; }
  const std::optional<Counted>& result() const { return result_; }

  // Decides, after a round of draws, whether this statistic is finished. The wanted error is
  // reached when the count passes a nearly fixed number, which keeps the p-value valid (Besag and
  // Clifford 1991).
  void end_round(bool last, bool at_step, ThreadTeam& team) {
    const double smallest = smallest_tail(tally_.components());
    if (at_step) {
      const Tail tail = tally_.test(team);
      if (tail.at_least / tally_.total() >= 5 / (tally_.total() - 1)) {
        result_ = Counted{estimate(tail), true};
        return;
      }
    }
    last = last || is_hopeless(smallest, team);
    if (last || may_be_precise(smallest)) {
      const Tail tail = tally_.test(team);
      Estimate found = estimate(tail);
      const bool precise = !wanted_error_ || is_precise(tail, found.test);
      if (precise || last) {
        result_ = Counted{std::move(found), precise};
        return;
      }
    }
    std::optional<MinimumP>& minimum = tally_.minimum();
    // The brackets of a minimum-p test are narrowed, but seldom: that gains little from threads,
    // and near the end it costs more than it saves.
    if (!minimum || 2 * tally_.total() > most_draws_) return;
    if (tally_.total() > 3 * narrowed_at_ || minimum->kept() > 4 * kept_ + 65536) {
      // Two tails' counts differ with a standard deviation of at most sqrt(2 count).
      const double margin = 6.5 * std::sqrt(smallest * (1 - smallest / tally_.total())) + 20;
      minimum->narrow(smallest - margin, smallest + margin, team);
      narrowed_at_ = tally_.total();
      kept_ = minimum->kept();
    }
  }

 private:
  // The count that a small tail must reach. A minimum-p test is known about as well as its smallest
  // component (see minimum_p_error()), so a thrifty count goes by that, and any other asks for
  // more.
  double wanted_count() const {
    const double factor = is_thrifty_ ? 1 : std::sqrt(tally_.components().size());
    return factor / std::pow(wanted_error_.value_or(kInfinity), 2);
  }

  // A cheap check, before the test's own tail is found.
  bool may_be_precise(double smallest) const {
    if (!wanted_error_) return false;
    const auto size = static_cast<double>(tally_.components().size());
    if (!is_thrifty_) return smallest * size >= wanted_count();
    return smallest >= wanted_count() * std::pow(1 - smallest / tally_.total(), size);
  }

  bool is_precise(const Tail& tail, const PValue& p) const {
    return is_thrifty_ ? p.relative_error <= wanted_error_
                       : tail.at_least >= std::min(wanted_count(), tally_.total());
  }

  // Whether even the most draws allowed would not give the wanted error. The smallest component's
  // tail is tried first: it is cheaper to find, and no larger than the test's.
  bool is_hopeless(double smallest, ThreadTeam& team) const {
    const auto falls_short = [&](double count) {
      return (count + 3 * std::sqrt(count) + 3) * most_draws_ < wanted_count() * tally_.total();
    };
    return may_give_up_ && falls_short(smallest) &&
           (is_thrifty_ || falls_short(tally_.test(team).at_least));
  }

  Estimate estimate(const Tail& tail) const {
    Estimate result{counted_p(tail, tally_.total()), {}};
    for (const Tail& component : tally_.components()) {
      result.components.push_back(counted_p(component, tally_.total()));
    }
    if (result.components.size() > 1) {
      result.test.relative_error = minimum_p_error(result.test, result.components[result.best()]);
    }
    return result;
  }

  TailTally tally_;
  double most_draws_;
  bool may_give_up_;
  bool is_thrifty_;
  std::optional<double> wanted_error_;
  std::optional<Counted> result_;
  double narrowed_at_ = 0;
  std::size_t kept_ = 0;
};

// Makes draws in rounds, on all threads, and adds each to several statistics' tallies.
class SharedDraws {
 public:
  SharedDraws(const Sampler& sampler, std::uint64_t key, ThreadTeam& team)
      : sampler_(sampler), key_(key), team_(team), draws_(team.size()), scratch_(team.size()) {}

  // Each round adds a share of the draws so far, and at most `room` of them to each tally.
  void run_round(const std::vector<TailTally*>& tallies, std::size_t room, bool is_thrifty) {
    const std::size_t grown =
        is_thrifty ? blocks_done_ / 4 : std::max<std::size_t>(blocks_done_, 2);
    const std::size_t blocks = std::clamp<std::size_t>(
        room / kBlockLanes, 1, std::clamp<std::size_t>(grown, 1, kMostRoundBlocks));
    std::vector<std::vector<TailTally>> parts(
        std::clamp<std::size_t>(blocks / 4, 1, kMostRoundParts));
    team_.for_each(parts.size(), [&](std::size_t p) {
      std::vector<TailTally> part;
      part.reserve(tallies.size());
      for (const TailTally* tally : tallies) part.push_back(tally->part());
      for (std::size_t block = p; block < blocks; block += parts.size()) {
        add_block(blocks_done_ + block, room, part);
      }
      parts[p] = std::move(part);
    });
    for (std::vector<TailTally>& part : parts) {
      for (std::size_t i = 0; i < tallies.size(); ++i) tallies[i]->merge(std::move(part[i]));
    }
    blocks_done_ += blocks;
  }

 private:
  void add_block(std::size_t block, std::size_t room, std::vector<TailTally>& tallies) {
    team_.check();
    Draws& draws = draws_[ThreadTeam::member()];
    Scratch& scratch = scratch_[ThreadTeam::member()];
    RandomStream stream(combine(key_, block));
    const LaneBits lanes = sampler_.draw(stream, draws, scratch).first(room);
    sampler_.score(draws, scratch, [&](std::size_t tile, const ScoreTiles& scores) {
      if (lanes.word[tile] == 0) return;
      for (TailTally& tally : tallies) tally.add_scores(scores, lanes.word[tile]);
    });
  }

  const Sampler& sampler_;
  std::uint64_t key_;
  ThreadTeam& team_;
  std::vector<Draws> draws_;
  std::vector<Scratch> scratch_;
  std::size_t blocks_done_ = 0;
};

}  // namespace

std::vector<Counted> count_draws(const Sampler& sampler,
                                 const std::vector<ObservedStatistic>& tests,
                                 const CountingRule& rule, std::uint64_t key, ThreadTeam& team) {
  std::vector<Counter> counters;
  counters.reserve(tests.size());
  for (const ObservedStatistic& observed : tests) counters.emplace_back(observed, rule);

  SharedDraws shared(sampler, key, team);
  double step = rule.step_up ? std::min(1000.0, rule.draws) : rule.draws;
  for (;;) {
    std::vector<Counter*> open;
    std::vector<TailTally*> tallies;
    for (Counter& counter : counters) {
      if (counter.result()) continue;
      open.push_back(&counter);
      tallies.push_back(&counter.tally());
    }
    if (open.empty()) break;
    shared.run_round(tallies, static_cast<std::size_t>(step + 1 - tallies[0]->total()),
                     rule.is_thrifty);
    const double drawn = tallies[0]->total() - 1;
    for (Counter* counter : open)
      counter->end_round(drawn == rule.draws, rule.step_up && drawn == step, team);
    if (drawn == step) step = std::min(10 * step, rule.draws);
  }

  std::vector<Counted> results;
  results.reserve(counters.size());
  for (const Counter& counter : counters) results.push_back(*counter.result());
  return results;
}

}  // namespace rarescore
