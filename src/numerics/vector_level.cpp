#include "numerics/vector_level.h"

#include <algorithm>
#include <atomic>

namespace rarescore {
namespace {

std::atomic<VectorLevel>& chosen_level() {
  static std::atomic<VectorLevel> level{best_vector_level()};
  return level;
}

}  // namespace

VectorLevel best_vector_level() {
#ifdef RARESCORE_X86_VECTORS
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
    return VectorLevel::kAvx512;
  }
  if (__builtin_cpu_supports("avx2")) return VectorLevel::kAvx2;
#endif
  return VectorLevel::kPortable;
}

VectorLevel vector_level() { return chosen_level().load(std::memory_order_relaxed); }

void set_vector_level(VectorLevel level) { chosen_level() = std::min(level, best_vector_level()); }

}  // namespace rarescore
