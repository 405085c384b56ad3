#include <htslib/hts_endian.h>

#include <array>
#include <limits>

#include "io/input_error.h"
#include "io/limits.h"
#include "io/vcf_reader.h"

namespace rarescore {
namespace {

// htslib allocates whatever the header's length claims.
void check_header_size(const std::string& path) {
  const Owned<BGZF, bgzf_close> stream(bgzf_open(path.c_str(), "r"));
  std::array<std::uint8_t, 9> start{};
  if (!stream || bgzf_read(stream.get(), start.data(), start.size()) != 9) refuse_damaged(path);
  const std::uint64_t size = le_to_u32(&start[5]);
  if (size > kMostRecordBytes) refuse_claim(path, size, "bytes of header", kMostRecordBytes);
}

class BcfReader final : public VcfReader {
 public:
  explicit BcfReader(const std::string& path)
      : VcfReader(path), file_(hts_open(path.c_str(), "r")), parsed_(bcf_init()) {
    if (!file_ || !parsed_) refuse_damaged(path);
    check_end_marker(file_->fp.bgzf, path);
    check_header_size(path);
    header_.reset(bcf_hdr_read(file_.get()));
    if (!header_) throw InputError(path, "has a header that cannot be read", kRepairVcf);
    samples_.assign(header_->samples, header_->samples + bcf_hdr_nsamples(header_));
    const int dosages = bcf_hdr_id2int(header_.get(), BCF_DT_ID, "DS");
    declares_dosages_ = bcf_hdr_idinfo_exists(header_.get(), BCF_HL_FMT, dosages);
  }

  bool next() override {
    bcf1_t* parsed = parsed_.get();
    check_record_size();
    const int outcome = bcf_read(file_.get(), header_.get(), parsed);
    if (outcome == -1 && stream()->errcode == 0) return false;
    if (outcome < 0 || parsed->errcode != 0 || parsed->n_allele == 0 || parsed->pos < -1 ||
        parsed->pos >= std::numeric_limits<int>::max() ||
        bcf_unpack(parsed, BCF_UN_STR | BCF_UN_FLT) < 0) {
      refuse_damaged(path());
    }
    record_.chrom = bcf_seqname_safe(header_.get(), parsed);
    record_.pos = static_cast<int>(parsed->pos + 1);
    record_.id = parsed->d.id;
    record_.ref = parsed->d.allele[0];
    record_.alts.assign(parsed->d.allele + 1, parsed->d.allele + parsed->n_allele);
    record_.filter = filter_text();
    return true;
  }

  void decode(VcfField field, RecordCalls& calls) override {
    decode_parsed(header_.get(), parsed_.get(), field, calls);
  }

  BGZF* stream() const override { return file_->fp.bgzf; }
  const bcf_hdr_t* contig_header() const override { return header_.get(); }

 private:
  // A record starts with the sizes of its two parts. They are looked at where one block holds them.
  void check_record_size() const {
    BGZF* const blocks = stream();
    if (bgzf_peek(blocks) < 0 || blocks->block_length - blocks->block_offset < 8) return;
    const auto* sizes =
        static_cast<const std::uint8_t*>(blocks->uncompressed_block) + blocks->block_offset;
    const std::uint64_t size = std::uint64_t{le_to_u32(sizes)} + le_to_u32(sizes + 4);
    if (size > kMostRecordBytes) refuse_claim(path(), size, "bytes in a record", kMostRecordBytes);
  }

  const std::string& filter_text() {
    filter_ = parsed_->d.n_flt == 0 ? "." : "";
    for (int i = 0; i < parsed_->d.n_flt; ++i) {
      const int id = parsed_->d.flt[i];
      if (id < 0 || id >= header_->n[BCF_DT_ID] || header_->id[BCF_DT_ID][id].key == nullptr)
        refuse_damaged(path());
      filter_.append(i == 0 ? "" : ";").append(header_->id[BCF_DT_ID][id].key);
    }
    return filter_;
  }

  std::string filter_;
  Owned<htsFile, hts_close> file_;
  Owned<bcf_hdr_t, bcf_hdr_destroy> header_;
  Owned<bcf1_t, bcf_destroy> parsed_;
};

}  // namespace

std::unique_ptr<VcfReader> open_bcf(const std::string& path) {
  return std::make_unique<BcfReader>(path);
}

}  // namespace rarescore
