#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "numerics/lanes.h"
#include "numerics/sparse_rows.h"

namespace rarescore {

// Weighted sums of case labels. Labels with equal coefficients are first added as bits, 512 draws
// an instruction, so that a variant with c carriers costs about log c additions of real numbers.
class LabelSums {
 public:
  // Each row's sum is taken over label - mean.
  LabelSums(const SparseRows& rows, const std::vector<double>& means);

  std::size_t size() const { return offsets_.size(); }

  // A row's sum when there is no case.
  double offset(std::size_t row) const { return offsets_[row]; }

  // Once a block: fills `planes` for sum().
  void prepare(const std::vector<LaneBits>& labels, std::vector<LaneBits>& planes) const;

  // Writes one Tile for each row.
  void sum(const std::vector<LaneBits>& planes, std::size_t tile, Tile* out) const;

 private:
  struct Adder {
    std::uint32_t a, b, c;
    std::uint32_t sum, carry;
  };

  void add_equal_terms(std::vector<std::uint32_t>& planes, double coefficient);
  std::uint32_t writable(std::uint32_t plane);

  std::size_t labels_;
  std::size_t planes_;
  std::vector<std::uint32_t> spare_;
  std::vector<Adder> adders_;
  SparseRows terms_;  // over planes
  std::vector<double> offsets_;
};

}  // namespace rarescore
