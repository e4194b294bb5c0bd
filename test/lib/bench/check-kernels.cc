// Checks every kernel that can run here against float64, with no Node: so it runs under sanitizers and under qemu.
// Prints a line for each kernel, and exits with 1 at the first wrong answer.
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <thread>
#include <vector>

#include "branching.h"
#include "dot.h"
#include "sum.h"

// Optimising the checks would take longer than running them does. The kernels come before this line.
#pragma GCC optimize("O0")

namespace {

using AnyDot = std::function<double(const float*, const float*, size_t)>;
using Visit = std::function<void(const float* a, const float* b, size_t size)>;

constexpr size_t kLongest = 200;

void require(bool holds, const char* name, const char* what, size_t size) {
  if (holds) return;
  std::printf("%s: %s at length %zu\n", name, what, size);
  std::exit(1);
}

// Far from zero, so that one value missed or read twice is far beyond the tolerance.
std::vector<float> draw(size_t size) {
  std::vector<float> values(size);
  for (float& value : values) {
    const double uniform = 2 * drand48() - 1;
    value = static_cast<float>(uniform + std::copysign(0.5, uniform));
  }
  return values;
}

// A page between two that fault. AddressSanitizer does not see a masked load, and does not run under qemu.
struct FencedPage {
  const size_t bytes = sysconf(_SC_PAGESIZE);
  float* const begin = static_cast<float*>(mmap(nullptr, 3 * bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)) +
                       bytes / sizeof(float);
  float* const end = begin + bytes / sizeof(float);

  FencedPage() { require(mprotect(begin, bytes, PROT_READ | PROT_WRITE) == 0, "mprotect", "failed", 0); }
};

// Visits the same values at many addresses. What lies around them is NaN, which spoils any result that it enters.
void placeEverywhere(const std::vector<float>& a, const std::vector<float>& b, const Visit& visit) {
  const size_t size = a.size();
  for (size_t offset = 0; offset < 17; ++offset) {
    const size_t other = (offset * 7 + 3) % 17;
    std::vector<float> left(offset + size, NAN), right(other + size, NAN);
    std::copy(a.begin(), a.end(), left.begin() + offset);
    std::copy(b.begin(), b.end(), right.begin() + other);
    visit(left.data() + offset, right.data() + other, size);
  }
  static const FencedPage first, second;
  for (int corner = 0; corner < 4; ++corner) {
    float* const left = corner & 1 ? first.begin : first.end - size;
    float* const right = corner & 2 ? second.begin : second.end - size;
    std::fill(first.begin, first.end, NAN);
    std::fill(second.begin, second.end, NAN);
    std::copy(a.begin(), a.end(), left);
    std::copy(b.begin(), b.end(), right);
    visit(left, right, size);
  }
}

double dotExactly(const std::vector<float>& a, const std::vector<float>& b) {
  double sum = 0;
  for (size_t i = 0; i < a.size(); ++i) sum += static_cast<double>(a[i]) * b[i];
  return sum;
}

void checkDot(const char* name, const AnyDot& dot) {
  for (size_t length = 0; length <= kLongest; ++length) {
    const std::vector<float> a = draw(length), b = draw(length);
    const double first = dot(a.data(), b.data(), length);
    require(std::fabs(first - dotExactly(a, b)) <= 1e-6 * length, name, "wrong product", length);
    placeEverywhere(a, b, [&](const float* left, const float* right, size_t size) {
      require(dot(left, right, size) == first, name, "the address changes the product", size);
    });
  }
  std::printf("%s ok\n", name);
}

void checkThreads() {
  for (const size_t size : {bench::kThreadedDotSize - 1, bench::kThreadedDotSize + 77}) {
    const std::vector<float> a = draw(size), b = draw(size);
    const double first = bench::dot(a.data(), b.data(), size);
    require(std::fabs(first - dotExactly(a, b)) <= 0.05, "threads", "wrong product", size);
    const auto repeat = [&] {
      for (int round = 0; round < 3; ++round) {
        require(bench::dot(a.data(), b.data(), size) == first, "threads", "the product changes", size);
      }
    };
    std::thread rival(repeat);
    repeat();
    rival.join();
  }
  std::puts("threads ok");
}

void checkLoops() {
  for (size_t length = 0; length <= kLongest; ++length) {
    const std::vector<float> values = draw(length);
    const double threshold = length % 2 ? values[0] : 0.7;
    const size_t count = std::count_if(values.begin(), values.end(), [=](float value) { return value >= threshold; });
    const double sum = dotExactly(values, std::vector<float>(length, 1));
    placeEverywhere(values, values, [&](const float* placed, const float*, size_t size) {
      for (char letter = 'A'; letter <= 'J'; ++letter) {
        const size_t counted = bench::findScenario(letter)(placed, size, bench::narrowThreshold(threshold));
        require(counted == count, "scenarios", "wrong count", size);
      }
      require(std::fabs(bench::addUp<float>(placed, size) - sum) <= 1e-6 * size, "float", "wrong sum", size);
      require(bench::addUp<double>(placed, size) == sum, "double", "wrong sum", size);
    });
  }
  std::puts("scenarios and sums ok");
}

}  // namespace

int main() {
  for (const bench::DotKernel& kernel : bench::listDotKernels()) {
    const std::string reason = bench::explainUnavailable(kernel);
    if (reason.empty()) checkDot(kernel.name, kernel.function);
    else std::printf("%s unavailable: %s\n", kernel.name, reason.c_str());
  }
  checkDot("dot", bench::dot);
  checkThreads();
  checkLoops();
  std::printf("best %s\n", bench::findBestDotKernel().name);
}
