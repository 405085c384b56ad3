#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

namespace rarescore {

struct Site {
  std::string chrom;
  int pos;
  std::string id;
  std::string ref;
  std::string alt;
  std::string filter = ".";
};

// The wanted sites of one file, in its order.
struct Catalogue {
  std::vector<Site> sites;
  std::vector<std::uint64_t> places;  // where each site's genotypes are, in the format's own terms
  std::optional<Site> first;          // wanted or not: an example for the user when nothing matches

  void add(Site site, std::uint64_t place, bool is_wanted) {
    if (!first) first = site;
    if (!is_wanted) return;
    sites.push_back(std::move(site));
    places.push_back(place);
  }
};

// Drops a "chr" prefix and gives the sex and mitochondrial chromosomes one spelling. With
// `human`, PLINK's numbers for them (23 to 26) count as spellings too.
std::string canonical_chrom(std::string_view chrom, bool human);

// A position from 0 to 2^31 - 1, or nothing.
std::optional<int> parse_position(std::string_view text);

struct Interval {
  int start;  // 1-based and inclusive, as is the end
  int end;
};

// Where males have one copy of chromosome X.
struct XMap {
  bool human;  // whether 23 is PLINK's code for X
  std::vector<Interval> pseudo_autosomal;

  // `chrom` is as the source spells it, since XY, PAR1, PAR2 and 25 mark diploid sites.
  bool is_haploid(std::string_view chrom, int pos) const;
};

struct Region {
  std::string chrom;
  Interval interval;
};

// The sites that some set may want. It only keeps a catalogue small: it may pass too much, and
// which set gets which site is settled later.
class Selection {
 public:
  Selection() = default;  // every site
  Selection(std::vector<Region> regions, const std::vector<std::string>& ids);

  bool wants(std::string_view chrom, int pos, std::string_view id) const;

  bool names(std::string_view id) const;

  // Whether positions alone decide, so that an index can find every wanted site.
  bool is_positional() const { return !everything_ && ids_.empty(); }

  // Disjoint and ascending.
  const std::vector<Interval>& intervals(std::string_view chrom) const;

 private:
  bool everything_ = true;
  std::unordered_map<std::string, std::vector<Interval>> intervals_;
  std::unordered_set<std::string> ids_;
};

}  // namespace rarescore
