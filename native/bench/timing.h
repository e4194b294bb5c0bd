#pragma once

#include <chrono>
#include <cstdint>

namespace bench {

template <typename Result>
struct Timed {
  double seconds;
  // What the last call returned.
  Result result;
};

// Times `calls` calls together.
template <typename Function>
auto timeCalls(uint64_t calls, Function function) {
  decltype(function()) result{};
  const auto start = std::chrono::steady_clock::now();
  for (uint64_t call = 0; call < calls; ++call) {
    result = function();
    // The compiler must assume that this reads the result and changes the input, so it can drop or merge no call.
    asm volatile("" : : "g"(result) : "memory");
  }
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  return Timed<decltype(result)>{elapsed.count(), result};
}

}  // namespace bench
