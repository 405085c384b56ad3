#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "engine/study.h"
#include "model/sparse_set.h"
#include "numerics/team.h"
#include "pvalue/estimate.h"
#include "statistics/catalog.h"

namespace rarescore {

// One test of one set. `weights` has one number for each variant, in the order of the input.
struct TestRequest {
  const TestOptions* options;
  const double* weights;
};

struct TestResult {
  std::string status = "ok";
  std::string method;  // empty if there is no p-value
  std::vector<Component> components;
  Estimate estimate;
};

std::vector<TestResult> test_set(const Study& study, const SparseSet& set,
                                 const std::vector<TestRequest>& requests, Team& team);

}  // namespace rarescore
