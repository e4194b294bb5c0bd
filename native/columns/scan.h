// Finds the records and cells of delimited text. Its twin, src/lib/columns/scan/scan-records.ts, explains the tables.
#pragma once
#include <algorithm>
#include <cstddef>
#include <cstdint>
#if defined(__SSE2__)
#include <emmintrin.h>
#endif

namespace columns {

constexpr size_t kRecordFields = 4, kCellFields = 3;
enum CellFlag : int32_t { kQuoted = 1, kEscaped = 2, kNonAscii = 4, kStrayQuote = 8 };
enum Stop : int32_t { kEnd = 0, kFull = 1, kOpenQuote = 2, kBadQuote = 3 };

// A separator or a quote of -1 means that there is none.
struct Syntax {
  int separator;
  int quote;
  bool strip;
};

// Finds the next line end or `wanted` byte, and notes in `flags` whether a byte before it is beyond ASCII.
inline size_t findSpecial(const uint8_t* bytes, size_t at, size_t end, uint8_t wanted, int32_t& flags) {
#if defined(__SSE2__)
  const __m128i first = _mm_set1_epi8(static_cast<char>(wanted)), lf = _mm_set1_epi8('\n'), cr = _mm_set1_epi8('\r');
  for (; at + 16 <= end; at += 16) {
    const __m128i block = _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes + at));
    const __m128i ends = _mm_or_si128(_mm_cmpeq_epi8(block, lf), _mm_cmpeq_epi8(block, cr));
    const unsigned found = _mm_movemask_epi8(_mm_or_si128(ends, _mm_cmpeq_epi8(block, first)));
    const unsigned before = (found - 1) & ~found;
    flags |= (_mm_movemask_epi8(block) & before) != 0 ? kNonAscii : 0;
    if (found != 0) return at + __builtin_ctz(found);
  }
#endif
  for (; at < end && bytes[at] != wanted && bytes[at] != '\n' && bytes[at] != '\r'; at++) {
    if (bytes[at] >= 0x80) flags |= kNonAscii;
  }
  return at;
}

#if defined(__SSE2__)
// Takes the cells ahead that are followed by a separator, are printable ASCII with no quote, and have no space at
// either end. It looks at 64 bytes at once, so that no cell waits for the search of the one before.
inline void takePlainCells(const uint8_t* bytes, size_t& at, size_t end, Syntax syntax, int32_t* cells, size_t& cell,
                           size_t maxCells, bool& isBlank) {
  constexpr size_t kWindow = 64;
  if (at + kWindow > end || cell + kWindow > maxCells) return;
  const auto spread = [](int byte) { return _mm_set1_epi8(static_cast<char>(byte)); };
  uint64_t separators = 0, stops = 0, spaces = 0;
  for (size_t offset = 0; offset < kWindow && stops == 0; offset += 16) {
    const __m128i block = _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes + at + offset));
    const auto maskOf = [=](__m128i found) { return static_cast<uint64_t>(_mm_movemask_epi8(found)) << offset; };
    separators |= maskOf(_mm_cmpeq_epi8(block, spread(syntax.separator)));
    spaces |= maskOf(_mm_cmpeq_epi8(block, spread(' ')));
    // The comparison is signed, so it also finds the bytes from 0x80 on.
    stops = maskOf(_mm_or_si128(_mm_cmplt_epi8(block, spread(' ')), _mm_cmpeq_epi8(block, spread(syntax.quote)))) & ~separators;
  }
  stops |= spaces & ~separators & (separators << 1 | separators >> 1 | 1);
  const size_t base = at;
  size_t start = at, next = cell, filled = 0;
  for (uint64_t ahead = separators & (stops - 1) & ~stops; ahead != 0; ahead &= ahead - 1) {
    const size_t stop = base + __builtin_ctzll(ahead);
    int32_t* entry = cells + next++ * kCellFields;
    entry[0] = static_cast<int32_t>(start);
    entry[1] = static_cast<int32_t>(stop);
    entry[2] = 0;
    filled |= stop - start;
    start = stop + 1;
  }
  isBlank &= filled == 0;
  at = start;
  cell = next;
}
#else
inline void takePlainCells(const uint8_t*, size_t&, size_t, Syntax, int32_t*, size_t&, size_t, bool&) {}
#endif

// The text must end with a line end, which is what stops every loop outside quotes.
// `records` needs room for maxRecords + 2 entries.
inline size_t scanRecords(const uint8_t* bytes, size_t at, size_t end, Syntax syntax, int32_t* records,
                          size_t maxRecords, int32_t* cells, size_t maxCells) {
  const int separator = syntax.separator, quote = syntax.quote;
  const uint8_t boundary = separator < 0 ? '\n' : separator;
  const auto isPadding = [=](uint8_t byte) { return (byte == ' ' || byte == '\t') && byte != separator; };
  const auto isBoundary = [=](uint8_t byte) { return byte == boundary || byte == '\n' || byte == '\r'; };
  const auto skipToLastQuote = [=](size_t from) {
    bool isCellStart = false;
    for (size_t next = from; bytes[next] != '\n' && bytes[next] != '\r'; next++) {
      if (bytes[next] == quote && (isCellStart || isBoundary(bytes[next + 1]))) return isCellStart ? from : next + 1;
      isCellStart = isBoundary(bytes[next]) || (isCellStart && isPadding(bytes[next]));
    }
    return from;
  };
  size_t count = 0, cell = 0;
  int32_t line = 0;
  const auto finish = [&](Stop stop) {
    int32_t* last = records + count * kRecordFields;
    last[3] = stop;
    last[kRecordFields + 1] = static_cast<int32_t>(cell);
    last[kRecordFields + 2] = line;
    return count;
  };

  for (;; count++) {
    int32_t* record = records + count * kRecordFields;
    record[0] = static_cast<int32_t>(at);
    record[1] = static_cast<int32_t>(cell);
    record[2] = line;
    if (at == end) return finish(kEnd);
    if (count == maxRecords) return finish(kFull);
    bool isBlank = true;
    uint8_t ending;
    do {
      if (separator >= 0 && bytes[at] != quote) takePlainCells(bytes, at, end, syntax, cells, cell, maxCells, isBlank);
      if (cell == maxCells) return finish(kFull);
      size_t from = at, to = 0;
      int32_t flags = 0;
      while (isPadding(bytes[at])) at++;
      const size_t first = at;
      if (bytes[at] == quote) {
        int32_t breaks = 0;
        for (at++;; at++) {
          at = findSpecial(bytes, at, end, static_cast<uint8_t>(quote), flags);
          if (at + 1 >= end) return finish(kOpenQuote);
          if (bytes[at] != quote) {
            breaks += bytes[at] == '\n' || bytes[at + 1] != '\n';
          } else if (bytes[at + 1] == quote) {
            flags |= kEscaped;
            at++;
          } else {
            break;
          }
        }
        to = at++;
        while (isPadding(bytes[at])) at++;
        if (isBoundary(bytes[at])) {
          flags |= kQuoted;
          line += breaks;
        } else if (breaks > 0) {
          return finish(kBadQuote);
        } else {
          flags = kNonAscii | kStrayQuote;
          at = bytes[to - 1] == separator && separator != ' ' ? first : skipToLastQuote(at);
          if (at > first && bytes[at - 1] == quote && isBoundary(bytes[at]) &&
              std::count(bytes + first, bytes + at, quote) % 2 == 1) {
            flags |= kQuoted | kEscaped;
            to = at - 1;
          }
        }
        if (flags & kQuoted) {
          from = first + 1;
          isBlank = false;
        }
      }
      if ((flags & kQuoted) == 0) {
        to = at = findSpecial(bytes, at, end, boundary, flags);
        isBlank &= at == first;
        if (syntax.strip) {
          from = first;
          while (to > from && isPadding(bytes[to - 1])) to--;
        }
      }
      int32_t* entry = cells + cell++ * kCellFields;
      entry[0] = static_cast<int32_t>(from);
      entry[1] = static_cast<int32_t>(to);
      entry[2] = flags;
      ending = bytes[at++];
    } while (ending != '\n' && ending != '\r');
    if (ending == '\r' && at < end && bytes[at] == '\n') at++;
    line++;
    record[3] = isBlank;
  }
}

}  // namespace columns
