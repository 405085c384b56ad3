#pragma once

#include <cstddef>
#include <cstdint>
#include <fstream>
#include <string>
#include <vector>

#include "io/variant.h"

namespace rarescore {

// A temporary file of variants as they were coded, so that the genotypes are decoded once and each
// trait then counts its own samples. It is in this machine's byte order, and a hard call takes four
// bytes.
class CodedSpoolWriter {
 public:
  // Goes on from the end of the file.
  explicit CodedSpoolWriter(const std::string& path);

  // Takes the entries of as_coded(). Returns the variant's place in the file.
  std::uint64_t write(double background, std::vector<Call>& entries);
  void finish();

 private:
  template <class Value>
  void append(const Value* values, std::size_t count);
  void check() const;

  std::string path_;
  std::ofstream file_;
  std::uint64_t size_ = 0;
  std::vector<std::uint32_t> packed_;
};

class CodedSpoolReader {
 public:
  explicit CodedSpoolReader(const std::string& path);

  // The variant among the samples that have a `slot`.
  OrientedVariant read(std::uint64_t place, const int* slot, const VariantRule& rule,
                       SitePloidy site, CodedVariant& coded);

 private:
  template <class Value>
  void fill(Value* values, std::size_t count);
  bool add_hard_calls(std::size_t count, const int* slot, double most_hets, CodedVariant& coded);

  std::string path_;
  std::ifstream file_;
  std::uint64_t position_ = 0;
  std::vector<std::uint32_t> packed_;
  std::vector<Call> entries_;
};

}  // namespace rarescore
