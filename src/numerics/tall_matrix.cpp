#include "numerics/tall_matrix.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "numerics/pack.h"

namespace rarescore {

namespace {

// A block of a dozen columns stays in the first cache.
constexpr std::size_t kBlock = 128;
constexpr std::size_t kLanes = 16;

template <class Level>
using Lanes = Pack<Level, double, kLanes>;

struct alignas(64) Column : std::array<double, kBlock> {};
using Block = std::vector<Column>;

void read_column(const double* from, std::size_t count, Column& column) {
  std::fill(std::copy_n(from, count, column.begin()), column.end(), 0.0);
}

// Calls visit(block, first, count) for each run of samples. The last block is padded with zeros.
template <class Visit>
void for_each_block(const TallMatrix& x, const Visit& visit) {
  Block block(x.columns);
  for (std::size_t first = 0; first < x.samples; first += kBlock) {
    const std::size_t count = std::min(kBlock, x.samples - first);
    for (std::size_t j = 0; j < x.columns; ++j) {
      if (x.by_sample) {
        const double* const from = x.values + first * x.columns + j;
        for (std::size_t i = 0; i < count; ++i) block[j][i] = from[i * x.columns];
        std::fill(block[j].begin() + count, block[j].end(), 0.0);
      } else {
        read_column(x.values + j * x.samples + first, count, block[j]);
      }
    }
    visit(block, first, count);
  }
}

// Sums over samples, each kept as eight lanes until the last block is in.
class Sums {
 public:
  explicit Sums(std::size_t count) : lanes_(count * 8) {}

  // Adds the products of `values` with the first `count` columns to the sums from `first` on.
  void add(const Block& block, std::size_t count, const Column& values, std::size_t first) {
    vectorised([&](auto level) RARESCORE_KERNEL {
      using Eight = EightReals<decltype(level)>;
      for (std::size_t j = 0; j < count; ++j) {
        const double* const column = block[j].data();
        Eight even = Eight::filled(0);
        Eight odd = even;
        RARESCORE_UNROLL
        for (std::size_t i = 0; i < kBlock; i += 16) {
          even = even + Eight::load(column + i) * Eight::load(&values[i]);
          odd = odd + Eight::load(column + i + 8) * Eight::load(&values[i + 8]);
        }
        double* const sum = &lanes_[(first + j) * 8];
        (Eight::load(sum) + (even + odd)).store(sum);
      }
    });
  }

  std::vector<double> totals() const {
    std::vector<double> totals(lanes_.size() / 8);
    for (std::size_t i = 0; i < lanes_.size(); ++i) totals[i / 8] += lanes_[i];
    return totals;
  }

 private:
  std::vector<double> lanes_;
};

// Only the upper triangle.
void add_products(const Block& block, const Column& weights, Sums& sums) {
  Column weighted;
  for (std::size_t j = 0; j < block.size(); ++j) {
    vectorised([&](auto level) RARESCORE_KERNEL {
      using Reals = Lanes<decltype(level)>;
      for (std::size_t i = 0; i < kBlock; i += kLanes) {
        (Reals::load(&block[j][i]) * Reals::load(&weights[i])).store(&weighted[i]);
      }
    });
    sums.add(block, j + 1, weighted, j * block.size());
  }
}

std::vector<double> symmetric_totals(const Sums& sums, std::size_t size) {
  std::vector<double> totals = sums.totals();
  for (std::size_t j = 0; j < size; ++j) {
    for (std::size_t k = 0; k < j; ++k) totals[k * size + j] = totals[j * size + k];
  }
  return totals;
}

void add_columns(const Block& block, const double* coefficients, Column& total) {
  vectorised([&](auto level) RARESCORE_KERNEL {
    using Reals = Lanes<decltype(level)>;
    for (std::size_t i = 0; i < kBlock; i += kLanes) {
      Reals sum = Reals::load(&total[i]);
      for (std::size_t j = 0; j < block.size(); ++j) {
        sum = sum + Reals::load(&block[j][i]) * coefficients[j];
      }
      sum.store(&total[i]);
    }
  });
}

// The means stop short of their limits where those of R's families do, so both have one root.
double mean_at(double predictor, bool is_logistic) {
  constexpr double kTiny = std::numeric_limits<double>::epsilon();
  if (!is_logistic) return std::max(std::exp(predictor), kTiny);
  if (predictor < -30) return kTiny / (1 + kTiny);
  const double odds = predictor > 30 ? 1 / kTiny : std::exp(predictor);
  return odds / (1 + odds);
}

}  // namespace

std::vector<double> weighted_products(const TallMatrix& x, const double* weights) {
  Sums sums(x.columns * x.columns);
  Column own;
  own.fill(1);
  for_each_block(x, [&](const Block& block, std::size_t first, std::size_t count) {
    if (weights != nullptr) read_column(weights + first, count, own);
    add_products(block, own, sums);
  });
  return symmetric_totals(sums, x.columns);
}

std::vector<double> weighted_sums(const TallMatrix& x, const double* weights) {
  Sums sums(x.columns);
  Column own;
  for_each_block(x, [&](const Block& block, std::size_t first, std::size_t count) {
    read_column(weights + first, count, own);
    sums.add(block, x.columns, own, 0);
  });
  return sums.totals();
}

void add_predictor(const TallMatrix& x, const double* coefficients, double* predictor) {
  Column total;
  for_each_block(x, [&](const Block& block, std::size_t first, std::size_t count) {
    read_column(predictor + first, count, total);
    add_columns(block, coefficients, total);
    std::copy_n(total.begin(), count, predictor + first);
  });
}

void sample_squares(const TallMatrix& x, double* squares) {
  Column total;
  for_each_block(x, [&](const Block& block, std::size_t first, std::size_t count) {
    vectorised([&](auto level) RARESCORE_KERNEL {
      using Reals = Lanes<decltype(level)>;
      for (std::size_t i = 0; i < kBlock; i += kLanes) {
        Reals sum = Reals::filled(0);
        for (const Column& column : block) {
          sum = sum + Reals::load(&column[i]) * Reals::load(&column[i]);
        }
        sum.store(&total[i]);
      }
    });
    std::copy_n(total.begin(), count, squares + first);
  });
}

void divide_by_triangle(const TallMatrix& x, const double* triangle, double* basis) {
  const std::size_t size = x.columns;
  for_each_block(x, [&](Block& block, std::size_t first, std::size_t count) {
    vectorised([&](auto level) RARESCORE_KERNEL {
      using Reals = Lanes<decltype(level)>;
      for (std::size_t j = 0; j < size; ++j) {
        const double* const factors = triangle + j * size;
        for (std::size_t i = 0; i < kBlock; i += kLanes) {
          Reals rest = Reals::load(&block[j][i]);
          for (std::size_t k = 0; k < j; ++k) rest = rest - Reals::load(&block[k][i]) * factors[k];
          (rest / factors[j]).store(&block[j][i]);
        }
      }
    });
    double* to = basis + first * size;
    for (std::size_t i = 0; i < count; ++i) {
      for (const Column& column : block) *to++ = column[i];
    }
  });
}

NewtonTerms newton_terms(const Regression& model, const double* coefficients,
                         bool with_information) {
  const std::size_t size = model.x.columns;
  Sums score(size);
  Sums information(with_information ? size * size : 0);
  Column predictor;
  for_each_block(model.x, [&](const Block& block, std::size_t first, std::size_t count) {
    read_column(model.offset + first, count, predictor);
    add_columns(block, coefficients, predictor);
    Column residuals{};
    Column variances{};
    for (std::size_t i = 0; i < count; ++i) {
      const double mean = mean_at(predictor[i], model.is_logistic);
      residuals[i] = model.trait[first + i] - mean;
      variances[i] = model.is_logistic ? mean * (1 - mean) : mean;
    }
    score.add(block, size, residuals, 0);
    if (with_information) add_products(block, variances, information);
  });
  return {score.totals(), symmetric_totals(information, with_information ? size : 0)};
}

}  // namespace rarescore
