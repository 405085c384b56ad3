#pragma once

// Conversions that the bindings of the readers share.

#include <Rcpp/Lightest>
#include <algorithm>
#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "io/batch.h"
#include "io/cohort.h"

namespace rarescore {

inline SexGroup as_sex_group(SEXP members) {
  const auto is = Rcpp::as<std::vector<bool>>(members);
  return {is, static_cast<int>(std::count(is.begin(), is.end(), true))};
}

using SharedScores = std::shared_ptr<const SampleScores>;

// `scores` is NULL, or from io_sample_scores().
inline SharedScores as_sample_scores(SEXP scores) {
  return Rf_isNull(scores) ? nullptr : *Rcpp::XPtr<SharedScores>(scores);
}

inline VariantRule as_variant_rule(const Rcpp::List& rule, const Rcpp::List& cohort) {
  return {Rcpp::as<int>(cohort["size"]),
          Rcpp::as<double>(rule["max_maf"]),
          Rcpp::as<double>(rule["max_missing"]),
          Rcpp::as<double>(rule["min_dosage"]),
          Rcpp::as<std::string>(rule["impute"]) == "mean",
          Rcpp::as<std::string>(rule["allele"]) == "coded",
          Rcpp::as<bool>(rule["halve_males"]),
          as_sex_group(cohort["male"]),
          as_sex_group(cohort["female"]),
          Rcpp::as<bool>(rule["keep_small"]),
          as_sample_scores(cohort["scores"]),
          Rcpp::as<bool>(rule["as_coded"])};
}

inline std::vector<Cohort> as_cohorts(const Rcpp::List& rule) {
  std::vector<Cohort> cohorts;
  for (const Rcpp::List cohort : Rcpp::List(rule["cohorts"])) {
    cohorts.push_back({Rcpp::as<std::vector<int>>(cohort["slot"]), as_variant_rule(rule, cohort)});
  }
  return cohorts;
}

// A view of an integer vector, which the caller keeps alive.
inline SampleSlots as_sample_slots(SEXP slots) {
  return {INTEGER(slots), static_cast<std::size_t>(Rf_xlength(slots))};
}

inline std::vector<SampleSlots> as_slots_by_file(const Rcpp::List& slots) {
  std::vector<SampleSlots> by_file;
  by_file.reserve(slots.size());
  for (SEXP each : slots) by_file.push_back(as_sample_slots(each));
  return by_file;
}

// The calls that were taken as missing: a `count` for each `variant` and `reason` that has any.
inline Rcpp::List as_removals(const std::vector<CohortVariants>& variants, std::size_t cohort) {
  std::vector<int> variant, reason, count;
  for (std::size_t i = 0; i < variants.size(); ++i) {
    const auto& removed = variants[i][cohort].counts.removed;
    for (std::size_t why = 0; why < removed.size(); ++why) {
      if (removed[why] == 0) continue;
      variant.push_back(static_cast<int>(i + 1));
      reason.push_back(static_cast<int>(why + 1));
      count.push_back(removed[why]);
    }
  }
  using Rcpp::Named;
  return Rcpp::List::create(Named("variant") = variant, Named("reason") = reason,
                            Named("count") = count);
}

// Each `variant` that has a LostDosage, with its `sums` and `parts` as a column of two matrices.
inline Rcpp::List as_lost_dosages(const std::vector<CohortVariants>& variants, std::size_t cohort) {
  std::vector<int> variant;
  std::vector<double> sums, parts;
  for (std::size_t i = 0; i < variants.size(); ++i) {
    for (const LostDosage& lost : variants[i][cohort].lost) {
      variant.push_back(static_cast<int>(i + 1));
      sums.insert(sums.end(), {lost.missing_score, lost.missing_variance, lost.called_variance,
                               lost.largest_weight, lost.small_score, lost.small_variance,
                               lost.small_mass, lost.mass, lost.sure_mass});
      parts.insert(parts.end(), lost.parts.begin(), lost.parts.end());
    }
  }
  const auto as_matrix = [&](const std::vector<double>& values, int rows) {
    return Rcpp::NumericMatrix(rows, static_cast<int>(variant.size()), values.begin());
  };
  using Rcpp::Named;
  return Rcpp::List::create(Named("variant") = variant, Named("sums") = as_matrix(sums, 9),
                            Named("parts") = as_matrix(parts, LostDosage::kParts));
}

inline Rcpp::List as_sparse_columns(const std::vector<CohortVariants>& variants,
                                    std::size_t cohort) {
  std::size_t total = 0;
  for (const CohortVariants& variant : variants) total += variant[cohort].entries.size();
  if (total > static_cast<std::size_t>(std::numeric_limits<int>::max())) {
    Rcpp::stop("These variants have over 2^31 carriers in all.\nLower `max_maf` or split the set.");
  }
  const auto count = static_cast<R_xlen_t>(variants.size());
  Rcpp::IntegerVector start(count + 1), n_carriers(count), missing(count), zeroed(count),
      male_hets(count), status(count), sample = Rcpp::no_init(static_cast<R_xlen_t>(total));
  Rcpp::NumericVector mac(count), maf(count), called(count), dosage = Rcpp::no_init(sample.size());
  int* next_sample = sample.begin();
  double* next_dosage = dosage.begin();
  for (R_xlen_t i = 0; i < count; ++i) {
    const VariantCounts& counts = variants[i][cohort].counts;
    const std::vector<Call>& entries = variants[i][cohort].entries;
    for (const Call& entry : entries) {
      *next_sample++ = entry.sample;
      *next_dosage++ = entry.dosage;
    }
    start[i + 1] = start[i] + static_cast<int>(entries.size());
    n_carriers[i] = counts.n_carriers;
    mac[i] = counts.mac;
    maf[i] = counts.maf;
    missing[i] = counts.missing;
    zeroed[i] = counts.zeroed;
    called[i] = counts.called;
    male_hets[i] = counts.male_hets;
    status[i] = static_cast<int>(counts.status);
  }
  using Rcpp::Named;
  return Rcpp::List::create(Named("start") = start, Named("sample") = sample,
                            Named("dosage") = dosage, Named("n_carriers") = n_carriers,
                            Named("mac") = mac, Named("maf") = maf, Named("missing") = missing,
                            Named("zeroed") = zeroed, Named("status") = status,
                            Named("called") = called, Named("male_hets") = male_hets,
                            Named("removed") = as_removals(variants, cohort),
                            Named("lost") = as_lost_dosages(variants, cohort));
}

inline Rcpp::List as_blocks(const std::vector<CohortVariants>& variants, std::size_t n_cohorts) {
  Rcpp::List blocks(static_cast<R_xlen_t>(n_cohorts));
  for (R_xlen_t i = 0; i < blocks.size(); ++i) blocks[i] = as_sparse_columns(variants, i);
  return blocks;
}

// read_batch() on a team of its own, with the result in R's form: a block for each cohort.
template <typename FileOf, typename Open, typename Read>
Rcpp::List read_columns(int threads, std::size_t count, std::size_t n_cohorts,
                        const FileOf& file_of, const Open& open, const Read& read) {
  std::vector<CohortVariants> variants;
  ThreadTeam::run(
      threads, [&](ThreadTeam& team) { variants = read_batch(team, count, file_of, open, read); },
      Rcpp::checkUserInterrupt);
  return as_blocks(variants, n_cohorts);
}

}  // namespace rarescore
