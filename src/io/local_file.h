#pragma once

#include <htslib/bgzf.h>
#include <htslib/hts.h>

#include <cstdint>

#include <string>
#include <string_view>
#include <vector>

#include "io/inflater.h"
#include "io/owned.h"

namespace rarescore {

// htslib takes some paths for URLs, but never an absolute one: every `path` here is absolute.

htsExactFormat detect_format(const std::string& path);

std::uint64_t file_size(const std::string& path);

// A plain, gzip or BGZF file.
Owned<BGZF, bgzf_close> open_stream(const std::string& path);

// Refuses a BGZF file without its end marker, the only sign of a cut between two blocks.
void check_end_marker(BGZF* stream, const std::string& path);

// The lines of a plain, gzip or BGZF file.
class LineReader {
 public:
  explicit LineReader(const std::string& path);

  // Moves to the next line; false at the end of the file.
  bool next();

  std::string_view line() const { return line_; }  // without its LF or CRLF
  bool line_is_finished() const { return finished_; }
  BGZF* stream() const { return stream_.get(); }
  Inflater& bytes() { return bytes_; }

 private:
  std::string path_;
  Owned<BGZF, bgzf_close> stream_;
  Inflater bytes_;
  std::string line_;
  bool finished_ = true;
};

inline bool starts_with(std::string_view text, std::string_view prefix) {
  return text.substr(0, prefix.size()) == prefix;
}

// Splits at each `separator`, into at most `most` fields: the last one holds the rest.
void split(std::string_view text, char separator, std::vector<std::string_view>& fields,
           std::size_t most = std::string_view::npos);

}  // namespace rarescore
