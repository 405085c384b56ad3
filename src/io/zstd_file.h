#pragma once

#include <string>

namespace rarescore {

// Writes the content of a Zstandard file to `target`.
void decompress_zstd(const std::string& path, const std::string& target);

}  // namespace rarescore
