#include "io/site.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <utility>

#include "io/text.h"

namespace rarescore {
namespace {

std::string upper_case(std::string_view text) {
  std::string upper(text);
  for (char& c : upper) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  return upper;
}

std::string_view without_prefix(std::string_view chrom) {
  if (chrom.size() > 3 && upper_case(chrom.substr(0, 3)) == "CHR") chrom.remove_prefix(3);
  // UK Biobank writes 01 to 09.
  if (chrom.size() == 2 && chrom[0] == '0' && chrom[1] >= '1' && chrom[1] <= '9')
    chrom.remove_prefix(1);
  return chrom;
}

std::vector<Interval> merged(std::vector<Interval> intervals) {
  std::sort(intervals.begin(), intervals.end(),
            [](const Interval& a, const Interval& b) { return a.start < b.start; });
  std::vector<Interval> disjoint;
  for (const Interval& interval : intervals) {
    if (!disjoint.empty() && interval.start <= disjoint.back().end) {
      disjoint.back().end = std::max(disjoint.back().end, interval.end);
    } else {
      disjoint.push_back(interval);
    }
  }
  return disjoint;
}

}  // namespace

void SiteList::add(const Site& site) {
  positions_.push_back(site.pos);
  for (const std::string* field : {&site.chrom, &site.id, &site.ref, &site.alt, &site.filter}) {
    // A damaged file may hold a zero byte, which ends its field.
    text_.append(*field, 0, field->find('\0'));
    text_.push_back('\0');
  }
}

std::string canonical_chrom(std::string_view chrom, bool human) {
  chrom = without_prefix(chrom);
  const std::string upper = upper_case(chrom);
  const std::string_view name = upper;
  // PLINK files the pseudo-autosomal regions apart, but with the coordinates of X.
  if (name == "X" || name == "XY" || name == "PAR1" || name == "PAR2") return "X";
  if (human && (name == "23" || name == "25")) return "X";
  if (name == "Y" || (human && name == "24")) return "Y";
  if (name == "M" || name == "MT" || (human && name == "26")) return "MT";
  return std::string(chrom);
}

bool XMap::is_haploid(std::string_view chrom, int pos) const {
  chrom = without_prefix(chrom);
  if (chrom != "X" && chrom != "x" && !(human && chrom == "23")) return false;
  return std::none_of(pseudo_autosomal.begin(), pseudo_autosomal.end(),
                      [pos](const Interval& each) { return each.start <= pos && pos <= each.end; });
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

Selection::Selection(Regions regions, std::vector<std::size_t> ids)
    : everything_(false), intervals_(std::move(regions)), ids_(std::move(ids)) {
  std::sort(ids_.begin(), ids_.end());
  for (auto& [chrom, intervals] : intervals_) intervals = merged(std::move(intervals));
}

// A VCF may give a record several IDs.
bool Selection::names(std::string_view id) const {
  if (ids_.empty()) return false;
  const auto is_listed = [&](std::string_view name) {
    return std::binary_search(ids_.begin(), ids_.end(), key_of(name));
  };
  if (is_listed(id)) return true;
  if (id.find(';') == std::string_view::npos) return false;
  std::vector<std::string_view> parts;
  split(id, ';', parts);
  return std::any_of(parts.begin(), parts.end(), is_listed);
}

bool Selection::wants(std::string_view chrom, int pos, std::string_view id) const {
  if (everything_ || names(id)) return true;
  const std::vector<Interval>& candidates = intervals(chrom);
  const auto found = std::partition_point(candidates.begin(), candidates.end(),
                                          [pos](const Interval& each) { return each.end < pos; });
  return found != candidates.end() && found->start <= pos;
}

const std::vector<Interval>& Selection::intervals(std::string_view chrom) const {
  static const std::vector<Interval> kNone;
  const auto found = intervals_.find(canonical_chrom(chrom, true));
  return found == intervals_.end() ? kNone : found->second;
}

}  // namespace rarescore
