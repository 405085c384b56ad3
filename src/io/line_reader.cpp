#include "io/line_reader.h"

#include "io/input_error.h"
#include "io/limits.h"
#include "io/local_file.h"

namespace rarescore {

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

}  // namespace rarescore
