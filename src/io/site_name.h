#pragma once

#include <optional>
#include <string_view>

namespace rarescore {

// The parts of a variant's name. The alleles are empty if it gives only a position.
struct SiteName {
  std::string_view chrom;
  int pos = 0;
  std::string_view ref;
  std::string_view alt;
};

// Reads 1:100:A:G, 1:100_A/G, 1_100_A_G, 1-100-A-G, 1:100A>G, their mixtures and 1:100. A label
// after the alleles, as in chr1_100_A_G_b38, is ignored.
std::optional<SiteName> parse_site_name(std::string_view name);

}  // namespace rarescore
