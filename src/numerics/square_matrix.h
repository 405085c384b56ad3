#pragma once

#include <cstddef>
#include <vector>

namespace rarescore {

// Rows are padded with zeros to a multiple of eight, so that kernels need no remainder loop.
class SquareMatrix {
 public:
  explicit SquareMatrix(std::size_t size)
      : size_(size), stride_((size + 7) / 8 * 8), values_(size_ * stride_) {}

  static SquareMatrix identity(std::size_t size) {
    SquareMatrix matrix(size);
    for (std::size_t i = 0; i < size; ++i) matrix[i][i] = 1;
    return matrix;
  }

  std::size_t size() const { return size_; }
  std::size_t stride() const { return stride_; }
  double* operator[](std::size_t row) { return values_.data() + row * stride_; }
  const double* operator[](std::size_t row) const { return values_.data() + row * stride_; }

  double trace() const {
    double total = 0;
    for (std::size_t i = 0; i < size_; ++i) total += (*this)[i][i];
    return total;
  }

  double sum_of_squares() const {
    double total = 0;
    for (const double value : values_) total += value * value;
    return total;
  }

  // Multiplies both the rows and the columns.
  void scale(const std::vector<double>& factors) {
    for (std::size_t i = 0; i < size_; ++i) {
      for (std::size_t j = 0; j < size_; ++j) (*this)[i][j] *= factors[i] * factors[j];
    }
  }

 private:
  std::size_t size_;
  std::size_t stride_;
  std::vector<double> values_;
};

}  // namespace rarescore
