#include "dot.h"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "processor.h"
#include "thread_pool.h"

namespace bench {
namespace {

// A float accumulator loses digits as it grows, so none runs for longer than this.
constexpr size_t kBlockSize = size_t{1} << 15;
// A few cores are enough to fill the path to memory.
constexpr unsigned kMostThreads = 8;

// Each addition waits for the one before it.
float DotScalar(const float* a, const float* b, size_t size) {
  float sum = 0;
  for (size_t i = 0; i < size; ++i) sum += a[i] * b[i];
  return sum;
}

// Still scalar, but its sums are independent, so the processor overlaps them. Sixteen would not fit x86's registers.
float DotUnrolled16(const float* a, const float* b, size_t size) {
  float sums[8] = {};
  size_t i = 0;
  for (; i + 16 <= size; i += 16) {
#pragma GCC unroll 16
    for (size_t step = 0; step < 16; ++step) sums[step % 8] += a[i + step] * b[i + step];
  }
  const float sum = ((sums[0] + sums[1]) + (sums[2] + sums[3])) + ((sums[4] + sums[5]) + (sums[6] + sums[7]));
  return sum + DotScalar(a + i, b + i, size - i);
}

#if !defined(__x86_64__)
constexpr DotFunction DotSse = nullptr, DotAvx2 = nullptr, DotAvx512 = nullptr;
#endif
#if !defined(__aarch64__)
constexpr DotFunction DotNeon = nullptr;
#endif

const DotFunction best_function = FindBestDotKernel().function;

// Apart from Dot, so that a short vector does not pay for this function's stack frame.
[[gnu::noinline]] double DotByBlocks(const float* a, const float* b, size_t size) {
  const size_t blocks = (size + kBlockSize - 1) / kBlockSize;
  const auto dot_block = [=](size_t block) {
    const size_t start = block * kBlockSize;
    return best_function(a + start, b + start, std::min(kBlockSize, size - start));
  };
  if (size < kThreadedDotSize) {
    double sum = 0;
    for (size_t block = 0; block < blocks; ++block) sum += dot_block(block);
    return sum;
  }
  static ThreadPool pool(CountDotThreads() - 1);
  std::vector<float> parts(blocks);
  pool.Run(blocks, [&](size_t block) { parts[block] = dot_block(block); });
  return std::accumulate(parts.begin(), parts.end(), 0.0);
}

}  // namespace

const std::vector<DotKernel>& ListDotKernels() {
  static const std::vector<DotKernel> kernels = {
      {"scalar", DotScalar, {}},
      {"unrolled16", DotUnrolled16, {}},
      {"sse", DotSse, {"sse"}},
      {"avx2", DotAvx2, {"avx2", "fma"}},
      {"avx512", DotAvx512, {"avx512f"}},
      {"neon", DotNeon, {"neon"}},
  };
  return kernels;
}

std::string FindObstacle(const DotKernel& kernel) {
  const std::vector<Feature>& features = ListFeatures();
  for (const char* need : kernel.needs) {
    const auto feature = std::find_if(features.begin(), features.end(),
                                      [&](const Feature& each) { return std::strcmp(each.name, need) == 0; });
    if (feature == features.end() || !feature->in_processor) return std::string("the processor lacks ") + need;
    if (!feature->enabled_by_system) return std::string("the operating system has not enabled ") + need;
  }
  return "";
}

const DotKernel& FindBestDotKernel() {
  const std::vector<DotKernel>& kernels = ListDotKernels();
  const auto can_run = [](const DotKernel& kernel) { return FindObstacle(kernel).empty(); };
  return *std::find_if(kernels.rbegin(), kernels.rend(), can_run);
}

unsigned CountDotThreads() { return std::min(CountCores(), kMostThreads); }

double Dot(const float* a, const float* b, size_t size) {
  return size <= kBlockSize ? best_function(a, b, size) : DotByBlocks(a, b, size);
}

}  // namespace bench
