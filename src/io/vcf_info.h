#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace rarescore {

// The views hold until the reader moves on.
struct InfoRecord {
  std::string_view chrom;
  int pos = 0;
  std::string_view ref;
  std::vector<std::string_view> alts;
  std::string_view value;  // as a VCF writes it; empty if the record lacks the field
};

// One INFO field of each record of a VCF or BCF file, which need not have samples.
class InfoReader {
 public:
  static std::unique_ptr<InfoReader> open(const std::string& path, const std::string& key);

  virtual ~InfoReader() = default;

  // Moves to the next record; false at the end of the file.
  virtual bool next() = 0;

  const InfoRecord& record() const { return record_; }
  const std::vector<std::string>& declarations() const { return declarations_; }

 protected:
  InfoRecord record_;
  std::vector<std::string> declarations_;  // the header's ##INFO lines
};

// Which of the record's ALT alleles an annotation names, or -1. SnpEff writes an allele as ALT
// does. VEP drops the first base of an indel, and writes "-" if nothing is left.
int annotated_allele(const InfoRecord& record, std::string_view allele, bool is_vep);

}  // namespace rarescore
