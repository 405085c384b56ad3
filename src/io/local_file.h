#pragma once

#include <htslib/bgzf.h>
#include <htslib/hts.h>

#include <cstdint>
#include <string>

#include "io/owned.h"

namespace rarescore {

// htslib takes some paths for URLs, but never an absolute one: every `path` here is absolute.

htsExactFormat detect_format(const std::string& path);

std::uint64_t file_size(const std::string& path);

// A plain, gzip or BGZF file.
Owned<BGZF, bgzf_close> open_stream(const std::string& path);

}  // namespace rarescore
