#include "model/carrier_table.h"

#include <algorithm>

#include "numerics/dot.h"

namespace rarescore {

CarrierTable::CarrierTable(const std::vector<std::uint32_t>& samples, const NullModel& null)
    : stride((null.covariates + 7) / 8 * 8),
      basis(samples.size() * stride),
      residual(samples.size()),
      variance(samples.size()),
      square(samples.size()) {
  constexpr std::size_t kAhead = 16;
  const TraitLaw& law = *null.law;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const std::uint32_t later = samples[std::min(i + kAhead, samples.size() - 1)];
    for (std::size_t a = 0; a < null.covariates; a += 8)
      __builtin_prefetch(null.covariates_of(later) + a);
    __builtin_prefetch(null.covariates_of(later + 1) - 1);
    __builtin_prefetch(law.trait + later);
    __builtin_prefetch(law.mean + later);
    __builtin_prefetch(law.variance + later);

    const double* const z = null.covariates_of(samples[i]);
    std::copy_n(z, null.covariates, &basis[i * stride]);
    residual[i] = law.residual(samples[i]);
    variance[i] = law.variance[samples[i]];
    square[i] = dot(z, z, null.covariates);
    total_variance += variance[i];
  }
}

}  // namespace rarescore
