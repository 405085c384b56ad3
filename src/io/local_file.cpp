#include "io/local_file.h"

#include <htslib/hfile.h>
#include <htslib/hts_log.h>

#include <fstream>

#include "io/input_error.h"
#include "io/limits.h"

namespace rarescore {
namespace {

[[noreturn]] void refuse_unopened(const std::string& path) {
  throw InputError(path, "cannot be opened", "Check that it exists and that you may read it.");
}

void silence_htslib() {
  [[maybe_unused]] static const bool kSilenced = (hts_set_log_level(HTS_LOG_OFF), true);
}

}  // namespace

Owned<BGZF, bgzf_close> open_stream(const std::string& path) {
  silence_htslib();
  Owned<BGZF, bgzf_close> stream(bgzf_open(path.c_str(), "r"));
  if (!stream) refuse_unopened(path);
  check_end_marker(stream.get(), path);
  return stream;
}

htsExactFormat detect_format(const std::string& path) {
  silence_htslib();
  const Owned<hFILE, hclose_abruptly> file(hopen(path.c_str(), "r"));
  if (!file) refuse_unopened(path);
  htsFormat format{};
  if (hts_detect_format(file.get(), &format) < 0) refuse_damaged(path);
  return format.format;
}

std::uint64_t file_size(const std::string& path) {
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  if (!file) refuse_unopened(path);
  return static_cast<std::uint64_t>(file.tellg());
}

void check_end_marker(BGZF* stream, const std::string& path) {
  if (bgzf_compression(stream) == bgzf && bgzf_check_EOF(stream) != 1) {
    throw InputError(path, "is cut short: its BGZF end-of-file block is missing", kCopyAgain);
  }
}

LineReader::LineReader(const std::string& path)
    : path_(path), stream_(open_stream(path)), bytes_(stream(), path) {}

// bgzf_getline() looks at one byte at a time, and hides whether the last line was finished.
bool LineReader::next() {
  line_.clear();
  finished_ = false;
  while (!finished_) {
    std::string_view part = bytes_.available();
    if (part.empty()) break;
    if (const std::size_t newline = part.find('\n'); newline != std::string_view::npos) {
      part = part.substr(0, newline + 1);
      finished_ = true;
    }
    if (line_.size() > kMostRecordBytes)
      refuse_claim(path_, line_.size(), "bytes in a line", kMostRecordBytes);
    line_.append(part);
    bytes_.consume(part.size());
  }
  if (line_.empty()) return false;
  if (finished_) line_.pop_back();
  if (!line_.empty() && line_.back() == '\r') line_.pop_back();
  return true;
}

void split(std::string_view text, char separator, std::vector<std::string_view>& fields,
           std::size_t most) {
  fields.clear();
  while (fields.size() + 1 < most) {
    const std::size_t end = text.find(separator);
    if (end == std::string_view::npos) break;
    fields.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  fields.push_back(text);
}

}  // namespace rarescore
