#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "numerics/lanes.h"
#include "numerics/square_matrix.h"

namespace rarescore {

struct Term {
  std::uint32_t index;
  double value;
};

// A sparse matrix, built and read a row at a time.
class SparseRows {
 public:
  struct Row {
    const Term* first;
    const Term* last;
    const Term* begin() const { return first; }
    const Term* end() const { return last; }
    std::size_t size() const { return last - first; }
  };

  // A term that is built apart and then copied makes the processor wait for its two halves.
  void add(std::size_t index, double value) {
    Term& term = terms_.emplace_back();
    term.index = static_cast<std::uint32_t>(index);
    term.value = value;
  }
  void reserve(std::size_t terms) { terms_.reserve(terms); }
  std::size_t term_count() const { return terms_.size(); }
  void end_row() { ends_.push_back(terms_.size()); }

  // Row after row. A kernel walks these itself, since its stores might alias this object.
  const Term* terms() const { return terms_.data(); }
  const std::size_t* ends() const { return ends_.data() + 1; }

  std::size_t size() const { return ends_.size() - 1; }
  Row operator[](std::size_t row) const {
    return {terms_.data() + ends_[row], terms_.data() + ends_[row + 1]};
  }

  SparseRows transposed(std::size_t columns) const;

  // The covariance of the rows' combinations of variables that have this covariance.
  SquareMatrix covariance_of(const SquareMatrix& covariance) const;

  // out[row] += the row's combination of the tiles `in`, row after row, so `in` may be `out`.
  void add_product(const Tile* in, Tile* out) const;

 private:
  std::vector<Term> terms_;
  std::vector<std::size_t> ends_{0};
};

}  // namespace rarescore
