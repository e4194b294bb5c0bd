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
const std::vector<DotKernel>& listDotKernels();

// Why a kernel cannot run here, or an empty string when it can.
std::string explainUnavailable(const DotKernel& kernel);

const DotKernel& findBestDotKernel();

// The most threads that dot uses, and the size from which it uses more than one.
unsigned countDotThreads();
constexpr size_t kThreadedDotSize = size_t{1} << 19;

// The best kernel, run on blocks whose results are added in double precision. The count of threads never changes the
// result.
double dot(const float* a, const float* b, size_t size);

#if defined(__x86_64__)
float dotSse(const float* a, const float* b, size_t size);
float dotAvx2(const float* a, const float* b, size_t size);
float dotAvx512(const float* a, const float* b, size_t size);
#elif defined(__aarch64__)
float dotNeon(const float* a, const float* b, size_t size);
#endif

}  // namespace bench
