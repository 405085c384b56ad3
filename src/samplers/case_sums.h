#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/carrier_scores.h"
#include "numerics/lanes.h"
#include "numerics/sparse_rows.h"
#include "samplers/case_places.h"

namespace rarescore {

// A set's scores from the places of the cases. Each place lists the column of each allele that its
// sample carries. The lists are padded to one length, because a loop whose length varies costs more
// in mispredictions than in work.
class CaseSums {
 public:
  // `carriers` holds each carrier's place.
  CaseSums(const CarrierScores& scores, const CasePlaces& places,
           const std::vector<std::uint32_t>& carriers);

  // The scores of one tile of draws. `out` gets a Tile for each column.
  void sum(const std::uint32_t* picks, std::vector<Tile>& out) const;

 private:
  using Code = std::uint16_t;
  using Count = std::int16_t;
  static constexpr Code kUnlisted = 0xffff;  // the carrier has dosages, or too many alleles

  void list(std::size_t place, SparseRows::Row row);

  template <std::size_t Length>
  void add(const std::uint32_t* picks, Tile* out) const;

  SparseRows rows_;  // of each carrier
  std::vector<std::uint32_t> carrier_at_;
  std::size_t length_;
  std::vector<Code> lists_;
  std::vector<Count> signs_;     // of each pick: -1 for a control
  std::vector<double> offsets_;  // the scores before any pick is added
};

}  // namespace rarescore
