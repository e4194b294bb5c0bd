#pragma once

#include <cstddef>

namespace bench {

// Adds floats in order into one accumulator, whose type decides how many digits survive.
// Inlined into the timing loop, GCC moves the accumulator out of its float register, and times that move too.
template <typename Accumulator>
[[gnu::noinline]] Accumulator addUp(const float* values, size_t size) {
  Accumulator sum = 0;
  for (size_t i = 0; i < size; ++i) sum += values[i];
  return sum;
}

}  // namespace bench
