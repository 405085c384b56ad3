#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace rarescore {

inline bool starts_with(std::string_view text, std::string_view prefix) {
  return text.substr(0, prefix.size()) == prefix;
}

// Splits at each `separator`, into at most `most` fields: the last one holds the rest.
void split(std::string_view text, char separator, std::vector<std::string_view>& fields,
           std::size_t most = std::string_view::npos);

}  // namespace rarescore
