#include "numerics/forward_solver.h"

#include <algorithm>

namespace rarescore {
namespace {

constexpr double kNegligibleFill = 1e-4;
constexpr double kLeastPivot = 0.005;

}  // namespace

SparseRows factor_correlation(const SparseRows& below_diagonal) {
  const std::size_t size = below_diagonal.size();
  ForwardSolver solver(size);
  std::vector<std::vector<Term>> columns(size);
  std::vector<double> diagonal(size);
  std::vector<Term> row;
  SparseRows factor;
  for (std::uint32_t i = 0; i < size; ++i) {
    for (const Term& term : below_diagonal[i]) solver.add(term.index, term.value);
    row.clear();
    double explained = 0;
    solver.solve(kNegligibleFill, [&](std::uint32_t j, double rest) {
      const double value = rest / diagonal[j];
      for (const Term& term : columns[j]) solver.add(term.index, -value * term.value);
      row.push_back({j, value});
      explained += value * value;
    });
    const double shrink = std::sqrt((1 - kLeastPivot) / std::max(explained, 1 - kLeastPivot));
    for (const Term& term : row) {
      factor.add(term.index, shrink * term.value);
      columns[term.index].push_back({i, shrink * term.value});
    }
    diagonal[i] = std::sqrt(std::max(1 - explained, kLeastPivot));
    factor.add(i, diagonal[i]);
    factor.end_row();
  }
  return factor;
}

}  // namespace rarescore
