// Binds the readers of set files: fields of text, names of sites, and a VCF's INFO column.

#include <Rcpp/Lightest>
#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "io/input_error.h"
#include "io/site.h"
#include "io/site_name.h"
#include "io/text.h"
#include "io/vcf_info.h"

namespace {

using namespace rarescore;
using Rcpp::Named;

std::string_view view_of(SEXP text) { return {CHAR(text), static_cast<std::size_t>(LENGTH(text))}; }

// `part` of the string `whole`, in the same encoding. NA if it is empty.
SEXP part_of(SEXP whole, std::string_view part) {
  if (part.empty()) return NA_STRING;
  return Rf_mkCharLenCE(part.data(), static_cast<int>(part.size()), Rf_getCharCE(whole));
}

template <typename Visit>
void for_each_field(std::string_view line, const std::vector<char>& separates, const Visit& visit) {
  std::size_t from = 0;
  for (std::size_t to = 0; to <= line.size(); ++to) {
    if (to < line.size() && separates[static_cast<unsigned char>(line[to])] == 0) continue;
    std::string_view field = line.substr(from, to - from);
    from = to + 1;
    while (!field.empty() && field.front() == ' ') field.remove_prefix(1);
    while (!field.empty() && field.back() == ' ') field.remove_suffix(1);
    if (field.size() > 1 && field.front() == '"' && field.back() == '"') {
      field = field.substr(1, field.size() - 2);
    } else if (std::count(field.begin(), field.end(), '"') == 1) {
      // One end of a quoted list, as spreadsheets write a cell with commas.
      if (field.front() == '"') field.remove_prefix(1);
      if (!field.empty() && field.back() == '"') field.remove_suffix(1);
    }
    if (!field.empty()) visit(field);
  }
}

std::string name_of(const VcfRecord& record, std::size_t alt) {
  std::string name(record.chrom);
  name.append(":").append(std::to_string(record.pos)).append(":").append(record.ref);
  return name.append(":").append(record.alts[alt]);
}

template <typename Visit>
void for_each_value(const std::string& path, const std::string& key, const Visit& visit) {
  const auto reader = VcfReader::open(path);
  for (std::size_t count = 1; reader->next(); ++count) {
    if (count % 4096 == 0) Rcpp::checkUserInterrupt();
    const VcfRecord& record = reader->record();
    const std::string_view value = reader->info(key);
    if (!value.empty() && value != "." && !record.alts.empty()) visit(record, value);
  }
}

}  // namespace

// The `fields` of all lines in one vector, and the `counts` of them by line. Any run of
// `separators` parts two fields, and quotes around a field are dropped.
// [[Rcpp::export(rng = false)]]
Rcpp::List io_split_fields(const Rcpp::CharacterVector& lines, const std::string& separators) {
  std::vector<char> separates(256);
  for (const char mark : separators) separates[static_cast<unsigned char>(mark)] = 1;
  Rcpp::IntegerVector counts(lines.size());
  R_xlen_t total = 0;
  for (R_xlen_t i = 0; i < lines.size(); ++i) {
    for_each_field(view_of(STRING_ELT(lines, i)), separates,
                   [&](std::string_view) { ++counts[i]; });
    total += counts[i];
  }
  Rcpp::CharacterVector fields(total);
  R_xlen_t next = 0;
  for (R_xlen_t i = 0; i < lines.size(); ++i) {
    SEXP line = STRING_ELT(lines, i);
    for_each_field(view_of(line), separates, [&](std::string_view field) {
      SET_STRING_ELT(fields, next++, part_of(line, field));
    });
  }
  return Rcpp::List::create(Named("fields") = fields, Named("counts") = counts);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List io_parse_site_names(const Rcpp::CharacterVector& names) {
  const R_xlen_t count = names.size();
  Rcpp::CharacterVector chrom(count), ref(count), alt(count);
  Rcpp::IntegerVector pos(count);
  for (R_xlen_t i = 0; i < count; ++i) {
    SEXP name = STRING_ELT(names, i);
    const SiteName site = parse_site_name(view_of(name)).value_or(SiteName{{}, NA_INTEGER, {}, {}});
    SET_STRING_ELT(chrom, i, part_of(name, site.chrom));
    pos[i] = site.pos;
    SET_STRING_ELT(ref, i, part_of(name, site.ref));
    SET_STRING_ELT(alt, i, part_of(name, site.alt));
  }
  return Rcpp::List::create(Named("chrom") = chrom, Named("pos") = pos, Named("id") = names,
                            Named("ref") = ref, Named("alt") = alt);
}

// [[Rcpp::export(rng = false)]]
std::vector<std::string> io_info_declarations(const std::string& path) {
  return VcfReader::open(path)->declarations("##INFO=");
}

// The value of an INFO field for each ALT allele.
// [[Rcpp::export(rng = false)]]
Rcpp::List io_info_by_allele(const std::string& path, const std::string& key) {
  std::vector<std::string> variants, values;
  std::vector<std::string_view> parts;
  for_each_value(path, key, [&](const VcfRecord& record, std::string_view value) {
    split(value, ',', parts);
    const std::size_t n_alts = record.alts.size();
    // A field may start with a value for REF.
    if (parts.size() != n_alts && parts.size() != n_alts + 1) {
      throw InputError(path,
                       "lacks a value of " + key + " for each allele at " + name_of(record, 0),
                       "Choose a field that has one, or repair the record.");
    }
    for (std::size_t alt = 0; alt < n_alts; ++alt) {
      variants.push_back(name_of(record, alt));
      values.emplace_back(parts[parts.size() - n_alts + alt]);
    }
  });
  return Rcpp::List::create(Named("variant") = variants, Named("value") = values);
}

// A row for each distinct annotation of each allele, with its parts at `places`. These and
// `number_place`, that of VEP's ALLELE_NUM, count from 1, with 0 for a part that the file lacks.
// [[Rcpp::export(rng = false)]]
Rcpp::List io_consequences(const std::string& path, const std::string& key, bool is_vep,
                           const std::vector<int>& places, int allele_place, int number_place) {
  std::vector<std::string> variants, strays;
  std::vector<std::vector<std::string>> columns(places.size());
  std::vector<std::string_view> annotations, parts;
  const auto part = [&](std::size_t place) {
    return place >= 1 && place <= parts.size() ? parts[place - 1] : std::string_view();
  };
  const auto repeats = [&](std::size_t row) {
    for (std::size_t c = 0; c < places.size(); ++c) {
      if (columns[c][row] != part(places[c])) return false;
    }
    return true;
  };
  for_each_value(path, key, [&](const VcfRecord& record, std::string_view value) {
    const std::size_t first = variants.size();
    const int n_alts = static_cast<int>(record.alts.size());
    split(value, ',', annotations);
    for (const std::string_view annotation : annotations) {
      split(annotation, '|', parts);
      // Splitting a record by allele leaves the numbers of the whole record in each part.
      const int number = n_alts > 1 ? parse_position(part(number_place)).value_or(0) : 0;
      const int alt = number >= 1 && number <= n_alts
                          ? number - 1
                          : annotated_allele(record, part(allele_place), is_vep);
      if (alt < 0) {
        strays.push_back(name_of(record, 0));
        continue;
      }
      const std::string name = name_of(record, alt);
      std::size_t row = first;
      while (row < variants.size() && !(variants[row] == name && repeats(row))) ++row;
      if (row < variants.size()) continue;
      variants.push_back(name);
      for (std::size_t c = 0; c < places.size(); ++c) columns[c].emplace_back(part(places[c]));
    }
  });
  return Rcpp::List::create(Named("variant") = variants, Named("parts") = columns,
                            Named("strays") = strays);
}
