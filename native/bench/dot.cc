#include "dot.h"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "processor.h"
#include "thread-pool.h"

namespace bench {
namespace {

// A float accumulator loses digits as it grows, so none runs for longer than this.
constexpr size_t kBlockSize = size_t{1} << 15;
// A few cores use all the memory bandwidth, so more would gain nothing.
constexpr unsigned kMaxThreads = 8;

// Each addition waits for the one before it.
float dotScalar(const float* a, const float* b, size_t size) {
  float sum = 0;
  for (size_t i = 0; i < size; ++i) sum += a[i] * b[i];
  return sum;
}

// Still scalar, but its sums are independent, so the processor overlaps them. Sixteen would not fit x86's registers.
float dotUnrolled16(const float* a, const float* b, size_t size) {
  float sums[8] = {};
  size_t i = 0;
  for (; i + 16 <= size; i += 16) {
#pragma GCC unroll 16
    for (size_t step = 0; step < 16; ++step) sums[step % 8] += a[i + step] * b[i + step];
  }
  const float sum = ((sums[0] + sums[1]) + (sums[2] + sums[3])) + ((sums[4] + sums[5]) + (sums[6] + sums[7]));
  return sum + dotScalar(a + i, b + i, size - i);
}

#if !defined(__x86_64__)
constexpr DotFunction dotSse = nullptr, dotAvx2 = nullptr, dotAvx512 = nullptr;
#endif
#if !defined(__aarch64__)
constexpr DotFunction dotNeon = nullptr;
#endif

const DotFunction bestFunction = findBestDotKernel().function;

// This is kept out of dot, so that a short vector does not pay for this function's stack frame.
[[gnu::noinline]] double dotByBlocks(const float* a, const float* b, size_t size) {
  const size_t blocks = (size + kBlockSize - 1) / kBlockSize;
  const auto dotBlock = [=](size_t block) {
    const size_t start = block * kBlockSize;
    return bestFunction(a + start, b + start, std::min(kBlockSize, size - start));
  };
  if (size < kThreadedDotSize) {
    double sum = 0;
    for (size_t block = 0; block < blocks; ++block) sum += dotBlock(block);
    return sum;
  }
  static ThreadPool pool(countDotThreads() - 1);
  std::vector<float> parts(blocks);
  pool.run(blocks, [&](size_t block) { parts[block] = dotBlock(block); });
  return std::accumulate(parts.begin(), parts.end(), 0.0);
}

}  // namespace

const std::vector<DotKernel>& listDotKernels() {
  static const std::vector<DotKernel> kernels = {
      {"scalar", dotScalar, {}},
      {"unrolled16", dotUnrolled16, {}},
      {"sse", dotSse, {"sse"}},
      {"avx2", dotAvx2, {"avx2", "fma"}},
      {"avx512", dotAvx512, {"avx512f"}},
      {"neon", dotNeon, {"neon"}},
  };
  return kernels;
}

std::string explainUnavailable(const DotKernel& kernel) {
  const std::vector<Feature>& features = listFeatures();
  for (const char* need : kernel.needs) {
    const auto feature = std::find_if(features.begin(), features.end(),
                                      [&](const Feature& each) { return std::strcmp(each.name, need) == 0; });
    if (feature == features.end() || !feature->inProcessor) return std::string("the processor lacks ") + need;
    if (!feature->enabledBySystem) return std::string("the operating system has not enabled ") + need;
  }
  return "";
}

const DotKernel& findBestDotKernel() {
  const std::vector<DotKernel>& kernels = listDotKernels();
  const auto canRun = [](const DotKernel& kernel) { return explainUnavailable(kernel).empty(); };
  return *std::find_if(kernels.rbegin(), kernels.rend(), canRun);
}

unsigned countDotThreads() { return std::min(countCores(), kMaxThreads); }

double dot(const float* a, const float* b, size_t size) {
  return size <= kBlockSize ? bestFunction(a, b, size) : dotByBlocks(a, b, size);
}

}  // namespace bench
