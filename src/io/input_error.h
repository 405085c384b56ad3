#pragma once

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

}  // namespace rarescore
