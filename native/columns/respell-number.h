// Writes a number as JavaScript would print its value, by moving its digits and without ever making a double of it.
#pragma once
#include <algorithm>
#include <cstdlib>

#include "values.h"

namespace columns {

// Every decimal of this many digits is the shortest spelling of its nearest double.
constexpr int kAlwaysExactDigits = 15;
constexpr int kMostDoubleDigits = 17;

// Whether `digits` / 10^`places` is what JavaScript prints for its nearest double: no other decimal of its length is
// nearer to that double, and no shorter one is near enough. All is computed in whole numbers. A tie gives false.
inline bool isShortestSpelling([[maybe_unused]] uint64_t digits, [[maybe_unused]] int places) {
#if defined(__SIZEOF_INT128__)
  using Wide = unsigned __int128;
  constexpr int kMostPlaces = 30;
  if (places < 1 || places > kMostPlaces) return false;
  // `gap` is the distance between neighbouring doubles, and `step` that between neighbouring decimals.
  Wide gap = 4;
  for (int power = 0; power < places; power++) gap *= 5;
  const int gapBits = gap >> 64 ? 128 - __builtin_clzll(gap >> 64) : 64 - __builtin_clzll(static_cast<uint64_t>(gap));
  Wide step = Wide{1} << (52 + gapBits - (64 - __builtin_clzll(digits)));
  if (digits * step < gap << 52) step *= 2;
  const Wide decimal = digits * step, mantissa = (decimal + gap / 2) / gap, nearest = mantissa * gap;
  // At a power of two, the gaps on the two sides differ.
  if (mantissa == Wide{1} << 52 || mantissa == Wide{1} << 53) return false;
  const auto twiceDistance = [=](Wide other) { return 2 * (other > nearest ? other - nearest : nearest - other); };
  const Wide shorter = (digits - digits % 10) * step;
  return twiceDistance(decimal) < std::min(step, gap) && twiceDistance(shorter) > gap && twiceDistance(shorter + 10 * step) > gap;
#else
  return false;
#endif
}

// Lays out `count` digits with the point after `point` of them, as Number.prototype.toString does.
inline uint8_t* layOutDigits(const uint8_t* digits, int count, int point, uint8_t* out) {
  if (point > 21 || point <= -6) {
    *out++ = digits[0];
    if (count > 1) *out++ = '.';
    out = std::copy(digits + 1, digits + count, out);
    *out++ = 'e';
    *out++ = point > 0 ? '+' : '-';
    const int power = std::abs(point - 1);
    if (power >= 100) *out++ = static_cast<uint8_t>('0' + power / 100);
    if (power >= 10) *out++ = static_cast<uint8_t>('0' + power / 10 % 10);
    *out++ = static_cast<uint8_t>('0' + power % 10);
    return out;
  }
  if (point >= count) return std::fill_n(std::copy_n(digits, count, out), point - count, '0');
  if (point > 0) out = std::copy_n(digits, point, out);
  else *out++ = '0';
  *out++ = '.';
  return std::copy(digits + std::max(point, 0), digits + count, std::fill_n(out, std::max(-point, 0), '0'));
}

// A number with a fraction or an exponent. `whole` and `fraction` are its digits, and `rest` is what follows them.
inline uint8_t* respellFloat(bool isNegative, ScannedCell whole, ScannedCell fraction, ScannedCell rest, uint8_t* out) {
  constexpr int kMostDigits = 40, kSafePower = 290;
  if (whole.size() + fraction.size() > kMostDigits) return nullptr;
  int point = static_cast<int>(whole.size());
  if (rest.size() > 0) {
    const uint8_t* at = rest.start + 1;
    if ((*rest.start | 0x20) != 'e' || at == rest.end) return nullptr;
    const bool hasSign = *at == '-' || *at == '+';
    // Such as 2011E2, which may be a code.
    if (!hasSign && fraction.size() == 0 && whole.size() > 1) return nullptr;
    at += hasSign;
    if (at == rest.end || rest.end - at > 3 || skipDecimalDigits(at, rest.end) != rest.end) return nullptr;
    int power = 0;
    for (; at < rest.end; at++) power = power * 10 + *at - '0';
    point += rest.start[1] == '-' ? -power : power;
  }
  uint8_t digits[kMostDigits];
  const uint8_t* first = digits;
  const uint8_t* last = std::copy(fraction.start, fraction.end, std::copy(whole.start, whole.end, digits));
  for (; first < last && *first == '0'; first++) point--;
  while (last > first && last[-1] == '0') last--;
  const int count = static_cast<int>(last - first);
  if (count == 0) return std::fill_n(out, 1, '0');
  if (count > kMostDoubleDigits || std::abs(point) > kSafePower) return nullptr;
  if (count > kAlwaysExactDigits) {
    uint64_t value = 0;
    for (const uint8_t* at = first; at < last; at++) value = value * 10 + (*at - '0');
    if (!isShortestSpelling(value, count - point)) return nullptr;
  }
  if (isNegative) *out++ = '-';
  return layOutDigits(first, count, point, out);
}

// Needs room for the cell and 32 more bytes. It gives the end of what it wrote, or null for an unusual spelling.
// With `quotesBigInts`, an integer past 2^53 is written as a JSON string.
inline uint8_t* respellNumber(ScannedCell cell, const ColumnPlan& column, bool quotesBigInts, uint8_t* out) {
  const bool isNegative = *cell.start == '-';
  const uint8_t* first = cell.start + isNegative;
  // The digits are copied as they are checked, since most numbers are already spelled as they will be printed.
  const uint8_t* at = first;
  uint8_t* copied = out + isNegative;
  *out = '-';
  while (at < cell.end && isDecimalDigit(*at)) *copied++ = *at++;
  const ScannedCell whole{first, at, 0};
  if (whole.size() == 0 || (*first == '0' && whole.size() > 1)) return nullptr;
  if (at == cell.end) {
    if (isNegative && *first == '0') return std::fill_n(out, 1, '0');
    if (whole.size() <= kAlwaysExactDigits) return copied;
    if (whole.size() > 1000) return nullptr;
    if (!quotesBigInts || (whole.size() == 16 && std::memcmp(first, "9007199254740991", 16) <= 0)) return copied;
    *out = '"';
    return std::fill_n(std::copy(cell.start, cell.end, out + 1), 1, '"');
  }
  if (column.flags & ColumnPlan::kWholeOnly) return nullptr;
  ScannedCell fraction{at, at, 0};
  if (*at == column.mark) {
    *copied++ = '.';
    for (fraction.start = ++at; at < cell.end && isDecimalDigit(*at);) *copied++ = *at++;
    fraction.end = at;
    if (fraction.size() == 0) return nullptr;
    if (at == cell.end && at - first <= kAlwaysExactDigits && *first != '0') {
      while (copied[-1] == '0') copied--;
      return copied - (copied[-1] == '.');
    }
  }
  return respellFloat(isNegative, whole, fraction, {at, cell.end, 0}, out);
}

}  // namespace columns
