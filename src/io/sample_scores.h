#pragma once

#include <cstddef>
#include <mutex>
#include <vector>

namespace rarescore {

// What the readers need of a null model, as views of arrays that the caller keeps alive.
struct FittedSamples {
  const double* trait;
  const double* mean;
  const double* variance;
  const double* basis;  // `covariates` values for each sample; see NullModel
  std::size_t size;
  std::size_t covariates;
  double deviation;
};

// The analysed samples' residuals, variances and covariates, in units of the trait's deviation.
class SampleScores {
 public:
  struct Table {
    // For each sample: its residual, its variance, its covariates, and zeros up to the `stride`,
    // which is a multiple of four. The first row starts a cache line.
    std::vector<float> rows;
    std::size_t first = 0;
    std::size_t stride = 0;
    std::size_t covariates = 0;
    double total_variance = 0;
    std::vector<double> totals;  // of each covariate times the variance

    const float* row(std::size_t sample) const { return rows.data() + first + sample * stride; }
  };

  explicit SampleScores(const FittedSamples& fitted) : fitted_(fitted) {}

  // The tables are made on first use, since complete hard calls never need them.
  const Table& plain() const;

  // With sex as one more covariate, as it is for the sets of X and Y.
  const Table& given_sex(const std::vector<bool>& male) const;

 private:
  Table tabulate(const std::vector<double>& added) const;

  FittedSamples fitted_;
  mutable std::once_flag plain_made_;
  mutable Table plain_;
  mutable std::once_flag sexed_made_;
  mutable Table sexed_;
};

}  // namespace rarescore
