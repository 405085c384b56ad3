#pragma once

#include <memory>

namespace rarescore {

// Ownership of a C library's object.
template <auto release>
struct Release {
  template <typename Object>
  void operator()(Object* object) const {
    release(object);
  }
};
template <typename Object, auto release>
using Owned = std::unique_ptr<Object, Release<release>>;

}  // namespace rarescore
