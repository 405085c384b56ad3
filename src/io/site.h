#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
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

// Sites packed into one text. An exome has millions, and a Site takes some six times the room.
class SiteList {
 public:
  void add(const Site& site);
  std::size_t size() const { return positions_.size(); }

  // Calls visit(pos, fields), with the chromosome, ID, REF, ALT and FILTER as C strings.
  template <typename Visit>
  void for_each(const Visit& visit) const {
    const char* next = text_.data();
    for (const int pos : positions_) {
      std::array<const char*, 5> fields{};
      for (const char*& field : fields) {
        field = next;
        next += std::string_view(next).size() + 1;
      }
      visit(pos, fields);
    }
  }

 private:
  std::string text_;
  std::vector<int> positions_;
};

// The wanted sites of one file, in its order.
struct Catalogue {
  SiteList sites;
  std::vector<std::uint64_t> places;  // where each site's genotypes are, in the format's own terms
  SiteList first;                     // wanted or not: an example for the user when nothing matches

  bool has_example() const { return first.size() > 0; }

  void add(const Site& site, std::uint64_t place, bool is_wanted) {
    if (!has_example()) first.add(site);
    if (!is_wanted) return;
    sites.add(site);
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

// The sites that some set may want. It only keeps a catalogue small: it may pass too much, and
// which set gets which site is settled later.
class Selection {
 public:
  using Regions = std::unordered_map<std::string, std::vector<Interval>>;

  Selection() = default;  // every site
  // `regions` are by canonical_chrom() for humans, and `ids` are from key_of().
  Selection(Regions regions, std::vector<std::size_t> ids);

  static std::size_t key_of(std::string_view id) { return std::hash<std::string_view>()(id); }

  bool wants(std::string_view chrom, int pos, std::string_view id) const;

  bool names(std::string_view id) const;

  // Whether positions alone decide, so that an index can find every wanted site.
  bool is_positional() const { return !everything_ && ids_.empty(); }

  // Disjoint and ascending.
  const std::vector<Interval>& intervals(std::string_view chrom) const;

 private:
  bool everything_ = true;
  Regions intervals_;
  std::vector<std::size_t> ids_;  // ascending
};

}  // namespace rarescore
