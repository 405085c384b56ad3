#pragma once

// Windows is left out because GCC cannot align its stack for vectors wider than 16 bytes.
#if defined(__x86_64__) && !defined(_WIN32)
#define RARESCORE_X86_VECTORS
#endif

namespace rarescore {

enum class VectorLevel { kPortable, kAvx2, kAvx512 };

// The widest instructions that this processor has.
VectorLevel best_vector_level();

// The level that kernels run at: the best, unless a test has asked for a lower one.
VectorLevel vector_level();
void set_vector_level(VectorLevel level);

}  // namespace rarescore
