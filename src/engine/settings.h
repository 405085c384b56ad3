#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "model/sparse_set.h"

namespace rarescore {

enum class Method : std::uint8_t {
  kAuto,
  kAsymptotic,
  kExact,
  kCarrier,
  kConditional,
  kPermutation,
  kBootstrap,
  kPerturbation,
  kMoment,
  kQuantile,
  kHybrid,
};

const char* name_of(Method method);
Method method_named(const std::string& name);

// What holds for every set of a run. The R side has checked that the tests, the method and the
// trait go together.
struct Settings {
  Method method = Method::kAuto;
  std::optional<double> resamples;  // none: adapt
  std::uint64_t seed = 0;
  double relative_error = 0;
  double max_resamples = 0;
  double smallest_p = 0;
  bool components = false;
  bool step_up = false;
  Coding coding = Coding::kAdditive;
  bool refit = false;
  bool permute_residuals = false;
  std::size_t max_matrix_variants = 0;
};

}  // namespace rarescore
