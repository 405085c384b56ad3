#include "io/site_name.h"

#include <algorithm>

#include "io/site.h"

namespace rarescore {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

bool is_bases(std::string_view allele) {
  return allele.find_first_not_of("ACGTNacgtn*") == kNowhere;
}

// Reads `name` as if its chromosome ended at `mark`.
std::optional<SiteName> parse_from(std::string_view name, std::size_t mark) {
  std::string_view rest = name.substr(mark + 1);
  const std::size_t digits = std::min(rest.find_first_not_of("0123456789"), rest.size());
  const std::optional<int> pos = parse_position(rest.substr(0, digits));
  if (mark == 0 || !pos) return std::nullopt;
  SiteName site{name.substr(0, mark), *pos, {}, {}};
  const bool has_colon = name[mark] == ':';
  rest.remove_prefix(digits);
  if (rest.empty()) return has_colon ? std::optional(site) : std::nullopt;

  const char before_ref = rest.front();
  const bool is_separated = std::string_view(":_-").find(before_ref) != kNowhere;
  if (is_separated) rest.remove_prefix(1);
  const std::size_t between = rest.find_first_of(before_ref == '-' ? "-:_/>" : ":_/>");
  if (between == kNowhere) return std::nullopt;
  site.ref = rest.substr(0, between);
  rest.remove_prefix(between + 1);
  // Symbolic alleles and break ends hold separators of their own.
  const std::size_t label = rest.find_first_of(":_");
  site.alt = rest.find_first_of("<[]") < label ? rest : rest.substr(0, label);
  if (site.ref.empty() || site.alt.empty()) return std::nullopt;
  // Without a colon, an ID such as "probe_12_left_2" would pass for a site.
  if (!(has_colon && is_separated) && !(is_bases(site.ref) && is_bases(site.alt))) {
    return std::nullopt;
  }
  return site;
}

}  // namespace

std::optional<SiteName> parse_site_name(std::string_view name) {
  if (const std::size_t colon = name.find(':'); colon != kNowhere) {
    if (const auto site = parse_from(name, colon)) return site;
  }
  // The names of contigs may hold these marks too.
  for (std::size_t mark = name.find_first_of("_-"); mark != kNowhere;
       mark = name.find_first_of("_-", mark + 1)) {
    if (const auto site = parse_from(name, mark)) return site;
  }
  return std::nullopt;
}

}  // namespace rarescore
