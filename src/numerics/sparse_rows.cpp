#include "numerics/sparse_rows.h"

#include <numeric>

#include "numerics/pack.h"

namespace rarescore {

SparseRows SparseRows::transposed(std::size_t columns) const {
  SparseRows result;
  result.ends_.assign(columns + 1, 0);
  for (const Term& term : terms_) ++result.ends_[term.index + 1];
  std::partial_sum(result.ends_.begin(), result.ends_.end(), result.ends_.begin());
  result.terms_.resize(terms_.size());
  std::vector<std::size_t> next = result.ends_;
  for (std::uint32_t row = 0; row < size(); ++row) {
    for (const Term& term : (*this)[row]) result.terms_[next[term.index]++] = {row, term.value};
  }
  return result;
}

void SparseRows::add_product(const Tile* in, Tile* out) const {
  vectorised([&](auto level) RARESCORE_KERNEL {
    using Lanes = Strip<decltype(level)>;
    for (std::size_t lane = 0; lane < kTileLanes; lane += Lanes::kLanes) {
      for (std::size_t row = 0; row < size(); ++row) {
        Lanes sum = Lanes::load(&out[row].lane[lane]);
        for (const Term& term : (*this)[row]) {
          sum = sum + Lanes::load(&in[term.index].lane[lane]) * term.value;
        }
        sum.store(&out[row].lane[lane]);
      }
    }
  });
}

SquareMatrix SparseRows::covariance_of(const SquareMatrix& covariance) const {
  SquareMatrix result(size());
  std::vector<double> with_row;
  for (std::size_t row = 0; row < size(); ++row) {
    with_row.assign(covariance.size(), 0);
    for (const Term& term : (*this)[row]) {
      for (std::size_t j = 0; j < with_row.size(); ++j)
        with_row[j] += term.value * covariance[term.index][j];
    }
    for (std::size_t other = 0; other <= row; ++other) {
      for (const Term& term : (*this)[other])
        result[row][other] += term.value * with_row[term.index];
      result[other][row] = result[row][other];
    }
  }
  return result;
}

}  // namespace rarescore
