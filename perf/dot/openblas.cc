// Prints the median seconds of a call of our dot product and of OpenBLAS's, for the size given.
// With a second argument, ours is the best kernel alone, which runs on one thread.
#include <cblas.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

#include "dot.h"
#include "timing.h"

double findMedian(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

int main(int count, char** words) {
  const bench::DotFunction kernel = count > 2 ? bench::findBestDotKernel().function : nullptr;
  const int size = std::atoi(words[1]), calls = 1 + 40'000'000 / (size + 100);
  std::mt19937 engine;
  std::vector<float> a(size), b(size);
  for (auto* values : {&a, &b}) {
    for (float& value : *values) value = std::generate_canonical<float, 24>(engine);
  }
  std::vector<double> ourTimes, theirTimes;
  for (int round = 0; round < 101; ++round) {
    const auto ours = bench::timeCalls(calls, [&] {
      return kernel ? kernel(a.data(), b.data(), size) : bench::dot(a.data(), b.data(), size);
    });
    const auto theirs = bench::timeCalls(calls, [&] { return cblas_sdot(size, a.data(), 1, b.data(), 1); });
    if (!(std::fabs(ours.result / theirs.result - 1) < 0.01)) return 1;
    ourTimes.push_back(ours.seconds / calls);
    theirTimes.push_back(theirs.seconds / calls);
  }
  std::printf("%g %g", findMedian(ourTimes), findMedian(theirTimes));
}
