#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "model/carrier_table.h"
#include "model/null_model.h"
#include "model/score_summary.h"
#include "model/sparse_set.h"
#include "numerics/sparse_rows.h"
#include "numerics/square_matrix.h"

namespace rarescore {

// The summary of one study's set, together with the genotypes and the null model that it comes
// from, which the samplers need. U = G'r, and V = G'(W - K)G - LL' with L = G'WZ. The columns G are
// at first the set's variants, and a statistic can add others.
class CarrierScores final : public ScoreSummary {
 public:
  CarrierScores(const SparseSet& set, const NullModel& null);

  // The same columns under another model of the same samples.
  CarrierScores under(const NullModel& null) const;

  // Returns the new column's number.
  std::size_t add_column(SparseRows::Row column);

  const SparseSet& set() const { return *set_; }
  const NullModel& null() const { return *null_; }
  const TraitLaw& law() const { return *null_->law; }
  const CarrierTable& carriers() const { return *table_; }
  const SparseRows& columns() const { return columns_; }
  bool is_the_set() const { return is_the_set_; }  // the columns are its variants, and no more

  // Each carrier's value, from an array with one for each sample.
  std::vector<double> of_carriers(const double* field) const;

  // For each carrier, the weighted sum of the columns.
  std::vector<double> burdens(const std::vector<double>& weights) const;

  double allele_count(std::size_t column) const override;
  double expected(std::size_t column) const override;
  double variance_of_sum(const std::vector<double>& weights) const override;
  SparseRows gram() const override;
  bool has_sparse_root() const override { return !null_->is_coupled(); }
  SparseRoot sparse_root(const std::vector<double>& weights) const override;
  SquareMatrix efficient_covariance() const override;
  std::shared_ptr<const ScoreSummary> select(const std::vector<std::size_t>& chosen) const override;

 private:
  // The chosen rows of `columns`, which are over the carriers of `set`.
  CarrierScores(const SparseSet& set, const NullModel& null, const SparseRows& columns,
                const std::vector<std::size_t>& chosen, std::shared_ptr<const CarrierTable> table);

  void append(SparseRows::Row column);

  // Allows for the dependence between samples, once the columns are all there.
  void couple();
  double coupled(std::size_t j, std::size_t l) const { return coupled_ ? (*coupled_)[j][l] : 0; }

  const SparseSet* set_;
  const NullModel* null_;
  std::shared_ptr<const CarrierTable> table_;
  SparseRows columns_;
  bool is_the_set_ = false;
  std::vector<double> raw_variance_;             // the diagonal of G'WG
  std::shared_ptr<const SquareMatrix> coupled_;  // G'KG, if there is a K
};

}  // namespace rarescore
