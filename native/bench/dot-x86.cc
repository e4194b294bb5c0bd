// Each function names its own instruction set, so the file compiles for any x86-64 and the choice is made at run time.
#if defined(__x86_64__)

#include <immintrin.h>

#include <cstdint>

#include "dot.h"

#define TARGET_AVX2 __attribute__((target("avx2,fma")))
#define TARGET_AVX512 __attribute__((target("avx512f")))

namespace bench {
namespace {

inline float addLanes(__m128 sums) {
  const __m128 pair = _mm_add_ps(sums, _mm_movehl_ps(sums, sums));
  return _mm_cvtss_f32(_mm_add_ss(pair, _mm_shuffle_ps(pair, pair, 1)));
}

__attribute__((target("avx"))) inline float addLanes(__m256 sums) {
  return addLanes(_mm_add_ps(_mm256_castps256_ps128(sums), _mm256_extractf128_ps(sums, 1)));
}

inline __m128 addProducts(__m128 sums, const float* a, const float* b) {
  return _mm_add_ps(sums, _mm_mul_ps(_mm_loadu_ps(a), _mm_loadu_ps(b)));
}

TARGET_AVX2 inline __m256 addProducts(__m256 sums, const float* a, const float* b) {
  return _mm256_fmadd_ps(_mm256_loadu_ps(a), _mm256_loadu_ps(b), sums);
}

TARGET_AVX512 inline __m512 addProducts(__m512 sums, const float* a, const float* b) {
  return _mm512_fmadd_ps(_mm512_loadu_ps(a), _mm512_loadu_ps(b), sums);
}

// A lane outside the mask is not read, and cannot fault.
TARGET_AVX512 inline __m512 addMaskedProducts(__m512 sums, const float* a, const float* b, __mmask16 mask) {
  return _mm512_fmadd_ps(_mm512_maskz_loadu_ps(mask, a), _mm512_maskz_loadu_ps(mask, b), sums);
}

// Computed as an integer, since forming a pointer before the start of an array is undefined behaviour.
inline const float* stepBack(const float* pointer, size_t count) {
  return reinterpret_cast<const float*>(reinterpret_cast<uintptr_t>(pointer) - count * sizeof(float));
}

}  // namespace

float dotSse(const float* a, const float* b, size_t size) {
  __m128 sums[4] = {};
  size_t i = 0;
  for (; i + 16 <= size; i += 16) {
    for (size_t k = 0; k < 4; ++k) sums[k] = addProducts(sums[k], a + i + 4 * k, b + i + 4 * k);
  }
  for (; i + 4 <= size; i += 4) sums[0] = addProducts(sums[0], a + i, b + i);
  // SSE has no masked load.
  for (; i < size; ++i) sums[1] = _mm_add_ss(sums[1], _mm_set_ss(a[i] * b[i]));
  return addLanes(_mm_add_ps(_mm_add_ps(sums[0], sums[2]), _mm_add_ps(sums[1], sums[3])));
}

TARGET_AVX2 float dotAvx2(const float* a, const float* b, size_t size) {
  __m256 sums[4] = {};
  size_t i = 0;
  for (; i + 32 <= size; i += 32) {
    for (size_t k = 0; k < 4; ++k) sums[k] = addProducts(sums[k], a + i + 8 * k, b + i + 8 * k);
  }
  for (; i + 8 <= size; i += 8) sums[0] = addProducts(sums[0], a + i, b + i);
  if (i < size) {
    const __m256i lanes = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    const __m256i mask = _mm256_cmpgt_epi32(_mm256_set1_epi32(static_cast<int>(size - i)), lanes);
    sums[1] = _mm256_fmadd_ps(_mm256_maskload_ps(a + i, mask), _mm256_maskload_ps(b + i, mask), sums[1]);
  }
  return addLanes(_mm256_add_ps(_mm256_add_ps(sums[0], sums[2]), _mm256_add_ps(sums[1], sums[3])));
}

// A load across two cache lines costs double, and a typed array is aligned to 16 bytes at best. So the first load is
// masked, and starts at the cache line that holds a[0]. That rotates the 64 running sums, but folding them in halves
// adds the same pairs under any rotation: the result does not depend on where the arrays lie.
TARGET_AVX512 float dotAvx512(const float* a, const float* b, size_t size) {
  __m512 sums[4] = {};
  size_t i = 0;
  if (size >= 64) {
    const size_t skipped = reinterpret_cast<uintptr_t>(a) / sizeof(float) % 16;
    sums[3] = addMaskedProducts(sums[3], stepBack(a, skipped), stepBack(b, skipped), 0xffffu << skipped);
    i = 16 - skipped;
  }
  for (; i + 64 <= size; i += 64) {
    for (size_t k = 0; k < 4; ++k) sums[k] = addProducts(sums[k], a + i + 16 * k, b + i + 16 * k);
  }
  const uint64_t tail = (uint64_t{1} << (size - i)) - 1;
#pragma GCC unroll 4
  for (size_t k = 0; k < 4; ++k) {
    if (i + 16 * k < size) sums[k] = addMaskedProducts(sums[k], a + i + 16 * k, b + i + 16 * k, tail >> 16 * k);
  }
  const __m512 all = _mm512_add_ps(_mm512_add_ps(sums[0], sums[2]), _mm512_add_ps(sums[1], sums[3]));
  const __m256 low = _mm256_castpd_ps(_mm512_maskz_extractf64x4_pd(0xf, _mm512_castps_pd(all), 0));
  const __m256 high = _mm256_castpd_ps(_mm512_maskz_extractf64x4_pd(0xf, _mm512_castps_pd(all), 1));
  return addLanes(_mm256_add_ps(low, high));
}

}  // namespace bench

#endif
