#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "model/scores.h"
#include "statistics/statistic.h"

namespace rarescore {

// A test as the user asked for it, apart from the variants' weights.
struct TestOptions {
  std::string statistic;
  Alternative alternative = Alternative::kTwoSided;
  std::map<std::string, std::vector<double>> numbers;
};

using MakeStatistic = std::unique_ptr<Statistic>(const TestOptions& options, const Scores& scores,
                                                 const std::vector<double>& weights);

MakeStatistic make_burden;
MakeStatistic make_skat;
MakeStatistic make_spu;

// Picks among the above by options.statistic.
MakeStatistic make_statistic;

// The statistic whose components are the family's kernels.
std::unique_ptr<Statistic> make_kernels(const Scores& scores, RhoFamily family);

// "name=value", to label a component.
std::string label_of(const std::string& name, double value);

}  // namespace rarescore
