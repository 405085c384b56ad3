#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace rarescore {

// A fault in a file. `fault` continues the sentence that the file's name begins.
class InputError : public std::runtime_error {
 public:
  InputError(const std::string& path, const std::string& fault, const std::string& remedy)
      : std::runtime_error("The file \"" + path + "\" " + fault + ".\n" + remedy) {}
};

inline constexpr const char* kCopyAgain = "Download, copy or write it again.";

[[noreturn]] void refuse_damaged(const std::string& path);

// For a size in a file that is beyond one of io/limits.h.
[[noreturn]] void refuse_claim(const std::string& path, std::uint64_t claimed,
                               const std::string& noun, std::uint64_t limit);

// For a file that no longer holds the samples that it held when it was opened.
[[noreturn]] void refuse_changed(const std::string& path);

// For a compressed file whose plain copy could not be written.
[[noreturn]] void refuse_uncopied(const std::string& path);

}  // namespace rarescore
