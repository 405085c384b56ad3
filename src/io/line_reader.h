#pragma once

#include <htslib/bgzf.h>

#include <string>
#include <string_view>

#include "io/inflater.h"
#include "io/owned.h"

namespace rarescore {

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

}  // namespace rarescore
