#pragma once

#include <complex>
#include <cstddef>
#include <cstdint>
#include <map>
#include <mutex>
#include <vector>

#include "model/null_model.h"

namespace rarescore {

// The law of the number of cases outside a set's carriers: a Poisson-binomial, to about nine digits
// at any depth. It inverts the whole sample's characteristic function, computed once, with the
// carriers' factors divided out. Tilting the odds brings each part of the tail to the centre in
// turn.
class CaseCounts {
 public:
  explicit CaseCounts(const NullModel& null) : null_(null) {}

  struct Remainder {
    // chance[d]: how likely the others are to hold all but d of the cases, scaled to a maximum
    // of 1.
    std::vector<double> chance;
    // Roughly the mean of chance[d] when the carriers' labels are drawn independently.
    double typical;
  };

  // Leaves at 0 the values of d that the carriers reach with probability below exp(-depth).
  Remainder remainder(const std::vector<std::uint32_t>& carriers, double depth = 1e4) const;

 private:
  // The number of cases among some samples, with their odds multiplied by exp(tilt).
  struct Tilted {
    double tilt = 0;
    double mean = 0;
    double variance = 0;
    double log_normaliser = 0;
    std::size_t period = 0;
    // The characteristic function's logarithm at 2 pi j / period, for j = 1, 2, ...
    std::vector<std::complex<double>> log_transform;
  };

  static Tilted tilt_samples(const std::vector<double>& means, double tilt);
  static void transform(Tilted& law, const std::vector<double>& means, std::size_t period,
                        std::size_t nodes);
  static Tilted law_of(const std::vector<double>& means, double tilt);
  // Of `size` counts, downwards from `most`.
  static std::vector<double> probabilities(const Tilted& law, double most, std::size_t size);

  const Tilted& everyone(int rung) const;
  Tilted others(int rung, const std::vector<std::uint32_t>& carriers) const;

  const NullModel& null_;
  mutable std::mutex mutex_;
  mutable std::map<int, Tilted> ladder_;  // rung 0 has no tilt
};

}  // namespace rarescore
