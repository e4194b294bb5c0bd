#include "branching.h"

#include <cmath>
#include <cstdint>
#include <cstring>

// Makes the compiler forget what a float holds, and emits no instruction.
#if defined(__x86_64__)
#define FORGET(value) asm volatile("" : "+x"(value))
#elif defined(__aarch64__)
#define FORGET(value) asm volatile("" : "+w"(value))
#else
#define FORGET(value) asm volatile("" : "+m"(value))
#endif

// A side effect that emits no instruction. An `if` that holds it cannot become a conditional move or vector code.
#define BRANCH(statement) \
  {                       \
    asm volatile("");     \
    statement;            \
  }

// The threshold is forgotten before each copy, or the compiler would test once and add ten.
#define TEN_TIMES(statement)                                               \
  _Pragma("GCC unroll 10") for (size_t copy = 0; copy < kCopies; ++copy) { \
    FORGET(th);                                                            \
    statement;                                                             \
  }

#define BY_INDEX(statement) for (size_t i = 0; i < size; ++i) TEN_TIMES(statement)
#define BY_ITERATOR(statement) for (const float *it = v, *end = v + size; it != end; ++it) TEN_TIMES(statement)

#define SCENARIO(letter, loop, total)                           \
  size_t count##letter(const float* v, size_t size, float th) { \
    size_t nb = 0;                                              \
    loop;                                                       \
    return total;                                               \
  }

namespace bench {
namespace {

constexpr size_t kCopies = 10;

inline uint32_t sign(float value) {
  uint32_t bits;
  std::memcpy(&bits, &value, sizeof bits);
  return bits >> 31;
}

SCENARIO(A, BY_INDEX(if (v[i] >= th) BRANCH(++nb)), nb / kCopies)
SCENARIO(B, BY_ITERATOR(if (*it >= th) BRANCH(++nb)), nb / kCopies)
SCENARIO(C, BY_ITERATOR(if (*it >= th) BRANCH(nb++)), nb / kCopies)
SCENARIO(D, BY_ITERATOR(nb += *it >= th ? 1 : 0), nb / kCopies)
SCENARIO(E, BY_ITERATOR(if (*it >= th) BRANCH(nb += 1)), nb / kCopies)
SCENARIO(F, BY_ITERATOR(nb += (*it - th) >= 0 ? 1 : 0), nb / kCopies)
SCENARIO(G, BY_ITERATOR(nb += (*it - th) < 0 ? 1 : 0), size - nb / kCopies)
SCENARIO(H, BY_ITERATOR(nb += *it < th ? 1 : 0), size - nb / kCopies)
SCENARIO(I, BY_ITERATOR(nb += 1 ^ sign(*it - th)), nb / kCopies)
SCENARIO(J, BY_INDEX(nb += v[i] >= th ? 1 : 0), nb / kCopies)

}  // namespace

CountFunction findScenario(char letter) {
  constexpr CountFunction kScenarios[] = {countA, countB, countC, countD, countE,
                                          countF, countG, countH, countI, countJ};
  return letter >= 'A' && letter <= 'J' ? kScenarios[letter - 'A'] : nullptr;
}

float narrowThreshold(double threshold) {
  const float nearest = static_cast<float>(threshold);
  const float above = nearest < threshold ? std::nextafter(nearest, INFINITY) : nearest;
  // -0 minus +0 is -0, whose sign bit would put it below a threshold that it equals. Either zero minus -0 is +0.
  return above == 0 ? -0.0f : above;
}

}  // namespace bench
