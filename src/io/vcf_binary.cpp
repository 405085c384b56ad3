#include <limits>

#include "io/input_error.h"
#include "io/vcf_reader.h"

namespace rarescore {
namespace {

class BcfReader final : public VcfReader {
 public:
  explicit BcfReader(const std::string& path)
      : VcfReader(path), file_(hts_open(path.c_str(), "r")), parsed_(bcf_init()) {
    if (!file_ || !parsed_) refuse_damaged(path);
    check_end_marker(file_->fp.bgzf, path);
    header_.reset(bcf_hdr_read(file_.get()));
    if (!header_) throw InputError(path, "has a header that cannot be read", kRepairVcf);
    samples_.assign(header_->samples, header_->samples + bcf_hdr_nsamples(header_));
  }

  bool next() override {
    bcf1_t* parsed = parsed_.get();
    const int outcome = bcf_read(file_.get(), header_.get(), parsed);
    if (outcome == -1 && stream()->errcode == 0) return false;
    if (outcome < 0 || parsed->errcode != 0 || parsed->n_allele == 0 || parsed->pos < -1 ||
        parsed->pos >= std::numeric_limits<int>::max() || bcf_unpack(parsed, BCF_UN_STR) < 0) {
      refuse_damaged(path());
    }
    record_.chrom = bcf_seqname_safe(header_.get(), parsed);
    record_.pos = static_cast<int>(parsed->pos + 1);
    record_.id = parsed->d.id;
    record_.ref = parsed->d.allele[0];
    record_.alts.assign(parsed->d.allele + 1, parsed->d.allele + parsed->n_allele);
    return true;
  }

  void decode(RecordCalls& calls) override { decode_parsed(header_.get(), parsed_.get(), calls); }

  BGZF* stream() const override { return file_->fp.bgzf; }
  const bcf_hdr_t* contig_header() const override { return header_.get(); }

 private:
  Owned<htsFile, hts_close> file_;
  Owned<bcf_hdr_t, bcf_hdr_destroy> header_;
  Owned<bcf1_t, bcf_destroy> parsed_;
};

}  // namespace

std::unique_ptr<VcfReader> open_bcf(const std::string& path) {
  return std::make_unique<BcfReader>(path);
}

}  // namespace rarescore
