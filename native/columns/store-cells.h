// Decides how the usual cells are quoted. Its twin, src/lib/columns/write/cell-writer.ts, is asked about the others.
#pragma once
#include <string_view>

#include "store-json.h"

namespace columns {

enum class Quoting { kBare, kQuoted, kAskTwin };
enum class IsoDate { kNone, kAsPrinted, kOther };

inline bool isAsciiDigit(char byte) { return byte >= '0' && byte <= '9'; }
inline bool isAsciiLetter(char byte) { return (byte | 32) >= 'a' && (byte | 32) <= 'z'; }

// Whether two digits at an offset make a number in a range.
inline bool isPairWithin(std::string_view text, size_t at, int least, int most) {
  if (at + 2 > text.size() || !isAsciiDigit(text[at]) || !isAsciiDigit(text[at + 1])) return false;
  const int value = (text[at] - '0') * 10 + text[at + 1] - '0';
  return value >= least && value <= most;
}

// Recognises a valid ISO 8601 date, with or without seconds and a zone, and whether `read` would print it so.
inline IsoDate findIsoDate(std::string_view text) {
  constexpr size_t kLongestDate = 64;
  if (text.size() < 10 || text.size() > kLongestDate || text[4] != '-' || text[7] != '-') return IsoDate::kNone;
  if (!isPairWithin(text, 0, 0, 99) || !isPairWithin(text, 2, 0, 99) || !isPairWithin(text, 5, 1, 12)) return IsoDate::kNone;
  const int year = (text[0] - '0') * 1000 + (text[1] - '0') * 100 + (text[2] - '0') * 10 + text[3] - '0';
  const int month = (text[5] - '0') * 10 + text[6] - '0';
  const bool isLeap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  constexpr int kDays[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  if (year == 0 || !isPairWithin(text, 8, 1, kDays[month - 1] + (month == 2 && isLeap))) return IsoDate::kNone;
  if (text.size() == 10) return IsoDate::kAsPrinted;

  const bool hasTime = (text[10] == 'T' || text[10] == ' ') && isPairWithin(text, 11, 0, 23) &&
                       isPairWithin(text, 14, 0, 59) && isPairWithin(text, 17, 0, 59) && text[13] == ':' && text[16] == ':';
  if (!hasTime) return IsoDate::kNone;
  size_t digits = 0;
  while (20 + digits < text.size() && text[19] == '.' && isAsciiDigit(text[20 + digits])) digits++;
  const std::string_view zone = text.substr(digits == 0 ? 19 : 20 + digits);
  if (zone == "Z" && text[10] == 'T' && (digits == 3 || (digits > 3 && text[19 + digits] != '0'))) {
    return text.substr(10) == "T00:00:00.000Z" ? IsoDate::kOther : IsoDate::kAsPrinted;
  }
  const bool isOffset = zone.size() == 6 && (zone[0] == '+' || zone[0] == '-') && isPairWithin(zone, 1, 0, 23) &&
                        zone[3] == ':' && isPairWithin(zone, 4, 0, 59);
  return zone.empty() || zone == "Z" || isOffset ? IsoDate::kOther : IsoDate::kNone;
}

// Whether a run of letters could be part of a number or a date: an exponent, a month, a weekday, a zone and the like.
inline bool mayBeInValue(std::string_view word) {
  const char start[] = {static_cast<char>(word[0] | 32), static_cast<char>(word.size() > 1 ? word[1] | 32 : ' '),
                        static_cast<char>(word.size() > 2 ? word[2] | 32 : ' ')};
  if (word.size() == 1) return start[0] == 'e' || start[0] == 't' || start[0] == 'z';
  for (const char* pair : {"st", "nd", "rd", "th", "am", "pm"}) {
    if (std::memcmp(start, pair, 2) != 0) continue;
    // An ordinal may run into its month, and "pm" into its zone.
    if (word.size() == 2 || mayBeInValue(word.substr(2, 3))) return true;
  }
  for (const char* name : {"jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov",
                           "dec", "mon", "tue", "wed", "thu", "fri", "sat", "sun", "utc", "gmt"}) {
    if (std::memcmp(start, name, 3) == 0) return true;
  }
  return false;
}

// Whether a text starts with a byte sequence that may be a space past ASCII, or a byte-order mark.
inline bool mayStartWithWideSpace(std::string_view text) {
  for (const std::string_view start : {"\xc2\xa0", "\xe1\x9a", "\xe2\x80", "\xe2\x81", "\xe3\x80\x80", "\xef\xbb"}) {
    if (text.substr(0, start.size()) == start) return true;
  }
  return false;
}

// The twin of `passesForValue`, for a text that neither starts nor ends with a space.
inline Quoting quoteIfValue(std::string_view text, uint8_t flags) {
  if ((flags & kHasDigit) == 0) {
    const bool isWord = (text.size() == 4 && (text[0] | 32) == 't') || (text.size() == 5 && (text[0] | 32) == 'f');
    if (!isWord) return Quoting::kBare;
    const std::string_view word = text.size() == 4 ? "true" : "false";
    const bool isBoolean = std::equal(text.begin(), text.end(), word.begin(), [](char a, char b) { return (a | 32) == b; });
    return isBoolean ? Quoting::kQuoted : Quoting::kBare;
  }
  const IsoDate date = findIsoDate(text);
  if (date != IsoDate::kNone) return date == IsoDate::kAsPrinted ? Quoting::kBare : Quoting::kQuoted;
  size_t digits = 0, points = 0;
  for (size_t at = 0; at < text.size(); at++) {
    digits += isAsciiDigit(text[at]);
    points += text[at] == '.';
    if (!isAsciiLetter(text[at])) continue;
    const size_t start = at;
    while (at + 1 < text.size() && isAsciiLetter(text[at + 1])) at++;
    if (!mayBeInValue(text.substr(start, at + 1 - start))) return Quoting::kBare;
  }
  constexpr size_t kLongestPlainNumber = 40;
  const size_t first = text[0] == '-';
  if (first + digits + points != text.size() || points > 1 || text.size() > kLongestPlainNumber) return Quoting::kAskTwin;
  // Digits with a leading zero are a code, which is read as text without quotes.
  const bool isCode = text[first] == '0' && first + 1 < text.size() && isAsciiDigit(text[first + 1]);
  return isCode ? Quoting::kBare : Quoting::kQuoted;
}

class CellStyle {
 public:
  CellStyle(std::string_view separator, bool guardsFormulas, bool marksNulls, size_t width)
      : separator_(separator),
        guardsFormulas_(guardsFormulas),
        marksNulls_(marksNulls),
        isAlone_(width == 1),
        isTab_(separator == "\t"),
        isComma_(separator == ","),
        isUsual_(isTab_ || isComma_ || separator == ";" || separator == "|") {}

  Quoting choose(const JsonField& field) const {
    const std::string_view text = field.text;
    const bool isText = field.kind == JsonKind::kString;
    if (text.empty()) return !isUsual_ ? Quoting::kAskTwin : isText && marksNulls_ ? Quoting::kQuoted : Quoting::kBare;
    if (!isUsual_ && text.find(separator_[0]) != text.npos) return Quoting::kAskTwin;
    if (field.kind == JsonKind::kNested) {
      return isAlone_ || text.find('"') != text.npos || holdsSeparator(text) ? Quoting::kQuoted : Quoting::kBare;
    }
    if (!isText) return Quoting::kBare;

    const char first = text.front(), last = text.back();
    if (guardsFormulas_ && (first == '=' || first == '+' || first == '-' || first == '@')) return Quoting::kAskTwin;
    if (field.flags & kHasSymbol) {
      if (static_cast<uint8_t>(first) <= ' ' || static_cast<uint8_t>(last) <= ' ') return Quoting::kAskTwin;
      if ((field.flags & kHasNonAscii) && mayHaveWideSpaceAtEdge(text)) return Quoting::kAskTwin;
      if (first == '\'' && last == '\'') return Quoting::kQuoted;
      // Quotes, line breaks and tabs are always escaped in JSON.
      if ((field.flags & kHasEscape) && (text.find_first_of("\"\r\n") != text.npos || holdsSeparator(text))) {
        return Quoting::kQuoted;
      }
      if (isComma_ ? (field.flags & kHasComma) != 0 : !isTab_ && holdsSeparator(text)) return Quoting::kQuoted;
      if (isAlone_) return Quoting::kAskTwin;
    }
    return isTab_ ? quoteIfValue(text, field.flags) : Quoting::kBare;
  }

 private:
  bool holdsSeparator(std::string_view text) const { return text.find(separator_[0]) != text.npos; }

  static bool mayHaveWideSpaceAtEdge(std::string_view text) {
    size_t lastStart = text.size() - 1;
    while (lastStart > 0 && (text[lastStart] & 0xc0) == 0x80) lastStart--;
    return mayStartWithWideSpace(text) || mayStartWithWideSpace(text.substr(lastStart));
  }

  const std::string_view separator_;
  const bool guardsFormulas_, marksNulls_, isAlone_, isTab_, isComma_, isUsual_;
};

}  // namespace columns
