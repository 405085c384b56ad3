#pragma once

#include <cstddef>
#include <cstdint>

namespace rarescore {

// What a file may claim, far above real use. ?rv_genotypes states these.
inline constexpr std::uint64_t kMostSamples = 50'000'000;
// Also of a line or a header.
inline constexpr std::uint64_t kMostRecordBytes = std::uint64_t{1} << 30;
inline constexpr std::size_t kMostBgenAlleles = 1024;

}  // namespace rarescore
