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

}  // namespace rarescore
