#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "numerics/sparse_rows.h"

namespace rarescore {

// Solves L x = b for a sparse lower triangle L and a sparse b, at a cost that is free of L's size.
// A relative's influence fades along a pedigree, so x is sparse once its tiny entries are left out.
class ForwardSolver {
 public:
  explicit ForwardSolver(std::size_t size) : values_(size), is_waiting_(size) {}

  // Adds to one entry of b.
  void add(std::uint32_t index, double value) {
    values_[index] += value;
    if (!is_waiting_[index]) waiting_.push(index);
    is_waiting_[index] = true;
  }

  // Calls settle(j, rest) in ascending order of j, where `rest` is x[j] times L's diagonal. That
  // must add() -x[j] times the rest of L's column j. Afterwards b is 0 again.
  template <class Settle>
  void solve(double negligible, const Settle& settle) {
    while (!waiting_.empty()) {
      const std::uint32_t index = waiting_.top();
      waiting_.pop();
      is_waiting_[index] = false;
      const double rest = std::exchange(values_[index], 0.0);
      if (std::abs(rest) > negligible) settle(index, rest);
    }
  }

 private:
  std::vector<double> values_;
  std::vector<bool> is_waiting_;
  std::priority_queue<std::uint32_t, std::vector<std::uint32_t>, std::greater<>> waiting_;
};

// The Cholesky factor of a correlation matrix, given as the rows of its strict lower triangle. Each
// row of the factor ends with its diagonal. A row that would make the matrix indefinite is shrunk.
SparseRows factor_correlation(const SparseRows& below_diagonal);

}  // namespace rarescore
