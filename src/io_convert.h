#pragma once

// Conversions that the bindings of the readers share.

#include <Rcpp/Lightest>
#include <limits>
#include <string>
#include <vector>

#include "io/batch.h"
#include "io/variant.h"

namespace rarescore {

inline VariantRule as_variant_rule(const Rcpp::List& rule) {
  return {Rcpp::as<int>(rule["n_samples"]),
          Rcpp::as<double>(rule["max_maf"]),
          Rcpp::as<double>(rule["max_missing"]),
          Rcpp::as<double>(rule["min_dosage"]),
          Rcpp::as<std::string>(rule["impute"]) == "mean",
          Rcpp::as<std::string>(rule["allele"]) == "coded"};
}

// A view of an integer vector, which the caller keeps alive.
inline SampleSlots as_sample_slots(SEXP slots) {
  return {INTEGER(slots), static_cast<std::size_t>(Rf_xlength(slots))};
}

inline Rcpp::List as_sparse_columns(const std::vector<OrientedVariant>& variants) {
  std::size_t total = 0;
  for (const OrientedVariant& variant : variants) total += variant.entries.size();
  if (total > static_cast<std::size_t>(std::numeric_limits<int>::max())) {
    Rcpp::stop("These variants have over 2^31 carriers in all.\nLower `max_maf` or split the set.");
  }
  const auto count = static_cast<R_xlen_t>(variants.size());
  Rcpp::IntegerVector start(count + 1), n_carriers(count), missing(count), zeroed(count),
      status(count), sample = Rcpp::no_init(static_cast<R_xlen_t>(total));
  Rcpp::NumericVector mac(count), maf(count), dosage = Rcpp::no_init(sample.size());
  int* next_sample = sample.begin();
  double* next_dosage = dosage.begin();
  for (R_xlen_t i = 0; i < count; ++i) {
    const auto& [counts, entries] = variants[i];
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
    status[i] = static_cast<int>(counts.status);
  }
  using Rcpp::Named;
  return Rcpp::List::create(Named("start") = start, Named("sample") = sample,
                            Named("dosage") = dosage, Named("n_carriers") = n_carriers,
                            Named("mac") = mac, Named("maf") = maf, Named("missing") = missing,
                            Named("zeroed") = zeroed, Named("status") = status);
}

// read_batch() on a team of its own, with the result in R's form.
template <typename FileOf, typename Open, typename Read>
Rcpp::List read_columns(int threads, std::size_t count, const FileOf& file_of, const Open& open,
                        const Read& read) {
  std::vector<OrientedVariant> variants;
  Team::run(
      threads, [&](Team& team) { variants = read_batch(team, count, file_of, open, read); },
      Rcpp::checkUserInterrupt);
  return as_sparse_columns(variants);
}

}  // namespace rarescore
