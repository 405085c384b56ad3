#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/null_model.h"
#include "model/sparse_set.h"
#include "model/strata.h"
#include "samplers/case_urn.h"

namespace rarescore {

// The samples laid out stratum after stratum, with an urn for each stratum. A draw is a list of
// places: those of the cases, or of the controls in a stratum where they are fewer.
class CasePlaces {
 public:
  // Without `strata` the whole sample is one. `means` holds each sample's chance of being a case.
  CasePlaces(const NullModel& null, const Strata* strata, const double* means);

  std::size_t size() const { return samples_.size(); }
  std::uint32_t sample_at(std::size_t place) const { return samples_[place]; }
  const std::vector<CaseUrn>& urns() const { return urns_; }

  // The length of a draw.
  std::size_t picks() const { return picks_; }

  // The places of these samples.
  std::vector<std::uint32_t> of(std::vector<std::uint32_t> samples) const;

 private:
  std::vector<std::uint32_t> samples_;
  std::vector<std::uint32_t> places_;
  std::vector<CaseUrn> urns_;
  std::size_t picks_ = 0;
};

// A sample to stand for each carrier. Samples that can swap places are in the order of the file, so
// the carriers take the first of their class, in the set's own order.
std::vector<std::uint32_t> stand_ins(const SparseSet& set, const NullModel& null);

}  // namespace rarescore
