#pragma once

#include <htslib/bgzf.h>
#include <htslib/vcf.h>

#include <cstdint>
#include <cstdlib>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/local_file.h"
#include "io/vcf_calls.h"

namespace rarescore {

// The views hold until the reader moves on.
struct VcfRecord {
  std::string_view chrom;
  int pos = 0;
  std::string_view id;
  std::string_view ref;
  std::vector<std::string_view> alts;
  std::string_view filter;
};

// Where genotypes come from. kEither takes GT from a record that has it, and otherwise DS.
enum class VcfField : std::uint8_t { kEither, kCalls, kDosages };

// The records of a VCF or BCF file, one at a time. Calls are decoded only on request.
class VcfReader {
 public:
  // Tells the two formats apart by content, and reads the header.
  static std::unique_ptr<VcfReader> open(const std::string& path);

  virtual ~VcfReader() = default;

  // Moves to the next record; false at the end of the file.
  virtual bool next() = 0;
  virtual void decode(VcfField field, RecordCalls& calls) = 0;
  virtual BGZF* stream() const = 0;

  // The header that numbers the chromosomes for an index; null when the index names them itself.
  virtual const bcf_hdr_t* contig_header() const = 0;

  const std::string& path() const { return path_; }
  const std::vector<std::string>& samples() const { return samples_; }
  bool declares_dosages() const { return declares_dosages_; }
  const VcfRecord& record() const { return record_; }

 protected:
  explicit VcfReader(std::string path) : path_(std::move(path)) {}

  // Decodes a record that htslib has parsed.
  void decode_parsed(const bcf_hdr_t* header, bcf1_t* parsed, VcfField field, RecordCalls& calls);

  [[noreturn]] void refuse_record(const std::string& fault, const std::string& remedy) const;

  std::vector<std::string> samples_;
  VcfRecord record_;
  bool declares_dosages_ = false;

 private:
  void decode_dosages(const bcf_hdr_t* header, bcf1_t* parsed, const bcf_fmt_t* called,
                      RecordCalls& calls);
  const std::int32_t* widen_calls(const bcf_hdr_t* header, bcf1_t* parsed);

  std::string path_;
  Owned<std::int32_t, std::free> values_;
  int capacity_ = 0;
};

std::unique_ptr<VcfReader> open_text_vcf(const std::string& path);
std::unique_ptr<VcfReader> open_bcf(const std::string& path);

inline constexpr const char* kRepairVcf =
    "Repair it or write it again; `bcftools view` may say more about the fault.";

}  // namespace rarescore
