#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>

#include "io/variant.h"

namespace rarescore {

inline double dosage_of(double value) { return value; }

// R marks a missing integer or logical by the smallest int.
inline double dosage_of(int value) {
  return value == std::numeric_limits<int>::min() ? kMissingCall : value;
}

// The index of the first value that is neither missing nor from 0 to 2, or else `count`.
template <typename Value>
std::size_t first_invalid_dosage(const Value* values, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    const double dosage = dosage_of(values[i]);
    if (dosage < 0 || dosage > 2) return i;
  }
  return count;
}

// Samples by variants, stored by column.
template <typename Value>
struct DenseMatrix {
  const Value* values;

  void decode(std::size_t column, const SampleSlots& slots, CodedVariant& coded) const {
    coded.reset(0);
    const Value* first = values + column * slots.n_rows;
    for (std::size_t row = 0; row < slots.n_rows; ++row) {
      if (first[row] != 0) coded.add(slots.slot[row], dosage_of(first[row]));
    }
  }
};

// Samples by variants, as compressed sparse columns.
struct SparseMatrix {
  const int* start;
  const int* row;
  const double* values;

  // Whether the columns tile `n_values` entries, each with rows that ascend below `n_rows`.
  bool is_valid(int n_rows, int n_columns, std::ptrdiff_t n_values) const {
    if (start[0] != 0 || start[n_columns] != n_values) return false;
    if (!std::is_sorted(start, start + n_columns + 1)) return false;
    for (int column = 0; column < n_columns; ++column) {
      int previous = -1;
      for (int i = start[column]; i < start[column + 1]; previous = row[i++]) {
        if (row[i] <= previous || row[i] >= n_rows) return false;
      }
    }
    return true;
  }

  void decode(std::size_t column, const SampleSlots& slots, CodedVariant& coded) const {
    coded.reset(0);
    for (int i = start[column]; i < start[column + 1]; ++i)
      coded.add(slots.slot[row[i]], values[i]);
  }
};

}  // namespace rarescore
