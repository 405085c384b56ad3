#include "io/vcf_reader.h"

#include "io/input_error.h"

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

void VcfReader::decode_parsed(const bcf_hdr_t* header, bcf1_t* parsed, VcfField wanted,
                              RecordCalls& calls) {
  if (parsed->n_sample != samples_.size()) {
    refuse_record("does not have one call for each sample", kRepairVcf);
  }
  const bcf_fmt_t* field = bcf_get_fmt(header, parsed, "GT");
  if (field != nullptr && (field->p == nullptr || field->n <= 0)) field = nullptr;
  if (wanted == VcfField::kDosages || (wanted == VcfField::kEither && field == nullptr)) {
    decode_dosages(header, parsed, field, calls);
    return;
  }
  if (field == nullptr)
    refuse_record("has no GT field", "For dosages, give `field = \"DS\"` to rv_genotypes().");
  const std::size_t n_alts = record_.alts.size();
  // Calls take a byte an allele unless a record has over 60 alleles, and are then read in place.
  const bool is_listed =
      field->type == BCF_BT_INT8
          ? calls.take_encoded(reinterpret_cast<const std::int8_t*>(field->p), field->n, n_alts)
          : calls.take_encoded(widen_calls(header, parsed), field->n, n_alts);
  if (!is_listed) refuse_record("calls an allele that ALT does not list", kRepairVcf);
}

void VcfReader::decode_dosages(const bcf_hdr_t* header, bcf1_t* parsed, const bcf_fmt_t* called,
                               RecordCalls& calls) {
  const bcf_fmt_t* field = bcf_get_fmt(header, parsed, "DS");
  if (field == nullptr || field->p == nullptr) {
    refuse_record(called == nullptr ? "has no GT field and no DS field" : "has no DS field",
                  "Genotypes are read from one of those two: see `field` in rv_genotypes().");
  }
  if (field->type != BCF_BT_FLOAT || field->n <= 0) {
    refuse_record("has a DS field that its header does not declare as Float", kRepairVcf);
  }
  const RecordCalls::Ploidies ploidies{called == nullptr ? nullptr : widen_calls(header, parsed),
                                       called == nullptr ? 0 : static_cast<std::size_t>(called->n)};
  if (!calls.take_dosages(field->p, field->n, record_.alts.size(), ploidies)) {
    refuse_record("does not have a dosage from 0 to 2 for each ALT allele", kRepairVcf);
  }
}

const std::int32_t* VcfReader::widen_calls(const bcf_hdr_t* header, bcf1_t* parsed) {
  std::int32_t* values = values_.release();
  const int count = bcf_get_genotypes(header, parsed, &values, &capacity_);
  values_.reset(values);
  if (count <= 0) refuse_record("has a GT field that cannot be read", kRepairVcf);
  return values;
}

void VcfReader::refuse_record(const std::string& fault, const std::string& remedy) const {
  const std::string place = std::string(record_.chrom) + ":" + std::to_string(record_.pos);
  throw InputError(path_, fault + " at " + place, remedy);
}

}  // namespace rarescore
