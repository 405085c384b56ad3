#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rarescore {

// Drops a "chr" prefix and gives the sex and mitochondrial chromosomes one spelling. With
// `human`, PLINK's numbers for them (23 to 26) count as spellings too.
std::string canonical_chrom(std::string_view chrom, bool human);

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

}  // namespace rarescore
