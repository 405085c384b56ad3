#include "samplers/cases.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numerics/dot.h"
#include "samplers/moves.h"

namespace rarescore {
namespace {

// A block is given up after this many attempts to fill it.
constexpr int kMostAttempts = 1000;

// Some of a draw's picks in random order, so that the move is reversible: for each urn, their
// numbers in it.
std::vector<std::vector<std::uint32_t>> choose_slots(const CasePlaces& places, double step,
                                                     RandomStream& stream) {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> all;
  all.reserve(places.picks());
  for (std::size_t u = 0; u < places.urns().size(); ++u) {
    for (std::size_t k = 0; k < places.urns()[u].picks(); ++k) all.emplace_back(u, k);
  }
  std::vector<std::vector<std::uint32_t>> slots(places.urns().size());
  const std::size_t count = sites_for(step, all.size(), stream);
  for (std::size_t i = 0; i < count; ++i) {
    std::swap(all[i], all[i + stream.below(all.size() - i)]);
    slots[all[i].first].push_back(all[i].second);
  }
  return slots;
}

// Adds `sign` times the value of each lane's pick number `slot`.
void add_picks(const std::vector<double>& values, double sign, CaseUrn::Lanes picks,
               std::size_t slot, Block& sums) {
  for (std::size_t lane = 0; lane < kBlockLanes; ++lane)
    sums[lane] += sign * values[picks[lane][slot]];
}

}  // namespace

CaseSampler::CaseSampler(const CarrierScores& scores, std::shared_ptr<const CasePlaces> places,
                         CaseBalance balance, const ThreadTeam& team)
    : team_(team),
      places_(std::move(places)),
      balance_(std::move(balance)),
      sums_(scores, *places_, places_->of(stand_ins(scores.set(), scores.null()))) {
  const NullModel& null = scores.null();
  for (const CaseBalance::Combination& combination : balance_.combinations) {
    Total& total = totals_.emplace_back();
    total.of_place.reserve(places_->size());
    for (const CaseUrn& urn : places_->urns()) {
      for (std::size_t place = urn.first(); place < urn.first() + urn.size(); ++place) {
        const std::uint32_t sample = places_->sample_at(place);
        const double value =
            dot(combination.coefficients.data(), null.covariates_of(sample), null.covariates);
        total.of_place.push_back(urn.picks_controls() ? -value : value);
        const bool is_picked = (null.law->trait[sample] == 0) == urn.picks_controls();
        if (is_picked) total.observed += total.of_place.back();
      }
    }
  }
  for (std::size_t j = 0; balance_.projects && j < scores.size(); ++j) {
    for (std::size_t k = 0; k < totals_.size(); ++k) {
      minus_loadings_.add(k, -dot(balance_.combinations[k].coefficients.data(), scores.loadings(j),
                                  null.covariates));
    }
    minus_loadings_.end_row();
  }
}

void CaseSampler::attempt(RandomStream& stream, Draws& draws, Scratch& scratch) const {
  team_.check();
  const std::size_t width = places_->picks();
  draws.picks.resize(kBlockLanes * width);
  CaseUrn::Lanes picks{draws.picks.data(), width};
  for (const CaseUrn& urn : places_->urns()) {
    urn.draw(stream, picks, scratch);
    picks.first += urn.picks();
  }
  draws.normals.resize(totals_.size());
  for (std::size_t k = 0; k < totals_.size(); ++k) {
    const double* const values = totals_[k].of_place.data();
    for (std::size_t lane = 0; lane < kBlockLanes; ++lane) {
      const std::uint32_t* const own = draws.picks.data() + lane * width;
      double error = -totals_[k].observed;
      for (std::size_t slot = 0; slot < width; ++slot) error += values[own[slot]];
      draws.normals[k][lane] = error;
    }
  }
}

Block CaseSampler::misfits(const Draws& draws) const {
  Block sums = Block::filled(0);
  for (std::size_t k = 0; k < totals_.size(); ++k) {
    const Block& errors = draws.normals[k];
    for (std::size_t lane = 0; lane < kBlockLanes; ++lane)
      sums[lane] += balance_.combinations[k].sharpness * errors[lane] * errors[lane];
  }
  return sums;
}

// The draws that are kept fill the lanes from the first on, until half are full.
LaneBits CaseSampler::draw(RandomStream& stream, Draws& draws, Scratch& scratch) const {
  attempt(stream, draws, scratch);
  if (totals_.empty()) return LaneBits::all();
  const std::size_t width = places_->picks();
  Draws tried = draws;
  std::size_t full = 0;
  for (int attempts = 1;; ++attempts) {
    const Block misfit = misfits(tried);
    for (std::size_t lane = 0; lane < kBlockLanes && full < kBlockLanes; ++lane) {
      if (stream.uniform() >= std::exp(-misfit[lane])) continue;
      std::copy_n(tried.picks.data() + lane * width, width, draws.picks.data() + full * width);
      for (std::size_t k = 0; k < totals_.size(); ++k)
        draws.normals[k][full] = tried.normals[k][lane];
      ++full;
    }
    if (2 * full >= kBlockLanes || attempts == kMostAttempts) return LaneBits::all().first(full);
    attempt(stream, tried, scratch);
  }
}

void CaseSampler::score(const Draws& draws, Scratch& scratch, const ScoreSink& sink) const {
  for (std::size_t t = 0; t < kBlockTiles; ++t) {
    sums_.sum(draws.picks.data() + t * kTileLanes * places_->picks(), scratch.raw);
    if (!balance_.projects) {
      sink(t, ScoreTiles(scratch.raw.data()));
      continue;
    }
    scratch.scores = scratch.raw;
    scratch.inputs.resize(totals_.size());
    for (std::size_t k = 0; k < totals_.size(); ++k) scratch.inputs[k] = draws.normals[k].tile[t];
    minus_loadings_.add_product(scratch.inputs.data(), scratch.scores.data());
    sink(t, {scratch.scores.data(), scratch.raw.data()});
  }
}

Block CaseSampler::propose(std::size_t /*move*/, double step, RandomStream& stream, Draws& draws,
                           Scratch& scratch) const {
  const Block before = misfits(draws);
  Block ratios = Block::filled(1);
  const std::vector<std::vector<std::uint32_t>> slots = choose_slots(*places_, step, stream);
  CaseUrn::Lanes picks{draws.picks.data(), places_->picks()};
  for (std::size_t u = 0; u < slots.size(); ++u) {
    const auto add_slots = [&](double sign) {
      for (std::size_t k = 0; k < totals_.size(); ++k) {
        for (const std::uint32_t slot : slots[u])
          add_picks(totals_[k].of_place, sign, picks, slot, draws.normals[k]);
      }
    };
    add_slots(-1);
    places_->urns()[u].move(slots[u], stream, picks, scratch, ratios);
    add_slots(1);
    picks.first += places_->urns()[u].picks();
  }
  if (totals_.empty()) return ratios;
  const Block after = misfits(draws);
  for (std::size_t lane = 0; lane < kBlockLanes; ++lane)
    ratios[lane] *= std::exp(std::min(before[lane] - after[lane], 50.0));
  return ratios;
}

// As in BinaryTrait::remainder(), the cases that a stratum's carriers are expected to gain, its
// other samples are expected to lose.
std::shared_ptr<const CasePlaces> shifted_places(const CarrierScores& scores, const Strata* strata,
                                                 const double* fitted) {
  const NullModel& null = scores.null();
  const auto stratum = [&](std::size_t sample) {
    return strata == nullptr ? 0 : strata->of(sample);
  };
  std::vector<double> gained(strata == nullptr ? 1 : strata->size());
  std::vector<double> others(gained.size());
  for (std::size_t sample = 0; sample < null.samples; ++sample)
    others[stratum(sample)] += fitted[sample] * (1 - fitted[sample]);
  for (const std::uint32_t sample : scores.set().samples) {
    gained[stratum(sample)] += null.law->mean[sample] - fitted[sample];
    others[stratum(sample)] -= fitted[sample] * (1 - fitted[sample]);
  }
  std::vector<double> means(null.samples);
  for (std::size_t sample = 0; sample < null.samples; ++sample) {
    const std::size_t s = stratum(sample);
    const double odds = fitted[sample] * std::exp(-gained[s] / std::max(others[s], 1.0));
    means[sample] = odds / (1 - fitted[sample] + odds);
  }
  const std::vector<std::uint32_t> samples = stand_ins(scores.set(), null);
  for (std::size_t i = 0; i < samples.size(); ++i)
    means[samples[i]] = null.law->mean[scores.set().samples[i]];
  return std::make_shared<CasePlaces>(null, strata, means.data());
}

}  // namespace rarescore
