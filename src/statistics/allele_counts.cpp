#include "statistics/allele_counts.h"

#include "numerics/tile_kernel.h"
#include "numerics/vector_math.h"

namespace rarescore {

AlleleCounts::AlleleCounts(const Scores& scores)
    : case_alleles_(2 * scores.null().cases),
      control_alleles_(2.0 * scores.null().samples - case_alleles_) {
  for (std::size_t j = 0; j < scores.size(); ++j) {
    totals_.push_back(scores.total(j));
    expected_.push_back(scores.expected(j));
  }
}

// A bootstrap draw can have more controls than the study, so the count is capped.
void AlleleCounts::control_weights(const ScoreTiles& scores, Tile* weights) const {
  for_lanes([&](auto at) RARESCORE_KERNEL {
    for (std::size_t j = 0; j < totals_.size(); ++j) {
      const auto in_controls = at.filled(totals_[j] - expected_[j]) - at(scores.raw[j]);
      const auto p = (at_most(in_controls, control_alleles_) + 1.0) * (1 / (control_alleles_ + 2));
      at.store(weights[j], at.filled(1) / (p - p * p).sqrt());
    }
  });
}

}  // namespace rarescore
