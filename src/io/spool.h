#pragma once

#include <cstdint>
#include <fstream>
#include <string>

#include "io/cohort.h"

namespace rarescore {

// A temporary file of oriented variants, which gives random access to a format that has none.
// It is in this machine's byte order and lives no longer than the process.
class SpoolWriter {
 public:
  explicit SpoolWriter(const std::string& path);

  // Returns the variant's place in the file.
  std::uint64_t write(const CohortVariants& variants);
  void finish();

 private:
  void append(const OrientedVariant& variant);
  void check() const;

  std::string path_;
  std::ofstream file_;
  std::uint64_t size_ = 0;
};

class SpoolReader {
 public:
  explicit SpoolReader(const std::string& path);

  CohortVariants read(std::uint64_t place, std::size_t n_cohorts);

 private:
  void fill(void* target, std::size_t bytes);

  std::string path_;
  std::ifstream file_;
};

}  // namespace rarescore
