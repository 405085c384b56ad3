#include <htslib/kstring.h>

#include <algorithm>
#include <new>

#include "io/input_error.h"
#include "io/line_reader.h"
#include "io/owned.h"
#include "io/site.h"
#include "io/text.h"
#include "io/vcf_reader.h"

namespace rarescore {
namespace {

enum Column : std::uint8_t { kChrom, kPos, kId, kRef, kAlt, kFilter = 6, kInfo, kFormat, kSamples };

class TextVcfReader final : public VcfReader {
 public:
  explicit TextVcfReader(const std::string& path) : VcfReader(path), lines_(path) {
    do {
      if (!next_line() || lines_.line().front() != '#') {
        throw InputError(path, "is cut short or lacks its #CHROM line", kCopyAgain);
      }
      header_text_.append(lines_.line()).push_back('\n');
    } while (!starts_with(lines_.line(), "#CHROM"));
    take_samples(lines_.line());
  }

  bool next() override {
    if (!next_line()) return false;
    split(lines_.line(), '\t', fields_, kSamples + 1);
    const auto pos = fields_.size() > (samples_.empty() ? kInfo : kSamples)
                         ? parse_position(fields_[kPos])
                         : std::nullopt;
    if (!pos) {
      const std::string start(lines_.line().substr(0, 30));
      throw InputError(path(), "has a line that is not a whole record: \"" + start + "\"",
                       kRepairVcf);
    }
    record_.chrom = fields_[kChrom];
    record_.pos = *pos;
    record_.id = fields_[kId];
    record_.ref = fields_[kRef];
    record_.filter = fields_[kFilter];
    record_.alts.clear();
    if (fields_[kAlt] != ".") split(fields_[kAlt], ',', record_.alts);
    if (samples_.empty()) return true;
    // Counting tabs costs as much as decoding, so it is kept for lines of an unusual length.
    if (fields_[kFormat] != "GT" || fields_[kSamples].size() + 1 != 4 * samples_.size()) {
      check_sample_columns();
    }
    return true;
  }

  void decode(VcfField field, RecordCalls& calls) override {
    if (parse_usual(field, calls)) return;
    check_sample_columns();
    parse_with_htslib();
    decode_fields(parsed_field("GT"), parsed_field("DS"), field, calls);
  }

  std::string_view info(std::string_view key) override {
    split(fields_[kInfo], ';', keys_);
    for (const std::string_view entry : keys_) {
      if (starts_with(entry, key) && entry.substr(key.size(), 1) == "=")
        return entry.substr(key.size() + 1);
    }
    return {};
  }

  BGZF* stream() const override { return lines_.stream(); }
  Inflater& bytes() override { return lines_.bytes(); }
  const bcf_hdr_t* contig_header() const override { return nullptr; }

 private:
  bool parse_usual(VcfField field, RecordCalls& calls) {
    split(fields_[kFormat], ':', keys_);
    const bool has_calls = keys_[0] == "GT";
    if (has_calls && field != VcfField::kDosages)
      return calls.parse_usual_text(fields_[kSamples], record_.alts.size());
    const auto dosages = std::find(keys_.begin(), keys_.end(), "DS");
    return field != VcfField::kCalls && dosages != keys_.end() && record_.alts.size() == 1 &&
           std::find(keys_.begin() + 1, keys_.end(), "GT") == keys_.end() &&
           calls.parse_usual_dosages(fields_[kSamples], dosages - keys_.begin(), has_calls);
  }

  FieldValues parsed_field(const char* key) const {
    check_call_count(parsed_->n_sample);
    const bcf_fmt_t* const field = bcf_get_fmt(header_.get(), parsed_.get(), key);
    if (field == nullptr || field->p == nullptr || field->n <= 0) return {};
    return {field->type, static_cast<std::size_t>(field->n), field->p};
  }

  bool next_line() {
    do {
      if (!lines_.next()) return false;
    } while (lines_.line().empty());
    // A cut inside the last call could pass for a haploid one.
    if (!lines_.line_is_finished()) {
      throw InputError(path(), "is cut short: its last line is unfinished",
                       "Download or write it again. If it is whole, end it with a line break.");
    }
    return true;
  }

  // htslib ignores surplus columns.
  void check_sample_columns() const {
    const std::string_view columns = fields_[kSamples];
    const std::size_t count = std::count(columns.begin(), columns.end(), '\t') + 1;
    if (count != samples_.size()) {
      refuse_record("names " + std::to_string(samples_.size()) + " samples, but has " +
                        std::to_string(count) + " sample columns",
                    kRepairVcf);
    }
  }

  void parse_with_htslib() {
    if (!header_) {
      header_.reset(bcf_hdr_init("r"));
      parsed_.reset(bcf_init());
      if (!header_ || !parsed_) throw std::bad_alloc();
      if (std::string text = header_text_; bcf_hdr_parse(header_.get(), text.data()) < 0) {
        refuse_header();
      }
      // htslib would take an undeclared field for text.
      if (!declares_dosages() &&
          (bcf_hdr_append(header_.get(), "##FORMAT=<ID=DS,Number=A,Type=Float,Description=\"\">") <
               0 ||
           bcf_hdr_sync(header_.get()) < 0))
        throw std::bad_alloc();
    }
    // vcf_parse() writes into its input.
    const std::string_view line = lines_.line();
    if (kputsn(line.data(), line.size(), ks_clear(copy_.get())) < 0) throw std::bad_alloc();
    constexpr int kHarmless = BCF_ERR_CTG_UNDEF | BCF_ERR_TAG_UNDEF;
    if (vcf_parse(copy_.get(), header_.get(), parsed_.get()) < 0 ||
        (parsed_->errcode & ~kHarmless)) {
      refuse_record("has a record that cannot be read", kRepairVcf);
    }
  }

  LineReader lines_;
  std::vector<std::string_view> fields_;
  std::vector<std::string_view> keys_;

  Owned<bcf_hdr_t, bcf_hdr_destroy> header_;
  Owned<bcf1_t, bcf_destroy> parsed_;
  kstring_t buffer_{};
  Owned<kstring_t, ks_free> copy_{&buffer_};
};

}  // namespace

std::unique_ptr<VcfReader> open_text_vcf(const std::string& path) {
  return std::make_unique<TextVcfReader>(path);
}

}  // namespace rarescore
