// Reads the usual spellings of values as keys on a number line. Its twin is src/lib/columns/stats/read-key.ts, which
// leaves dates that are not ISO 8601 to the full reader.
#pragma once
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <tuple>

#include "values.h"

namespace columns {

enum class KeyKind { kNone, kNumber, kDate, kBoolean };

// If the key only approximates its value, that is exactly `high` and `low`.
struct ValueKey {
  double key = 0, high = 0;
  int32_t low = 0;
  bool isSplit = false;

  bool isBefore(const ValueKey& other) const { return std::tie(high, low) < std::tie(other.high, other.low); }
};

inline uint64_t sumDigits(const uint8_t* at, const uint8_t* end, uint64_t sum = 0) {
  for (; at < end; at++) sum = sum * 10 + (*at - '0');
  return sum;
}

// The double nearest to a checked number of at most 63 bytes. Node leaves the C locale as it is, so the mark is a point.
inline double parseDouble(const uint8_t* start, const uint8_t* end) {
  char text[64] = {};
  std::copy(start, end, text);
  return std::strtod(text, nullptr);
}

// The double nearest to digits / 10^places, for up to 17 digits and 22 places.
inline double scaleDigits(uint64_t digits, size_t places, [[maybe_unused]] ScannedCell number) {
  static constexpr double kPowers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                       1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  // Both sides are exact, so the quotient is rounded once.
  if (digits < uint64_t{1} << 53) return static_cast<double>(digits) / kPowers[places];
#if defined(__SIZEOF_INT128__)
  // 10^places is 5^places times 2^places. The quotient has more bits than a double, and its last says if any are lost.
  const auto fives = static_cast<uint64_t>(std::ldexp(kPowers[places], -static_cast<int>(places)));
  const unsigned __int128 shifted = static_cast<unsigned __int128>(digits) << 64, quotient = shifted / fives;
  return std::ldexp(static_cast<double>(quotient | (quotient * fives != shifted)), -64 - static_cast<int>(places));
#else
  return parseDouble(number.start, number.end);
#endif
}

inline bool readNumberKey(ScannedCell cell, int32_t mark, ValueKey& value) {
  const double sign = *cell.start == '-' ? -1 : 1;
  const uint8_t *const first = cell.start + (sign < 0), *const wholeEnd = skipDecimalDigits(first, cell.end);
  const size_t whole = wholeEnd - first;
  if (whole == 0 || whole > 24 || (*first == '0' && whole > 1)) return false;
  if (wholeEnd == cell.end && whole <= 15) {
    value.key = sign * static_cast<double>(sumDigits(first, wholeEnd));
    return true;
  }
  if (wholeEnd == cell.end) {
    value.high = sign * static_cast<double>(sumDigits(first, wholeEnd - 9));
    value.low = static_cast<int32_t>(sign * static_cast<double>(sumDigits(wholeEnd - 9, wholeEnd)));
    // The product is stored first, so that no compiler fuses it with the sum and rounds otherwise than JavaScript.
    const volatile double product = value.high * 1e9;
    value.key = product + value.low;
    value.isSplit = std::abs(value.key) > 9007199254740991.0;
    return true;
  }
  const uint8_t* const fraction = wholeEnd + (*wholeEnd == mark);
  const uint8_t* const end = skipDecimalDigits(fraction, cell.end);
  const size_t places = end - fraction;
  const bool isShort = end == cell.end && cell.end - first <= 15;
  if (!isShort) {
    const uint8_t* significant = first;
    while (significant < end && (*significant == '0' || *significant == '.')) significant++;
    const auto digits = end - significant - (significant < wholeEnd && fraction > wholeEnd);
    if (mark != '.' || whole > 15 || places > 22 || digits > 17 || (fraction > wholeEnd && places == 0)) return false;
  }
  if (end == cell.end) {
    value.key = sign * scaleDigits(sumDigits(fraction, end, sumDigits(first, wholeEnd)), places, {first, end, 0});
    return true;
  }
  if ((*end | 32) != 'e' || whole > 1 || end + 1 == cell.end) return false;
  const uint8_t* const power = end + 1 + (end[1] == '+' || end[1] == '-');
  if (power == cell.end || cell.end - power > 2 || skipDecimalDigits(power, cell.end) != cell.end) return false;
  value.key = parseDouble(cell.start, cell.end);
  return true;
}

// `order` is kDayFirst, kMonthFirst or neither, as in a ColumnPlan.
inline bool readDateKey(ScannedCell cell, int32_t order, ValueKey& value) {
  constexpr size_t kPoint = 19, kFiner = kPoint + 4, kMostFinerDigits = 6, kLongest = 40;
  uint8_t shortened[kLongest];
  if (cell.size() > kFiner && cell.size() <= kLongest && cell.start[kPoint] == '.') {
    // The digits past the millisecond are taken out, and the rest is read as any other date.
    const uint8_t *const finer = cell.start + kFiner, *const rest = skipDecimalDigits(cell.start + kPoint + 1, cell.end);
    if (rest > finer) {
      if (static_cast<size_t>(rest - finer) > kMostFinerDigits) return false;
      value.low = static_cast<int32_t>(sumDigits(finer, rest));
      for (size_t digits = rest - finer; digits < kMostFinerDigits; digits++) value.low *= 10;
      cell = {shortened, std::copy(rest, cell.end, std::copy(cell.start, finer, shortened)), cell.flags};
    }
  }
  CivilTime time;
  if (!readCivilTime(cell, order, time)) return false;
  value.key = value.high = static_cast<double>(time.toMilliseconds());
  value.isSplit = value.low != 0;
  return true;
}

inline bool readBooleanKey(ScannedCell cell, ValueKey& value) {
  value.key = cell.size() == 4;
  const auto isSameLetter = [](uint8_t byte, char letter) { return (byte | 32) == letter; };
  return (cell.size() == 4 || cell.size() == 5) &&
         std::equal(cell.start, cell.end, cell.size() == 4 ? "true" : "false", isSameLetter);
}

// The cell must not be empty. `style` is the decimal mark of numbers, or the order of dates.
inline bool readKey(ScannedCell cell, KeyKind kind, int32_t style, ValueKey& value) {
  if (kind == KeyKind::kNumber) return readNumberKey(cell, style, value);
  if (kind == KeyKind::kDate) return readDateKey(cell, style, value);
  return kind == KeyKind::kBoolean && readBooleanKey(cell, value);
}

}  // namespace columns
