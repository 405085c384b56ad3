#include "samplers/case_places.h"

#include <utility>

namespace rarescore {

CasePlaces::CasePlaces(const NullModel& null, const Strata* strata, const double* means)
    : places_(null.samples) {
  std::vector<std::vector<std::uint32_t>> members(strata == nullptr ? 1 : strata->size());
  for (std::size_t sample = 0; sample < null.samples; ++sample)
    members[strata == nullptr ? 0 : strata->of(sample)].push_back(sample);
  for (const std::vector<std::uint32_t>& stratum : members) {
    const std::size_t first = samples_.size();
    std::vector<double> chances;
    chances.reserve(stratum.size());
    std::size_t cases = 0;
    for (const std::uint32_t sample : stratum) {
      places_[sample] = samples_.size();
      samples_.push_back(sample);
      chances.push_back(means[sample]);
      cases += static_cast<std::size_t>(null.law->trait[sample]);
    }
    picks_ += urns_.emplace_back(first, std::move(chances), cases).picks();
  }
}

std::vector<std::uint32_t> CasePlaces::of(std::vector<std::uint32_t> samples) const {
  for (std::uint32_t& sample : samples) sample = places_[sample];
  return samples;
}

std::vector<std::uint32_t> stand_ins(const SparseSet& set, const NullModel& null) {
  const std::int32_t* const classes = null.exchange_class;
  std::vector<std::uint32_t> next(classes[null.samples - 1] - classes[0] + 1);
  for (std::size_t sample = null.samples; sample-- > 0;)
    next[classes[sample] - classes[0]] = sample;
  std::vector<std::uint32_t> samples = set.samples;
  for (std::uint32_t& sample : samples) sample = next[classes[sample] - classes[0]]++;
  return samples;
}

}  // namespace rarescore
