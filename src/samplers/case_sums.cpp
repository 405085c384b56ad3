#include "samplers/case_sums.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "numerics/pack.h"

namespace rarescore {
namespace {

constexpr std::array<std::size_t, 7> kLengths{1, 2, 3, 4, 6, 8, 16};

// What a carrier who is not listed costs, in entries of a list.
constexpr double kUnlistedCost = 30;

// Codes and counts have 16 bits, so that a tile's counts stay in the nearest cache.
bool fits_codes(std::size_t columns, const CasePlaces& places) {
  return columns < 0xffff && 2 * places.picks() < 0x8000;
}

// The entries that a carrier needs: more than any list has, unless the dosages are whole numbers.
std::size_t entries_of(SparseRows::Row row) {
  std::size_t entries = 0;
  for (const Term& term : row) {
    if (term.value != 1 && term.value != 2) return kLengths.back() + 1;
    entries += static_cast<std::size_t>(term.value);
  }
  return entries;
}

std::size_t cheapest_length(const SparseRows& rows, std::size_t places) {
  std::array<double, kLengths.size()> costs{};
  for (std::size_t k = 0; k < costs.size(); ++k)
    costs[k] = static_cast<double>(kLengths[k] * places);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::size_t entries = entries_of(rows[i]);
    for (std::size_t k = 0; k < costs.size() && kLengths[k] < entries; ++k)
      costs[k] += kUnlistedCost;
  }
  return kLengths[std::min_element(costs.begin(), costs.end()) - costs.begin()];
}

}  // namespace

CaseSums::CaseSums(const CarrierScores& scores, const CasePlaces& places,
                   const std::vector<std::uint32_t>& carriers)
    : rows_(scores.columns().transposed(carriers.size())),
      carrier_at_(places.size()),
      length_(cheapest_length(rows_, places.size())),
      lists_(places.size() * length_,
             fits_codes(scores.size(), places) ? scores.size() : kUnlisted) {
  // Where controls are picked, everyone starts as a case.
  std::vector<bool> starts_as_case;
  for (const CaseUrn& urn : places.urns()) {
    starts_as_case.resize(urn.first() + urn.size(), urn.picks_controls());
    signs_.resize(signs_.size() + urn.picks(), urn.picks_controls() ? -1 : 1);
  }
  for (std::size_t j = 0; j < scores.size(); ++j) {
    long double offset = 0;
    for (const Term& term : scores.columns()[j]) {
      const double mean = scores.law().mean[scores.set().samples[term.index]];
      offset += term.value * (static_cast<double>(starts_as_case[carriers[term.index]]) - mean);
    }
    offsets_.push_back(static_cast<double>(offset));
  }
  std::fill(carrier_at_.begin(), carrier_at_.end(), rows_.size());
  rows_.end_row();  // that of every non-carrier
  for (std::size_t i = 0; i < carriers.size(); ++i) {
    carrier_at_[carriers[i]] = i;
    list(carriers[i], rows_[i]);
  }
}

void CaseSums::list(std::size_t place, SparseRows::Row row) {
  Code* code = &lists_[place * length_];
  if (*code == kUnlisted || entries_of(row) > length_) {
    *code = kUnlisted;
    return;
  }
  for (const Term& term : row) code = std::fill_n(code, static_cast<int>(term.value), term.index);
}

template <std::size_t Length>
void CaseSums::add(const std::uint32_t* picks, Tile* out) const {
  const std::size_t stride = signs_.size();
  const Code* const lists = lists_.data();
  // The padding of the lists falls on a spare column.
  std::vector<std::array<Count, kTileLanes>> counts(offsets_.size() + 1);
  std::vector<std::pair<std::size_t, std::size_t>> unlisted;
  for (std::size_t k = 0; k < stride; ++k) {
    const Count sign = signs_[k];
    // The lists are fetched first, so that the waits for them overlap.
    std::array<std::array<Code, Length>, kTileLanes> fetched;
    for (std::size_t lane = 0; lane < kTileLanes; ++lane)
      std::memcpy(&fetched[lane], lists + picks[lane * stride + k] * Length, sizeof fetched[lane]);
    auto* const columns = counts.data();
    for (std::size_t lane = 0; lane < kTileLanes; ++lane) {
      if (fetched[lane][0] == kUnlisted) {
        unlisted.emplace_back(lane, k);
        continue;
      }
      RARESCORE_UNROLL
      for (std::size_t e = 0; e < Length; ++e) {
        Count& count = columns[fetched[lane][e]][lane];
        count = static_cast<Count>(count + sign);
      }
    }
  }
  vectorised([&](auto /*level*/) RARESCORE_KERNEL {
    for (std::size_t j = 0; j < offsets_.size(); ++j) {
      const double offset = offsets_[j];
      const Count* const from = counts[j].data();
      double* const to = out[j].lane.data();
      for (std::size_t lane = 0; lane < kTileLanes; ++lane) to[lane] = offset + from[lane];
    }
  });
  for (const auto& [lane, k] : unlisted) {
    for (const Term& term : rows_[carrier_at_[picks[lane * stride + k]]])
      out[term.index].lane[lane] += signs_[k] * term.value;
  }
}

void CaseSums::sum(const std::uint32_t* picks, std::vector<Tile>& out) const {
  out.resize(offsets_.size());
  switch (length_) {
    case 1:
      return add<1>(picks, out.data());
    case 2:
      return add<2>(picks, out.data());
    case 3:
      return add<3>(picks, out.data());
    case 4:
      return add<4>(picks, out.data());
    case 6:
      return add<6>(picks, out.data());
    case 8:
      return add<8>(picks, out.data());
    default:
      return add<kLengths.back()>(picks, out.data());
  }
}

}  // namespace rarescore
