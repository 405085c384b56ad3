#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "model/null_model.h"
#include "model/sparse_set.h"
#include "numerics/lanes.h"
#include "numerics/sparse_rows.h"
#include "numerics/square_matrix.h"

namespace rarescore {

// A tile of draws, with one Tile for each column.
struct ScoreTiles {
  explicit ScoreTiles(const Tile* scores) : adjusted(scores), raw(scores) {}
  ScoreTiles(const Tile* scores, const Tile* unadjusted) : adjusted(scores), raw(unadjusted) {}

  const Tile& operator[](std::size_t column) const { return adjusted[column]; }

  const Tile* adjusted;
  // Where labels are drawn: the column's count in cases, less Scores::expected(). Projecting the
  // covariates out loses these counts, and weights that depend on the trait need them.
  const Tile* raw;
};

// The scores U = G'r of some columns over a set's carriers, and their covariance V = G'(W - K)G -
// LL' with L = G'WZ. The columns are at first the set's variants; a statistic can add others.
class Scores {
 public:
  Scores(const SparseSet& set, const NullModel& null);

  // Only the chosen columns, in that order.
  Scores select(const std::vector<std::size_t>& chosen) const;

  // The same columns under another model of the same samples.
  Scores under(const NullModel& null) const;

  // Returns the new column's number.
  std::size_t add_column(SparseRows::Row column);

  const SparseSet& set() const { return *set_; }
  const NullModel& null() const { return *null_; }
  const SparseRows& columns() const { return columns_; }
  std::size_t size() const { return observed_.size(); }
  bool is_the_set() const { return is_the_set_; }  // the columns are its variants, and no more

  const std::vector<double>& observed() const { return observed_; }
  std::vector<Tile> observed_tiles() const;
  double total(std::size_t column) const;
  double expected(std::size_t column) const;  // the fitted means, summed with the column's values
  double variance(std::size_t column) const { return variance_[column]; }
  const double* loadings(std::size_t column) const {
    return &loadings_[column * null_->covariates];
  }

  // A field of the null model, for each carrier.
  std::vector<double> of_carriers(const double* field) const;

  // For each carrier, the weighted sum of the columns.
  std::vector<double> burdens(const std::vector<double>& weights) const;

  // The variance of the weighted sum of the scores: 0 if the covariates explain that sum.
  double variance_of_sum(const std::vector<double>& weights) const;

  // The lower triangle of G'(W - K)G.
  SparseRows gram() const;

  // The covariance of the scores, weighted or as they are.
  SquareMatrix covariance(const std::vector<double>& weights) const;
  SquareMatrix covariance() const { return covariance(std::vector<double>(size(), 1)); }

  // The same from the samples' efficient scores, with squared residuals in place of their variances
  // (Lin and Tang 2011, Appendix A). Relatives' efficient scores are not independent, so they get
  // the model's covariance.
  SquareMatrix efficient_covariance() const;

 private:
  void append(SparseRows::Row column);
  void couple();
  double coupled(std::size_t j, std::size_t l) const { return coupled_ ? (*coupled_)[j][l] : 0; }

  const SparseSet* set_;
  const NullModel* null_;
  SparseRows columns_;
  bool is_the_set_ = true;
  std::vector<double> observed_;
  std::vector<double> variance_;  // 0 for a column that the covariates explain
  std::vector<double> loadings_;
  std::vector<double> raw_variance_;
  std::shared_ptr<const SquareMatrix> coupled_;  // G'KG, if there is a K
};

}  // namespace rarescore
