#pragma once

#include <htslib/bgzf.h>
#include <htslib/vcf.h>

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/inflater.h"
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

// The values of a field, as BCF encodes them: `width` of them, or that many for each sample.
struct FieldValues {
  int type = BCF_BT_NULL;
  std::size_t width = 0;  // 0 if the record lacks the field
  const std::uint8_t* bytes = nullptr;

  bool has_integers() const { return type >= BCF_BT_INT8 && type <= BCF_BT_INT32; }

  // With the mark of a vector's end as it is in 32 bits.
  std::int32_t integer(std::size_t index) const;
};

// The records of a VCF or BCF file, one at a time. Calls are decoded only on request.
class VcfReader {
 public:
  // Tells the two formats apart by content, and reads the header.
  static std::unique_ptr<VcfReader> open(const std::string& path);

  virtual ~VcfReader() = default;

  // Moves to the next record; false at the end of the file.
  virtual bool next() = 0;
  virtual void decode(VcfField field, RecordCalls& calls) = 0;

  // The value of an INFO field as a VCF writes it: empty if the record lacks it.
  virtual std::string_view info(std::string_view key) = 0;

  virtual BGZF* stream() const = 0;
  virtual Inflater& bytes() = 0;

  // The header that numbers the chromosomes for an index; null when the index names them itself.
  virtual const bcf_hdr_t* contig_header() const = 0;

  const std::string& path() const { return path_; }
  const std::vector<std::string>& samples() const { return samples_; }

  const VcfRecord& record() const { return record_; }

  // The lines of the header that start in this way.
  std::vector<std::string> declarations(std::string_view start) const;
  bool declares_dosages() const { return !declarations("##FORMAT=<ID=DS,").empty(); }

 protected:
  explicit VcfReader(std::string path) : path_(std::move(path)) {}

  void take_samples(std::string_view chrom_line);
  void decode_fields(const FieldValues& called, const FieldValues& dosages, VcfField field,
                     RecordCalls& calls);

  void check_call_count(std::size_t count) const;

  [[noreturn]] void refuse_header() const;
  [[noreturn]] void refuse_record(const std::string& fault, const std::string& remedy) const;

  std::vector<std::string> samples_;
  VcfRecord record_;
  std::string header_text_;

 private:
  void decode_dosages(const FieldValues& called, const FieldValues& dosages, RecordCalls& calls);
  const std::int32_t* widen(const FieldValues& called);

  std::string path_;
  std::vector<std::int32_t> widened_;
};

std::unique_ptr<VcfReader> open_text_vcf(const std::string& path);
std::unique_ptr<VcfReader> open_bcf(const std::string& path);

inline constexpr const char* kRepairVcf =
    "Repair it or write it again; `bcftools view` may say more about the fault.";

}  // namespace rarescore
