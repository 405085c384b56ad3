#include "io/vcf_reader.h"

#include <htslib/hts_endian.h>

#include "io/input_error.h"
#include "io/local_file.h"
#include "io/text.h"

namespace rarescore {

std::unique_ptr<VcfReader> VcfReader::open(const std::string& path) {
  // htslib would take what follows this mark for the address of an index.
  if (path.find(HTS_IDX_DELIM) != std::string::npos) {
    throw InputError(path, "has \"" HTS_IDX_DELIM "\" in its path", "Rename it.");
  }
  // Detected first, since htslib follows the URLs that some other formats hold.
  switch (detect_format(path)) {
    case vcf:
      return open_text_vcf(path);
    case bcf:
      return open_bcf(path);
    case empty_format:
      throw InputError(path, "is empty", kCopyAgain);
    default:
      throw InputError(
          path, "is not a VCF, BCF, PLINK, BGEN or GDS file",
          "Convert it with plink2 or bcftools. A VCF starts with \"##fileformat=VCF\".");
  }
}

std::int32_t FieldValues::integer(std::size_t index) const {
  if (type == BCF_BT_INT32) return le_to_i32(bytes + 4 * index);
  const bool is_byte = type == BCF_BT_INT8;
  const std::int32_t value = is_byte ? le_to_i8(bytes + index) : le_to_i16(bytes + 2 * index);
  return value == (is_byte ? bcf_int8_vector_end : bcf_int16_vector_end) ? bcf_int32_vector_end
                                                                         : value;
}

std::vector<std::string> VcfReader::declarations(std::string_view start) const {
  std::vector<std::string_view> lines;
  split(header_text_, '\n', lines);
  std::vector<std::string> found;
  for (const std::string_view line : lines) {
    if (starts_with(line, start)) found.emplace_back(line);
  }
  return found;
}

void VcfReader::take_samples(std::string_view chrom_line) {
  constexpr std::size_t kFixedColumns = 9;
  std::vector<std::string_view> names;
  split(chrom_line, '\t', names);
  if (names.size() > kFixedColumns) samples_.assign(names.begin() + kFixedColumns, names.end());
}

void VcfReader::decode_fields(const FieldValues& called, const FieldValues& dosages, VcfField field,
                              RecordCalls& calls) {
  if (called.width > 0 && !called.has_integers())
    refuse_record("has a GT field that cannot be read", kRepairVcf);
  // One odd record is missing in everyone, but a file with no such field at all is a mistake.
  if (called.width == 0 && dosages.width == 0 &&
      (declares_dosages() || !declarations("##FORMAT=<ID=GT,").empty())) {
    calls.take_nothing(record_.alts.size());
    return;
  }
  if (field == VcfField::kDosages || (field == VcfField::kEither && called.width == 0)) {
    decode_dosages(called, dosages, calls);
    return;
  }
  if (called.width == 0)
    refuse_record("has no GT field", "For dosages, give `field = \"DS\"` to rv_genotypes().");
  const std::size_t n_alts = record_.alts.size();
  // Calls take a byte an allele unless a record has over 60 alleles, and are then read in place.
  const bool is_listed =
      called.type == BCF_BT_INT8
          ? calls.take_encoded(reinterpret_cast<const std::int8_t*>(called.bytes), called.width,
                               n_alts)
          : calls.take_encoded(widen(called), called.width, n_alts);
  if (!is_listed) refuse_record("calls an allele that ALT does not list", kRepairVcf);
}

void VcfReader::decode_dosages(const FieldValues& called, const FieldValues& dosages,
                               RecordCalls& calls) {
  if (dosages.width == 0) {
    refuse_record(called.width == 0 ? "has no GT field and no DS field" : "has no DS field",
                  "Genotypes are read from one of those two: see `field` in rv_genotypes().");
  }
  if (dosages.type != BCF_BT_FLOAT)
    refuse_record("has a DS field that its header does not declare as Float", kRepairVcf);
  if (!calls.take_dosages(dosages.bytes, dosages.width, record_.alts.size(),
                          {widen(called), called.width})) {
    refuse_record("does not have a dosage from 0 to 2 for each ALT allele", kRepairVcf);
  }
}

const std::int32_t* VcfReader::widen(const FieldValues& called) {
  widened_.resize(called.width * samples_.size());
  for (std::size_t i = 0; i < widened_.size(); ++i) widened_[i] = called.integer(i);
  return widened_.data();
}

void VcfReader::check_call_count(std::size_t count) const {
  if (count != samples_.size()) refuse_record("does not have one call for each sample", kRepairVcf);
}

void VcfReader::refuse_header() const {
  throw InputError(path_, "has a header that cannot be read", kRepairVcf);
}

void VcfReader::refuse_record(const std::string& fault, const std::string& remedy) const {
  const std::string place = std::string(record_.chrom) + ":" + std::to_string(record_.pos);
  throw InputError(path_, fault + " at " + place, remedy);
}

}  // namespace rarescore
