#include "io/text.h"

namespace rarescore {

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
