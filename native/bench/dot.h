#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace bench {

using DotFunction = float (*)(const float* a, const float* b, size_t size);

struct DotKernel {
  const char* name;
  // Null when the kernel is not compiled for this architecture.
  DotFunction function;
  // The names of the features that it runs on.
  std::vector<const char*> needs;
};

// Every kernel of every architecture, slowest first.
const std::vector<DotKernel>& ListDotKernels();

// Why a kernel cannot run here, or nothing when it can.
std::string FindObstacle(const DotKernel& kernel);

const DotKernel& FindBestDotKernel();

// The most threads that Dot uses, and the size from which it uses more than one.
unsigned CountDotThreads();
constexpr size_t kThreadedDotSize = size_t{1} << 19;

// The best kernel, run on blocks whose results are added in double precision. The count of threads never changes the
// result.
double Dot(const float* a, const float* b, size_t size);

#if defined(__x86_64__)
float DotSse(const float* a, const float* b, size_t size);
float DotAvx2(const float* a, const float* b, size_t size);
float DotAvx512(const float* a, const float* b, size_t size);
#elif defined(__aarch64__)
float DotNeon(const float* a, const float* b, size_t size);
#endif

}  // namespace bench
