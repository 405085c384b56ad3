#include "io/input_error.h"

namespace rarescore {

void refuse_damaged(const std::string& path) {
  throw InputError(path, "is cut short or damaged", kCopyAgain);
}

void refuse_claim(const std::string& path, std::uint64_t claimed, const std::string& noun,
                  std::uint64_t limit) {
  throw InputError(path,
                   "claims " + std::to_string(claimed) + " " + noun + ", beyond the limit of " +
                       std::to_string(limit),
                   "It is most likely damaged: download, copy or write it again.");
}

void refuse_changed(const std::string& path) {
  throw InputError(path, "changed while it was being read", "Run again.");
}

void refuse_uncopied(const std::string& path) {
  throw InputError(path, "cannot be decompressed", "Free some space in tempdir().");
}

}  // namespace rarescore
