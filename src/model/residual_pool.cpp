#include "model/residual_pool.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/dot.h"

namespace rarescore {

std::vector<double> standard_pool(const NullModel& null) {
  std::vector<double> pool(null.samples);
  for (std::size_t i = 0; i < pool.size(); ++i) {
    const double* const z = null.covariates_of(i);
    const double leverage = null.law->variance[i] * dot(z + 1, z + 1, null.covariates - 1);
    pool[i] = null.law->residual(i) / (1 - leverage) / std::sqrt(null.law->variance[i]);
  }
  std::sort(pool.begin(), pool.end());
  const double mean = std::accumulate(pool.begin(), pool.end(), 0.0) / pool.size();
  for (double& residual : pool) residual -= mean;
  return pool;
}

}  // namespace rarescore
