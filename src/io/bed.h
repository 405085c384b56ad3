#pragma once

#include <cstddef>
#include <cstdint>
#include <fstream>
#include <string>
#include <vector>

#include "io/variant.h"

namespace rarescore {

// Random access to a variant-major .bed file, for one thread.
class BedReader {
 public:
  BedReader(const std::string& path, std::size_t n_samples);

  // Counts the allele in the fifth column of the .bim file, which is ALT. `slots` has a row for
  // each sample.
  void decode(std::uint64_t row, const SampleSlots& slots, CodedVariant& coded);

 private:
  const char* load(std::uint64_t row);
  bool is_mostly_ref(const char* calls) const;
  void mark_changes(const char* calls, std::uint64_t usual);

  std::string path_;
  std::size_t n_samples_;
  std::ifstream file_;
  std::size_t row_bytes_;
  std::vector<char> buffer_;
  std::uint64_t first_row_ = 0;  // of those in the buffer
  std::uint64_t n_rows_ = 0;
  std::vector<std::uint64_t> changed_;  // a bit for each word of a row
};

// Asks the system to fetch these rows from disk meanwhile, where it can be asked.
void prefetch_bed(const std::string& path, std::size_t n_samples, std::vector<std::uint64_t> rows);

}  // namespace rarescore
