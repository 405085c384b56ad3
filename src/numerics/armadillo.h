#pragma once

// Armadillo as worker threads can use it: without R, and without printing.

#include <ostream>

namespace rarescore {
inline std::ostream& nowhere() {
  static std::ostream stream(nullptr);
  return stream;
}
}  // namespace rarescore

#define ARMA_WARN_LEVEL 0
#define ARMA_DONT_USE_WRAPPER
#define ARMA_DONT_USE_OPENMP
#define ARMA_DONT_PRINT_EXCEPTIONS
#define ARMA_COUT_STREAM rarescore::nowhere()
#define ARMA_CERR_STREAM rarescore::nowhere()

#include <armadillo>
