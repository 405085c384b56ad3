#pragma once

#include <cstddef>

namespace rarescore {

// Whether draws take their shortcuts. A smaller study's are cheap without them. Its seeded p-values
// then stay as they are, and with them the papers' tables, which take hours to compute.
inline bool is_large_study(std::size_t samples) { return samples >= 5000; }

}  // namespace rarescore
