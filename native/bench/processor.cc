#include "processor.h"

#include <algorithm>
#include <thread>

#if defined(__x86_64__)
#include <cpuid.h>
#endif
#if defined(__linux__)
#include <sched.h>
#endif

namespace bench {
namespace {

#if defined(__x86_64__)

struct Registers {
  unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
};

// All zeros for a leaf that the processor does not have.
Registers readCpuid(unsigned leaf) {
  Registers read;
  __get_cpuid_count(leaf, 0, &read.eax, &read.ebx, &read.ecx, &read.edx);
  return read;
}

std::vector<Feature> detectFeatures() {
  const Registers basic = readCpuid(1), extended = readCpuid(7);
  unsigned saved = 0;
  if (basic.ecx & bit_OSXSAVE) asm volatile("xgetbv" : "=a"(saved) : "c"(0) : "edx");
  constexpr unsigned kYmmState = 0x06, kZmmState = 0xe6;
  const bool ymm = (saved & kYmmState) == kYmmState, zmm = (saved & kZmmState) == kZmmState;
  return {
      {"sse", (basic.edx & bit_SSE) != 0, true},
      {"sse2", (basic.edx & bit_SSE2) != 0, true},
      {"sse3", (basic.ecx & bit_SSE3) != 0, true},
      {"ssse3", (basic.ecx & bit_SSSE3) != 0, true},
      {"sse4.1", (basic.ecx & bit_SSE4_1) != 0, true},
      {"sse4.2", (basic.ecx & bit_SSE4_2) != 0, true},
      {"avx", (basic.ecx & bit_AVX) != 0, ymm},
      {"f16c", (basic.ecx & bit_F16C) != 0, ymm},
      {"fma", (basic.ecx & bit_FMA) != 0, ymm},
      {"avx2", (extended.ebx & bit_AVX2) != 0, ymm},
      {"avx512f", (extended.ebx & bit_AVX512F) != 0, zmm},
      {"avx512dq", (extended.ebx & bit_AVX512DQ) != 0, zmm},
      {"avx512bw", (extended.ebx & bit_AVX512BW) != 0, zmm},
      {"avx512vl", (extended.ebx & bit_AVX512VL) != 0, zmm},
  };
}

#elif defined(__aarch64__)

// The arm64 calling convention passes floats in NEON registers, so no system runs without it.
std::vector<Feature> detectFeatures() { return {{"neon", true, true}}; }

#else

std::vector<Feature> detectFeatures() { return {}; }

#endif

}  // namespace

const std::vector<Feature>& listFeatures() {
  static const std::vector<Feature> features = detectFeatures();
  return features;
}

unsigned countCores() {
#if defined(__linux__)
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(1u, std::thread::hardware_concurrency());
}

}  // namespace bench
