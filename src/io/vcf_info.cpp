#include "io/vcf_info.h"

#include <algorithm>

#include "io/text.h"

namespace rarescore {
namespace {

std::string_view or_dash(std::string_view allele) { return allele.empty() ? "-" : allele; }

// What is left of `alt` without the bases that it shares with `ref` at either end.
std::string_view minimal_allele(std::string_view ref, std::string_view alt) {
  while (!ref.empty() && !alt.empty() && ref.front() == alt.front()) {
    ref.remove_prefix(1);
    alt.remove_prefix(1);
  }
  while (!ref.empty() && !alt.empty() && ref.back() == alt.back()) {
    ref.remove_suffix(1);
    alt.remove_suffix(1);
  }
  return or_dash(alt);
}

bool has_padding_base(const VcfRecord& record) {
  bool has_indel = false;
  for (const std::string_view alt : record.alts) {
    if (alt == "*") continue;
    if (alt.empty() || alt.substr(0, 1) != record.ref.substr(0, 1)) return false;
    has_indel = has_indel || alt.size() != record.ref.size();
  }
  return has_indel;
}

}  // namespace

int annotated_allele(const VcfRecord& record, std::string_view allele, bool is_vep) {
  const auto& alts = record.alts;
  const auto find = [&](const auto& spell) {
    const auto fits = [&](std::string_view alt) { return spell(alt) == allele; };
    const auto found = std::find_if(alts.begin(), alts.end(), fits);
    return found == alts.end() ? -1 : static_cast<int>(found - alts.begin());
  };
  int found = -1;
  if (is_vep && has_padding_base(record)) {
    found = find([](std::string_view alt) { return alt == "*" ? alt : or_dash(alt.substr(1)); });
  }
  if (found < 0) found = find([](std::string_view alt) { return alt; });
  if (found >= 0 || !is_vep) return found;
  // VEP has words of its own for symbolic alleles, such as "deletion".
  if (alts.size() == 1 && starts_with(alts[0], "<")) return 0;
  return find([&](std::string_view alt) { return minimal_allele(record.ref, alt); });
}

}  // namespace rarescore
