#pragma once

#include <cstddef>
#include <cstdint>
#include <fstream>
#include <string>
#include <vector>

#include "io/site.h"
#include "io/variant.h"
#include "numerics/team.h"

namespace rarescore {

// The IIDs of a .fam file, and their sexes as written.
struct FamSamples {
  std::vector<std::string> ids;
  std::vector<std::string> sexes;
};

FamSamples read_fam(const std::string& path);

// The wanted sites of a .bim file, placed by their row. It must list `n_variants` in all.
Catalogue read_bim(const std::string& path, std::uint64_t n_variants, const Selection& selection,
                   const Team& team);

// Random access to a variant-major .bed file, for one thread.
class BedReader {
 public:
  BedReader(const std::string& path, const SampleSlots& slots);

  // Counts the allele in the fifth column of the .bim file, which is ALT.
  void decode(std::uint64_t row, CodedVariant& coded);

 private:
  void load(std::uint64_t row);
  bool is_mostly_ref() const;

  std::string path_;
  SampleSlots slots_;
  std::ifstream file_;
  std::vector<std::uint64_t> words_;
};

}  // namespace rarescore
