// A view of memory that JavaScript owns.
#pragma once
#include <cstddef>
#include <cstdint>

namespace columns {

template <typename Item>
struct Span {
  Item* data;
  size_t size;
};
using Bytes = Span<uint8_t>;

}  // namespace columns
