#include <cstdint>
#include <memory>
#include <vector>

#include "model/dependence.h"
#include "model/null_model.h"
#include "numerics/forward_solver.h"

namespace rarescore {
namespace {

constexpr double kNegligible = 1e-8;

// The dependence between relatives with a normal trait, whose covariance is held as its sparse
// Cholesky factor F. Its inverse is dense within a pedigree, but G'(FF')^-1 G needs only F^-1 G.
class FactoredRelatives : public Dependence {
 public:
  explicit FactoredRelatives(const Fields& fields)
      : rows_(fields.length("unit")),
        first_place_(fields.integers("first_place")),
        place_(fields.integers("place")),
        unit_(fields.reals("unit")),
        start_(fields.integers("start")),
        row_(fields.integers("row")),
        value_(fields.reals("value")) {}

  bool couples_samples() const override { return true; }
  bool has_uncorrelated_scores() const override { return false; }

  // For a sample with relatives, W only stands in for the precision, and is taken out again.
  SquareMatrix coupling(const SparseRows& columns, const SparseSet& set,
                        const NullModel& null) const override {
    SquareMatrix result(columns.size());
    const auto add_square = [&](SparseRows::Row row, double factor) {
      for (const Term& a : row) {
        for (const Term& b : row) result[a.index][b.index] += a.value * b.value * factor;
      }
    };
    const SparseRows carriers = columns.transposed(set.carriers());
    for (std::size_t i = 0; i < set.carriers(); ++i) {
      const std::uint32_t sample = set.samples[i];
      if (first_place_[sample] < first_place_[sample + 1])
        add_square(carriers[i], null.law->variance[sample]);
    }
    const SparseRows solved = solve(columns, set).transposed(rows_);
    for (std::size_t row = 0; row < rows_; ++row) add_square(solved[row], -1);
    return result;
  }

 private:
  SparseRows solve(const SparseRows& columns, const SparseSet& set) const {
    ForwardSolver solver(rows_);
    SparseRows solved;
    for (std::size_t j = 0; j < columns.size(); ++j) {
      for (const Term& term : columns[j]) {
        const std::uint32_t sample = set.samples[term.index];
        for (std::int32_t e = first_place_[sample]; e < first_place_[sample + 1]; ++e)
          solver.add(place_[e], term.value);
      }
      solver.solve(kNegligible, [&](std::uint32_t row, double rest) {
        solved.add(row, rest * unit_[row]);
        for (std::int32_t e = start_[row] + 1; e < start_[row + 1]; ++e)
          solver.add(row_[e], -rest * value_[e]);
      });
      solved.end_row();
    }
    return solved;
  }

  // The rows that have relatives or are repeated, in the factor's order. Each sample's are listed
  // in `place_`.
  std::size_t rows_;
  const std::int32_t* first_place_;
  const std::int32_t* place_;

  // F in compressed columns, each divided by its diagonal, which comes first and is 1 / `unit_`.
  const double* unit_;
  const std::int32_t* start_;
  const std::int32_t* row_;
  const double* value_;
};

std::shared_ptr<const Dependence> make_factored(const Fields& fields) {
  return std::make_shared<FactoredRelatives>(fields);
}

const DependenceRegistration kFactored("factored_relatives", make_factored);

}  // namespace
}  // namespace rarescore
