#if defined(__aarch64__)

#include <arm_neon.h>

#include "dot.h"

namespace bench {

float dotNeon(const float* a, const float* b, size_t size) {
  float32x4_t sums[4] = {};
  size_t i = 0;
  for (; i + 16 <= size; i += 16) {
    for (size_t k = 0; k < 4; ++k) sums[k] = vfmaq_f32(sums[k], vld1q_f32(a + i + 4 * k), vld1q_f32(b + i + 4 * k));
  }
  for (; i + 4 <= size; i += 4) sums[0] = vfmaq_f32(sums[0], vld1q_f32(a + i), vld1q_f32(b + i));
  // NEON has no masked load.
  float tail = 0;
  for (; i < size; ++i) tail += a[i] * b[i];
  return vaddvq_f32(vaddq_f32(vaddq_f32(sums[0], sums[2]), vaddq_f32(sums[1], sums[3]))) + tail;
}

}  // namespace bench

#endif
