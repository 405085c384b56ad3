#pragma once

#include "model/null_model.h"
#include "model/sparse_set.h"
#include "numerics/sparse_rows.h"
#include "numerics/square_matrix.h"

namespace rarescore {

// G'KG for some columns over a set's carriers: what relatives, or a shared baseline hazard, take
// from the scores' covariance.
SquareMatrix coupled_covariance(const SparseRows& columns, const SparseSet& set,
                                const NullModel& null);

}  // namespace rarescore
