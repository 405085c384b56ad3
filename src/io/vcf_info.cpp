#include "io/vcf_info.h"

#include <htslib/kstring.h>
#include <htslib/vcf.h>

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <utility>

#include "io/input_error.h"
#include "io/local_file.h"
#include "io/site.h"

namespace rarescore {
namespace {

constexpr const char* kRepair = "Repair it or write it again; `bcftools view` may say more.";

bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

class TextInfoReader final : public InfoReader {
 public:
  TextInfoReader(const std::string& path, const std::string& key)
      : path_(path), prefix_(key + "="), lines_(path) {
    while (lines_.next()) {
      ++line_number_;
      if (starts_with(lines_.line(), "#CHROM")) return;
      if (starts_with(lines_.line(), "##INFO=")) declarations_.emplace_back(lines_.line());
    }
    throw InputError(path, "has no #CHROM line", kRepair);
  }

  bool next() override {
    do {
      if (!lines_.next()) return false;
      ++line_number_;
    } while (lines_.line().empty());
    if (!lines_.line_is_finished()) {
      throw InputError(path_, "is cut short: its last line is unfinished", kCopyAgain);
    }
    split(lines_.line(), '\t', fields_, 9);
    const auto pos = fields_.size() >= 8 ? parse_position(fields_[1]) : std::nullopt;
    if (!pos) {
      throw InputError(path_, "has no valid record in line " + std::to_string(line_number_),
                       kRepair);
    }
    record_.chrom = fields_[0];
    record_.pos = *pos;
    record_.ref = fields_[3];
    split(fields_[4], ',', record_.alts);
    if (fields_[4] == ".") record_.alts.clear();
    record_.value = {};
    split(fields_[7], ';', entries_);
    for (const std::string_view entry : entries_) {
      if (starts_with(entry, prefix_)) record_.value = entry.substr(prefix_.size());
    }
    return true;
  }

 private:
  std::string path_, prefix_;
  LineReader lines_;
  std::size_t line_number_ = 0;
  std::vector<std::string_view> fields_, entries_;
};

class BinaryInfoReader final : public InfoReader {
 public:
  BinaryInfoReader(const std::string& path, std::string key)
      : path_(path), key_(std::move(key)), file_(hts_open(path.c_str(), "r")), parsed_(bcf_init()) {
    if (!file_ || !parsed_) refuse_damaged(path);
    check_end_marker(file_->fp.bgzf, path);
    header_.reset(bcf_hdr_read(file_.get()));
    if (!header_ || bcf_hdr_format(header_.get(), 0, text_.get()) < 0) {
      throw InputError(path, "has a header that cannot be read", kRepair);
    }
    std::vector<std::string_view> lines;
    split({text_->s, text_->l}, '\n', lines);
    for (const std::string_view line : lines) {
      if (starts_with(line, "##INFO=")) declarations_.emplace_back(line);
    }
  }

  bool next() override {
    bcf1_t* parsed = parsed_.get();
    const int outcome = bcf_read(file_.get(), header_.get(), parsed);
    if (outcome == -1 && file_->fp.bgzf->errcode == 0) return false;
    if (outcome < 0 || parsed->errcode != 0 || parsed->n_allele == 0 || parsed->pos < -1 ||
        parsed->pos >= std::numeric_limits<int>::max() || bcf_unpack(parsed, BCF_UN_SHR) < 0) {
      refuse_damaged(path_);
    }
    record_.chrom = bcf_seqname_safe(header_.get(), parsed);
    record_.pos = static_cast<int>(parsed->pos + 1);
    record_.ref = parsed->d.allele[0];
    record_.alts.assign(parsed->d.allele + 1, parsed->d.allele + parsed->n_allele);
    record_.value = {};
    const bcf_info_t* info = bcf_get_info(header_.get(), parsed, key_.c_str());
    if (info != nullptr && info->vptr != nullptr && info->len > 0) {
      text_->l = 0;
      if (bcf_fmt_array(text_.get(), info->len, info->type, info->vptr) < 0) refuse_damaged(path_);
      record_.value = {text_->s, text_->l};
    }
    return true;
  }

 private:
  std::string path_, key_;
  Owned<htsFile, hts_close> file_;
  Owned<bcf_hdr_t, bcf_hdr_destroy> header_;
  Owned<bcf1_t, bcf_destroy> parsed_;
  kstring_t buffer_{};
  Owned<kstring_t, ks_free> text_{&buffer_};
};

std::string_view or_dash(std::string_view allele) { return allele.empty() ? "-" : allele; }

// What is left of `alt` without the bases that it shares with `ref` at either end.
std::string_view minimal_allele(std::string_view ref, std::string_view alt) {
  while (!ref.empty() && !alt.empty() && ref.front() == alt.front()) {
    ref.remove_prefix(1);
    alt.remove_prefix(1);
  }
  while (!ref.empty() && !alt.empty() && ref.back() == alt.back()) {
    ref.remove_suffix(1);
    alt.remove_suffix(1);
  }
  return or_dash(alt);
}

bool has_padding_base(const InfoRecord& record) {
  bool has_indel = false;
  for (const std::string_view alt : record.alts) {
    if (alt == "*") continue;
    if (alt.empty() || alt.substr(0, 1) != record.ref.substr(0, 1)) return false;
    has_indel = has_indel || alt.size() != record.ref.size();
  }
  return has_indel;
}

}  // namespace

std::unique_ptr<InfoReader> InfoReader::open(const std::string& path, const std::string& key) {
  // htslib would take what follows this mark for the address of an index.
  if (path.find(HTS_IDX_DELIM) != std::string::npos) {
    throw InputError(path, "has \"" HTS_IDX_DELIM "\" in its path", "Rename it.");
  }
  const htsExactFormat format = detect_format(path);
  if (format == vcf) return std::make_unique<TextInfoReader>(path, key);
  if (format == bcf) return std::make_unique<BinaryInfoReader>(path, key);
  throw InputError(path, "is not a VCF or BCF file", "A VCF starts with \"##fileformat=VCF\".");
}

int annotated_allele(const InfoRecord& record, std::string_view allele, bool is_vep) {
  const auto& alts = record.alts;
  const auto find = [&](const auto& spell) {
    const auto fits = [&](std::string_view alt) { return spell(alt) == allele; };
    const auto found = std::find_if(alts.begin(), alts.end(), fits);
    return found == alts.end() ? -1 : static_cast<int>(found - alts.begin());
  };
  int found = -1;
  if (is_vep && has_padding_base(record)) {
    found = find([](std::string_view alt) { return alt == "*" ? alt : or_dash(alt.substr(1)); });
  }
  if (found < 0) found = find([](std::string_view alt) { return alt; });
  if (found >= 0 || !is_vep) return found;
  // VEP has words of its own for symbolic alleles, such as "deletion".
  if (alts.size() == 1 && starts_with(alts[0], "<")) return 0;
  return find([&](std::string_view alt) { return minimal_allele(record.ref, alt); });
}

}  // namespace rarescore
