// Binds the spool of coded variants, which many traits read in turn.

#include "bindings/io_convert.h"
#include "io/coded_spool.h"

using namespace rarescore;

// Adds a block of variants that were read `as_coded`. Returns their places.
// [[Rcpp::export(rng = false)]]
std::vector<double> io_spool_coded(const std::string& path, const Rcpp::List& block) {
  const Rcpp::IntegerVector start = block["start"];
  const Rcpp::NumericVector frequency = block["maf"];
  const int* const sample = INTEGER(block["sample"]);
  const double* const dosage = REAL(block["dosage"]);
  CodedSpoolWriter writer(path);
  std::vector<double> places;
  std::vector<Call> entries;
  for (R_xlen_t j = 0; j < frequency.size(); ++j) {
    entries.clear();
    for (int e = start[j]; e < start[j + 1]; ++e) entries.push_back({sample[e], dosage[e]});
    places.push_back(static_cast<double>(writer.write(2 * frequency[j], entries)));
  }
  writer.finish();
  return places;
}

// The variants at these places, for the rule's one cohort. `slots` has a value for each sample of
// the spool.
// [[Rcpp::export(rng = false)]]
Rcpp::List io_read_coded(const std::string& path, const std::vector<double>& places,
                         const std::vector<int>& ploidy, SEXP slots, const Rcpp::List& rule,
                         int threads) {
  const int* const slot = INTEGER(slots);
  const VariantRule own = as_cohorts(rule)[0].rule;
  return read_columns(
      threads, places.size(), 1, [](std::size_t) { return 0; },
      [&](int) { return CodedSpoolReader(path); },
      [&](CodedSpoolReader& reader, std::size_t i, CodedVariant& coded) {
        CohortVariants variants;
        variants.push_back(reader.read(static_cast<std::uint64_t>(places[i]), slot, own,
                                       static_cast<SitePloidy>(ploidy[i]), coded));
        return variants;
      });
}
