#include "engine/settings.h"

#include <array>
#include <stdexcept>

namespace rarescore {
namespace {

constexpr std::array kMethodNames{"auto",        "asymptotic",  "exact",     "carrier",
                                  "conditional", "permutation", "bootstrap", "perturbation",
                                  "moment",      "quantile",    "hybrid"};

}  // namespace

const char* name_of(Method method) { return kMethodNames.at(static_cast<std::size_t>(method)); }

Method method_named(const std::string& name) {
  for (std::size_t i = 0; i < kMethodNames.size(); ++i) {
    if (name == kMethodNames[i]) return static_cast<Method>(i);
  }
  throw std::invalid_argument("There is no method called " + name + ".");
}

}  // namespace rarescore
