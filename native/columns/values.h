// Reads the usual spellings of numbers and dates from a scanned batch. Whatever is declined here is read in TypeScript.
#pragma once
#include <cstdint>
#include <cstring>

#include "scan.h"
#include "span.h"

namespace columns {

// How to read a column, as src/lib/columns/read/native-plan.ts describes it.
struct ColumnPlan {
  enum Kind : int32_t { kOther, kText, kNumber, kDate, kBoolean };
  enum Flag : int32_t { kWholeOnly = 1, kDayFirst = 2, kMonthFirst = 4, kBareEmptyIsNull = 8 };
  int32_t kind;
  int32_t mark;
  int32_t flags;
};

// A cell's bytes, without its quotes and padding.
struct ScannedCell {
  const uint8_t* start;
  const uint8_t* end;
  int32_t flags;
  size_t size() const { return end - start; }
};

// The bytes and the tables that scanRecords filled.
struct ScannedBatch {
  Bytes bytes;
  Span<int32_t> records;
  Span<int32_t> cells;

  size_t startOf(size_t record) const { return records.data[record * kRecordFields]; }
  size_t firstCellOf(size_t record) const { return records.data[record * kRecordFields + 1]; }
  size_t widthOf(size_t record) const { return firstCellOf(record + 1) - firstCellOf(record); }
  bool isComment(size_t record) const { return records.data[record * kRecordFields + 3] == 2; }
  bool holds(int32_t record) const { return record >= 0 && static_cast<size_t>(record) + 1 < records.size / kRecordFields; }
  ScannedCell cellAt(size_t cell) const {
    const int32_t* entry = cells.data + cell * kCellFields;
    return {bytes.data + entry[0], bytes.data + entry[1], entry[2]};
  }
};

inline bool isDecimalDigit(uint8_t byte) { return static_cast<uint8_t>(byte - '0') <= 9; }

inline const uint8_t* skipDecimalDigits(const uint8_t* at, const uint8_t* end) {
  while (at < end && isDecimalDigit(*at)) at++;
  return at;
}

// A date and a time of day in UTC, and the zone that they were given in.
struct CivilTime {
  int year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0, millisecond = 0;
  int zoneMinutes = 0;

  bool isMidnight() const { return (hour | minute | second | millisecond) == 0; }

  bool isValid() const {
    static constexpr uint8_t kDays[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    // A zone could move the first and the last year out of range.
    if (year < 2 || year > 9998 || month < 1 || month > 12 || day < 1 || hour > 23 || minute > 59 || second > 59) return false;
    return day <= kDays[month - 1] || (month == 2 && day == 29 && year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
  }

  // Years are counted from March, which puts the leap day last.
  int64_t toMilliseconds() const {
    const int64_t years = year - (month <= 2), dayOfYear = (153 * (month + (month > 2 ? -3 : 9)) + 2) / 5 + day - 1;
    const int64_t days = years * 365 + years / 4 - years / 100 + years / 400 + dayOfYear - kDaysTo1970;
    return (((days * 24 + hour) * 60 + minute - zoneMinutes) * 60 + second) * 1000 + millisecond;
  }

  static CivilTime fromMilliseconds(int64_t milliseconds) {
    constexpr int64_t kDay = 86'400'000, kDaysInFourCenturies = 146'097;
    const int64_t shifted = milliseconds + kDaysTo1970 * kDay, days = shifted / kDay;
    const int rest = static_cast<int>(shifted % kDay), dayOfEra = static_cast<int>(days % kDaysInFourCenturies);
    const int yearOfEra = (dayOfEra - dayOfEra / 1460 + dayOfEra / 36524 - dayOfEra / 146096) / 365;
    const int dayOfYear = dayOfEra - (365 * yearOfEra + yearOfEra / 4 - yearOfEra / 100);
    const int fromMarch = (5 * dayOfYear + 2) / 153, month = fromMarch + (fromMarch < 10 ? 3 : -9);
    const int year = static_cast<int>(days / kDaysInFourCenturies) * 400 + yearOfEra + (month <= 2);
    const int day = dayOfYear - (153 * fromMarch + 2) / 5 + 1;
    return {year, month, day, rest / 3'600'000, rest / 60'000 % 60, rest / 1000 % 60, rest % 1000, 0};
  }

 private:
  static constexpr int64_t kDaysTo1970 = 719'468;
};

// Reads 2024-05-25, 2024/5/25 and, if the column's order is known, 25.05.2024; each with an optional time and zone.
class DateScanner {
 public:
  explicit DateScanner(ScannedCell cell) : at_(cell.start), end_(cell.end) {}

  bool read(int32_t flags, CivilTime& time) {
    if (end_ - at_ < 8) return false;
    const bool isYearFirst = isDecimalDigit(at_[2]) && isDecimalDigit(at_[1]);
    if (!isYearFirst && (flags & (ColumnPlan::kDayFirst | ColumnPlan::kMonthFirst)) == 0) return false;
    const bool isDayFirst = !isYearFirst && (flags & ColumnPlan::kDayFirst) != 0;
    if (!(isYearFirst ? number(4, 4, time.year) : number(1, 2, isDayFirst ? time.day : time.month))) return false;
    const uint8_t mark = *at_++;
    if (mark != '-' && mark != '/' && mark != '.') return false;
    if (!number(1, 2, isYearFirst || isDayFirst ? time.month : time.day) || !take(mark)) return false;
    if (!(isYearFirst ? number(1, 2, time.day) : number(4, 4, time.year))) return false;
    return (at_ == end_ || readTime(time)) && time.isValid();
  }

 private:
  bool readTime(CivilTime& time) {
    if (!(take('T') || take(' ')) || !number(1, 2, time.hour) || !take(':') || !number(2, 2, time.minute)) return false;
    if (take(':')) {
      if (!number(2, 2, time.second)) return false;
      if (take('.') && !readFraction(time)) return false;
    }
    if (take('Z') || at_ == end_) return at_ == end_;
    const int sign = take('+') ? 1 : take('-') ? -1 : 0;
    int hours = 0, minutes = 0;
    if (sign == 0 || !number(2, 2, hours)) return false;
    take(':');
    if (at_ != end_ && !number(2, 2, minutes)) return false;
    time.zoneMinutes = sign * (hours * 60 + minutes);
    return at_ == end_ && hours <= 23 && minutes <= 59;
  }

  // Digits past the third must be zeros, as a JavaScript date has no room for them.
  bool readFraction(CivilTime& time) {
    const uint8_t* first = at_;
    if (!number(1, 3, time.millisecond)) return false;
    for (auto digits = at_ - first; digits < 3; digits++) time.millisecond *= 10;
    while (at_ - first < 9 && take('0')) continue;
    return true;
  }

  bool take(uint8_t byte) { return at_ < end_ && *at_ == byte && ++at_; }

  bool number(int fewestDigits, int mostDigits, int& value) {
    int digits = 0;
    for (value = 0; digits < mostDigits && at_ < end_ && isDecimalDigit(*at_); digits++) value = value * 10 + *at_++ - '0';
    return digits >= fewestDigits;
  }

  const uint8_t* at_;
  const uint8_t* end_;
};

inline bool readCivilTime(ScannedCell cell, int32_t flags, CivilTime& time) {
  const uint8_t* at = cell.start;
  if (cell.size() != 10 || at[4] != '-' || at[7] != '-') return DateScanner(cell).read(flags, time);
  bool areDigits = true;
  for (const int index : {0, 1, 2, 3, 5, 6, 8, 9}) areDigits &= isDecimalDigit(at[index]);
  const auto pair = [at](int index) { return (at[index] - '0') * 10 + at[index + 1] - '0'; };
  time.year = pair(0) * 100 + pair(2);
  time.month = pair(5);
  time.day = pair(8);
  return areDigits && time.isValid();
}

}  // namespace columns
