#include "io/local_file.h"

#include <htslib/hfile.h>
#include <htslib/hts_log.h>

#include <fstream>

#include "io/input_error.h"

namespace rarescore {
namespace {

[[noreturn]] void refuse_unopened(const std::string& path) {
  throw InputError(path, "cannot be opened", "Check that it exists and that you may read it.");
}

void silence_htslib() {
  [[maybe_unused]] static const bool kSilenced = (hts_set_log_level(HTS_LOG_OFF), true);
}

// Refuses a BGZF file without its end marker, the only sign of a cut between two blocks.
void check_end_marker(BGZF* stream, const std::string& path) {
  if (bgzf_compression(stream) == bgzf && bgzf_check_EOF(stream) != 1) {
    throw InputError(path, "is cut short: its BGZF end-of-file block is missing", kCopyAgain);
  }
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

}  // namespace rarescore
