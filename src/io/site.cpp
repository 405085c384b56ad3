#include "io/site.h"

#include <charconv>
#include <cmath>
#include <cstdlib>
#include <limits>

namespace rarescore {

void SiteList::add(const Site& site) {
  positions_.push_back(site.pos);
  for (const std::string* field : {&site.chrom, &site.id, &site.ref, &site.alt, &site.filter}) {
    // A damaged file may hold a zero byte, which ends its field.
    text_.append(*field, 0, field->find('\0'));
    text_.push_back('\0');
  }
}

std::optional<int> parse_position(std::string_view text) {
  int position = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, position);
  if (error != std::errc() || position < 0) return std::nullopt;
  if (stop == end) return position;

  // R writes 100000 as 1e+05.
  const std::string copy(text);
  char* rest = nullptr;
  const double value = std::strtod(copy.c_str(), &rest);
  const bool fits = value >= 0 && value <= std::numeric_limits<int>::max();
  if (*rest != '\0' || !fits || value != std::floor(value)) return std::nullopt;
  return static_cast<int>(value);
}

}  // namespace rarescore
