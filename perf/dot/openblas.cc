// Prints the median seconds of a call of our dot product and of OpenBLAS's, for the size given.
#include <cblas.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

#include "dot.h"
#include "timing.h"

double FindMedian(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

int main(int, char** words) {
  const int size = std::atoi(words[1]), calls = 1 + 40'000'000 / (size + 100);
  std::mt19937 engine;
  std::vector<float> a(size), b(size);
  for (auto* values : {&a, &b}) {
    for (float& value : *values) value = std::generate_canonical<float, 24>(engine);
  }
  std::vector<double> our_times, their_times;
  for (int round = 0; round < 101; ++round) {
    const auto ours = bench::TimeCalls(calls, [&] { return bench::Dot(a.data(), b.data(), size); });
    const auto theirs = bench::TimeCalls(calls, [&] { return cblas_sdot(size, a.data(), 1, b.data(), 1); });
    if (!(std::fabs(ours.result / theirs.result - 1) < 0.01)) return 1;
    our_times.push_back(ours.seconds / calls);
    their_times.push_back(theirs.seconds / calls);
  }
  std::printf("%g %g", FindMedian(our_times), FindMedian(their_times));
}
