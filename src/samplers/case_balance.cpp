#include "samplers/case_balance.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "model/binary_trait.h"
#include "numerics/dot.h"

namespace rarescore {
namespace {

// A loss is how far a total, if it were left free, would move the logarithm of a p-value near
// exp(-kDepth). Projecting splits the scores' ties, so a somewhat larger loss is put up with first.
constexpr double kDepth = 23;
constexpr double kNegligibleLoss = 0.1;
constexpr double kLossWorthTies = 0.3;

// The least share of draws that the further totals may keep.
constexpr double kLeastKept = 0.03;

// How a score, far in its tail, pulls on the covariates' totals that are still free.
struct Pull {
  std::vector<double> shift;  // of each total
  double own;                 // the part of its square, for each total, that is not from pairs

  double loss(std::size_t free) const { return (dot(shift, shift) - own * free) / 2; }
};

// The excess of a Poisson count with this mean that has a chance of about exp(-kDepth).
double poisson_excess(double mean) {
  double excess = std::sqrt(2 * mean * kDepth) + kDepth;
  for (int step = 0; step < 5; ++step) {
    const double slope = std::log1p(excess / mean);
    excess -= ((mean + excess) * slope - excess - kDepth) / slope;
  }
  return excess;
}

// The pull of a score with these terms over the carriers, these loadings and this variance.
// `squares` holds the squared length of each carrier's covariates.
Pull pull_of(const CarrierScores& scores, SparseRows::Row terms, std::vector<double> loadings,
             double variance, const std::vector<double>& squares) {
  double first = 0;
  double second = 0;
  double own = 0;
  for (const Term& term : terms) {
    const double weighted = term.value * scores.law().variance[scores.set().samples[term.index]];
    first += std::abs(weighted);
    second += weighted * term.value;
    own += weighted * weighted * squares[term.index];
  }
  double tilt = 0;
  if (variance > 0 && terms.size() > 1) {
    const double unit = second / first;  // what one case adds to the score
    const double cases = scores.trait().cases.value();
    const double excess =
        std::min({poisson_excess(variance / unit / unit), static_cast<double>(terms.size()), cases,
                  scores.trait().samples - cases});
    tilt = excess * unit / variance;
  }
  for (double& loading : loadings) loading *= tilt;
  loadings[0] = 0;
  return {loadings, own * tilt * tilt / loadings.size()};
}

Pull pull_of_sum(const CarrierScores& scores, const std::vector<double>& weights,
                 const std::vector<double>& squares) {
  std::vector<Term> terms;
  for (const double burden : scores.burdens(weights))
    terms.push_back({static_cast<std::uint32_t>(terms.size()), burden});
  std::vector<double> loadings(scores.covariates());
  for (std::size_t j = 0; j < scores.size(); ++j) {
    for (std::size_t a = 0; a < loadings.size(); ++a)
      loadings[a] += weights[j] * scores.loadings(j)[a];
  }
  return pull_of(scores, {terms.data(), terms.data() + terms.size()}, loadings,
                 scores.variance_of_sum(weights), squares);
}

// The pulls of each column, of their sum, and of a sum that favours the rare ones.
std::vector<Pull> pulls_of(const CarrierScores& scores) {
  const std::size_t q = scores.covariates();
  std::vector<double> squares;
  for (const std::uint32_t sample : scores.set().samples) {
    const double* const z = scores.null().covariates_of(sample);
    squares.push_back(dot(z, z, q));
  }
  std::vector<Pull> pulls;
  std::vector<double> rarity;
  for (std::size_t j = 0; j < scores.size(); ++j) {
    pulls.push_back(pull_of(scores, scores.columns()[j],
                            {scores.loadings(j), scores.loadings(j) + q}, scores.variance(j),
                            squares));
    rarity.push_back(1 / std::sqrt(1.0 + scores.columns()[j].size()));
  }
  pulls.push_back(pull_of_sum(scores, std::vector<double>(scores.size(), 1), squares));
  pulls.push_back(pull_of_sum(scores, rarity, squares));
  return pulls;
}

// The pulls, as the totals are fixed one after another.
class FreeTotals {
 public:
  explicit FreeTotals(const CarrierScores& scores)
      : pulls_(pulls_of(scores)), free_(scores.covariates() - 1) {}

  const Pull& strongest() const {
    return *std::max_element(pulls_.begin(), pulls_.end(), [&](const Pull& a, const Pull& b) {
      return a.loss(free_) < b.loss(free_);
    });
  }

  double loss() const { return free_ == 0 ? 0 : strongest().loss(free_); }

  // The strata's directions are at right angles, and together hold the intercept's.
  void fix(const Strata& strata, const NullModel& null) {
    for (std::size_t s = 0; s < strata.size(); ++s) {
      if (strata.cases(s) > 0 && strata.variance(s) > 1e-4) remove(strata.loadings(null)[s]);
    }
    free_ -= std::min(free_, strata.size() - 1);
  }

  // Returns the direction, with a length of 1.
  std::vector<double> fix_strongest() {
    std::vector<double> direction = strongest().shift;
    const double length = std::sqrt(dot(direction, direction));
    for (double& value : direction) value /= length;
    remove(direction);
    --free_;
    return direction;
  }

 private:
  void remove(const std::vector<double>& direction) {
    const double square = dot(direction, direction);
    for (Pull& pull : pulls_) {
      const double along = dot(pull.shift, direction) / square;
      for (std::size_t a = 0; a < direction.size(); ++a) pull.shift[a] -= along * direction[a];
    }
  }

  std::vector<Pull> pulls_;
  std::size_t free_;
};

// Holding a total so that the share s of its loss is left keeps the share sqrt(s) of the draws.
// Returns the least loss that all can be brought down to.
double affordable_loss(const std::vector<double>& losses) {
  for (double left = kNegligibleLoss;; left *= 1.1) {
    double kept = 1;
    for (const double loss : losses) kept *= std::sqrt(std::min(left / loss, 1.0));
    if (kept >= kLeastKept) return left;
  }
}

}  // namespace

CaseBalance case_balance(const CarrierScores& scores) {
  CaseBalance balance;
  if (scores.covariates() == 1) return balance;
  const FreeTotals all(scores);
  FreeTotals free = all;
  for (const Strata& strata : BinaryTrait::of(scores.null()).strata()) {
    FreeTotals rest = all;
    rest.fix(strata, scores.null());
    if (balance.strata != nullptr && rest.loss() >= free.loss()) continue;
    balance.strata = &strata;
    free = std::move(rest);
  }
  std::vector<double> losses;
  while (free.loss() > kNegligibleLoss) {
    losses.push_back(free.loss());
    balance.combinations.push_back({free.fix_strongest(), 0});
  }
  const double left = affordable_loss(losses);
  for (std::size_t k = 0; k < losses.size(); ++k)
    balance.combinations[k].sharpness = std::max(losses[k] / left - 1, 0.0) / 2;
  balance.projects = left > kLossWorthTies;
  return balance;
}

}  // namespace rarescore
