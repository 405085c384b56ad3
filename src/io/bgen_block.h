#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "io/variant.h"

namespace rarescore {

inline std::uint64_t little_endian(const std::uint8_t* digits, std::size_t bytes) {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < bytes; ++i) value |= std::uint64_t{digits[i]} << (8 * i);
  return value;
}

// The dosages of one allele, from a variant's uncompressed probabilities. A dosage is twice the
// allele's expected share of the call. `path` names the file in errors.
void decode_bgen_block(const std::vector<std::uint8_t>& block, std::size_t allele,
                       const SampleSlots& slots, const std::string& path, CodedVariant& coded);

}  // namespace rarescore
