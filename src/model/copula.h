#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "model/dependence.h"
#include "model/null_model.h"

namespace rarescore {

// The dependence between relatives, for any type of trait. Each sample keeps its own law, and its
// outcome rises with a standard normal, its liability. Relatives' liabilities are correlated, which
// gives their residuals the covariance C. It adds to any dependence that the model has `within`.
class Copula : public Dependence {
 public:
  explicit Copula(const Fields& fields);

  // Null unless the model has one.
  static const Copula* of(const NullModel& null) {
    return dynamic_cast<const Copula*>(null.dependence.get());
  }

  bool couples_samples() const override { return true; }
  bool has_uncorrelated_scores() const override { return false; }
  SquareMatrix coupling(const SparseRows& columns, const SparseSet& set,
                        const NullModel& null) const override;

  struct Link {
    std::uint32_t sample;
    double correlation;  // of the liabilities
    double covariance;   // of the residuals
  };

  // Calls visit(link) for each of a sample's relatives.
  template <class Visit>
  void for_relatives(std::size_t sample, const Visit& visit) const {
    for (std::int32_t e = start_[sample]; e < start_[sample + 1]; ++e)
      visit(Link{static_cast<std::uint32_t>(sample_[e]), correlation_[e], covariance_[e]});
  }

  // Z'CZ, for the model's basis Z.
  const double* basis_covariance;
  std::shared_ptr<const Dependence> within;

 private:
  const std::int32_t* start_;
  const std::int32_t* sample_;
  const double* correlation_;
  const double* covariance_;
};

// The same model, as if no one were related.
NullModel without_relatives(const NullModel& null);

// Finds the carriers of a set by their samples.
class CarrierIndex {
 public:
  static constexpr std::uint32_t kNone = ~std::uint32_t{0};

  explicit CarrierIndex(const std::vector<std::uint32_t>& samples);

  // kNone for a sample that is no carrier.
  std::uint32_t find(std::uint32_t sample) const;

 private:
  std::size_t slot_of(std::uint32_t sample) const;

  std::vector<std::uint64_t> slots_;
};

}  // namespace rarescore
