// Writes scanned records as ndjson, CSV or TSV, with the bytes that mytool would print for their typed rows.
// src/lib/columns/read/format-rows.ts writes the records that are declined here, and is what this is tested against.
#pragma once
#include <string_view>
#include <vector>

#include "respell-number.h"
#include "values.h"

namespace columns {

class RowFormatter {
 public:
  enum Style : int32_t { kJson = 1, kTabs = 2, kGuardsFormulas = 4, kUtf8 = 8, kDoublesQuotes = 16, kNamedMarkers = 32 };

  // `joints` holds what comes before each cell and after the last. Each null marker ends with a line feed.
  RowFormatter(const ScannedBatch& batch, Span<const ColumnPlan> columns, int32_t style, Bytes joints,
               const int32_t* jointSizes, Bytes markers)
      : batch_(batch), columns_(columns), style_(style), joints_(joints.data, joints.data + joints.size),
        jointSizes_(jointSizes), markers_(reinterpret_cast<const char*>(markers.data), markers.size) {
    joints_.resize(joints.size + kBlock);
  }

  // Writes chosen[next] and those after it at out[written], until one is unusual or may not fit. It moves both numbers.
  void write(Span<int32_t> chosen, Bytes out, uint32_t& next, uint32_t& written) const {
    // A byte may become the six of \u0001, and a number or a date may grow too.
    const size_t fixedRoom = joints_.size() + (columns_.size + 1) * 32;
    uint8_t* end = out.data + written;
    size_t index = next;
    for (; index < chosen.size && batch_.holds(chosen.data[index]); index++) {
      const size_t record = chosen.data[index], size = batch_.startOf(record + 1) - batch_.startOf(record);
      if (6 * size + fixedRoom > static_cast<size_t>(out.data + out.size - end)) break;
      uint8_t* after = style_ & kJson ? writeRecord<true>(record, end) : writeRecord<false>(record, end);
      if (after == nullptr) break;
      end = after;
    }
    next = static_cast<uint32_t>(index);
    written = static_cast<uint32_t>(end - out.data);
  }

 private:
  // Short runs are copied in blocks of this size, past their ends.
  static constexpr size_t kBlock = 16;

  // This and the methods below give the end of what they wrote, or null.
  template <bool isJson>
  uint8_t* writeRecord(size_t record, uint8_t* const start) const {
    const size_t first = batch_.firstCellOf(record), width = batch_.widthOf(record), count = columns_.size;
    for (size_t extra = count; extra < width; extra++) {
      if (batch_.cellAt(first + extra).size() > 0) return nullptr;
    }
    uint8_t* out = start;
    const uint8_t* joint = joints_.data();
    for (size_t index = 0;; index++) {
      const size_t jointSize = jointSizes_[index];
      for (size_t offset = 0; offset < jointSize; offset += kBlock) std::memcpy(out + offset, joint + offset, kBlock);
      out += jointSize;
      joint += jointSize;
      if (index == count) break;
      out = index < width ? writeCell<isJson>(batch_.cellAt(first + index), columns_.data[index], out) : writeNull<isJson>(out);
      if (out == nullptr) return nullptr;
    }
    // A lone empty cell needs quotes.
    return out - start > 1 ? out : nullptr;
  }

  template <bool isJson>
  static uint8_t* writeNull(uint8_t* out) {
    return isJson ? std::copy_n("null", 4, out) : out;
  }

  template <bool isJson>
  uint8_t* writeCell(ScannedCell cell, const ColumnPlan& column, uint8_t* out) const {
    if (column.kind == ColumnPlan::kOther || (cell.flags & kStrayQuote)) return nullptr;
    if (column.kind == ColumnPlan::kText) {
      if (cell.size() == 0) {
        const bool isNull = (column.flags & ColumnPlan::kBareEmptyIsNull) && !(cell.flags & kQuoted);
        return isNull || !isJson ? writeNull<isJson>(out) : std::fill_n(out, 2, '"');
      }
      if ((cell.flags & kEscaped) && !(style_ & kDoublesQuotes)) return nullptr;
      return isJson ? writeJsonText(cell, out) : writeDelimitedText(cell, out);
    }
    if (cell.size() == 0) return writeNull<isJson>(out);
    uint8_t* end = column.kind == ColumnPlan::kNumber ? respellNumber(cell, column, isJson, out)
                   : column.kind == ColumnPlan::kDate ? writeDate<isJson>(cell, column, out)
                   : isMarker(cell)                   ? nullptr
                                                      : writeBoolean(cell, out);
    return end == nullptr && isMarker(cell) ? writeNull<isJson>(out) : end;
  }

  // Compares a cell with a text. Unless `isExact`, the text is in lower case and the cell may be in either.
  static bool matches(ScannedCell cell, std::string_view text, bool isExact) {
    return cell.size() == text.size() && std::equal(cell.start, cell.end, text.begin(), [=](uint8_t byte, char wanted) {
             return (!isExact && byte >= 'A' && byte <= 'Z' ? byte | 0x20 : byte) == static_cast<uint8_t>(wanted);
           });
  }

  bool isMarker(ScannedCell cell) const {
    if ((cell.flags & kEscaped) || ((cell.flags & kNonAscii) && !(style_ & kUtf8))) return false;
    for (size_t start = 0, end; (end = markers_.find('\n', start)) != markers_.npos; start = end + 1) {
      if (matches(cell, markers_.substr(start, end - start), style_ & kNamedMarkers)) return true;
    }
    return false;
  }

  static uint8_t* writeBoolean(ScannedCell cell, uint8_t* out) {
    for (const std::string_view word : {"true", "false"}) {
      if (matches(cell, word, false)) return std::copy(word.begin(), word.end(), out);
    }
    return nullptr;
  }

  template <bool isJson>
  static uint8_t* writeDate(ScannedCell cell, const ColumnPlan& column, uint8_t* out) {
    CivilTime time;
    if (!readCivilTime(cell, column.flags, time)) return nullptr;
    if (time.zoneMinutes != 0) time = CivilTime::fromMilliseconds(time.toMilliseconds());
    const auto writePair = [&](int number) {
      *out++ = static_cast<uint8_t>('0' + number / 10);
      *out++ = static_cast<uint8_t>('0' + number % 10);
    };
    const auto writeField = [&](char mark, int number) {
      *out++ = mark;
      writePair(number);
    };
    if (isJson) *out++ = '"';
    if (cell.size() == 10 && cell.start[4] == '-' && cell.start[7] == '-') {
      out = std::copy_n(cell.start, 10, out);
    } else {
      writePair(time.year / 100);
      writePair(time.year % 100);
      writeField('-', time.month);
      writeField('-', time.day);
    }
    if (!time.isMidnight()) {
      writeField('T', time.hour);
      writeField(':', time.minute);
      writeField(':', time.second);
      writeField('.', time.millisecond / 10);
      *out++ = static_cast<uint8_t>('0' + time.millisecond % 10);
      *out++ = 'Z';
    }
    if (isJson) *out++ = '"';
    return out;
  }

  // Copies up to the first control character, byte beyond ASCII, double quote or `special` byte, and moves both ends.
  void copyPlain(const uint8_t*& at, const uint8_t* end, uint8_t special, uint8_t*& out) const {
#if defined(__SSE2__)
    for (const uint8_t* limit = batch_.bytes.data + batch_.bytes.size; static_cast<size_t>(limit - at) >= kBlock;) {
      const __m128i block = _mm_loadu_si128(reinterpret_cast<const __m128i*>(at));
      _mm_storeu_si128(reinterpret_cast<__m128i*>(out), block);
      const __m128i marks = _mm_or_si128(_mm_cmpeq_epi8(block, _mm_set1_epi8('"')),
                                         _mm_cmpeq_epi8(block, _mm_set1_epi8(static_cast<char>(special))));
      // The comparison is signed, so it also finds the bytes from 0x80 on.
      const unsigned found = _mm_movemask_epi8(_mm_or_si128(marks, _mm_cmplt_epi8(block, _mm_set1_epi8(' '))));
      const size_t length = std::min<size_t>(__builtin_ctz(found | 1u << kBlock), end - at);
      at += length;
      out += length;
      if (length < kBlock) return;
    }
#endif
    while (at < end && *at >= ' ' && *at < 0x80 && *at != '"' && *at != special) *out++ = *at++;
  }

  // Copies one character beyond ASCII and gives its code point, or 0 if it is not valid UTF-8.
  uint32_t copyCharacter(const uint8_t*& at, const uint8_t* end, uint8_t*& out) const {
    static constexpr uint32_t kLeast[] = {0, 0, 0x80, 0x800, 0x10000};
    const int length = *at >= 0xf0 ? 4 : *at >= 0xe0 ? 3 : 2;
    if (!(style_ & kUtf8) || *at < 0xc2 || *at > 0xf4 || end - at < length) return 0;
    uint32_t code = *at & 0x7f >> length;
    *out++ = *at++;
    for (int index = 1; index < length; index++) {
      if ((*at & 0xc0) != 0x80) return 0;
      code = code << 6 | (*at & 0x3f);
      *out++ = *at++;
    }
    return code < kLeast[length] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? 0 : code;
  }

  uint8_t* writeJsonText(ScannedCell cell, uint8_t* out) const {
    *out++ = '"';
    for (const uint8_t* at = cell.start; copyPlain(at, cell.end, '\\', out), at < cell.end;) {
      if (*at >= 0x80) {
        if (copyCharacter(at, cell.end, out) == 0) return nullptr;
        continue;
      }
      const uint8_t byte = *at++;
      *out++ = '\\';
      if (byte >= ' ') *out++ = byte;
      else if (byte >= '\b' && byte <= '\r' && byte != '\v') *out++ = "btn fr"[byte - '\b'];
      else {
        out = std::copy_n(byte < 16 ? "u000" : "u001", 4, out);
        *out++ = "0123456789abcdef"[byte & 15];
      }
      if (byte == '"' && (cell.flags & kEscaped)) at++;
    }
    *out++ = '"';
    return out;
  }

  // What \s matches in JavaScript.
  static bool isWhitespace(uint32_t code) {
    if (code < 0x80) return code == ' ' || (code >= '\t' && code <= '\r');
    return code == 0xa0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200a) || code == 0x2028 || code == 0x2029 ||
           code == 0x202f || code == 0x205f || code == 0x3000 || code == 0xfeff;
  }

  uint8_t* writeDelimitedText(ScannedCell cell, uint8_t* const start) const {
    const uint8_t separator = style_ & kTabs ? '\t' : ',', first = *cell.start;
    if (first < 0x80 && isWhitespace(first)) return nullptr;
    uint8_t* out = start;
    if ((style_ & kGuardsFormulas) && (first == '=' || first == '@' || first == '+' || first == '-')) {
      // A plain number gets no apostrophe. Whatever may be one is left to the one place that has that rule.
      const auto isNumeral = [](uint8_t byte) { return isDecimalDigit(byte) || std::strchr("+-.eE", byte) != nullptr; };
      if (cell.size() > 1 && std::all_of(cell.start, cell.end, isNumeral)) return nullptr;
      *out++ = '\'';
    }
    bool needsQuotes = cell.end[-1] < 0x80 && isWhitespace(cell.end[-1]);
    for (const uint8_t* at = cell.start; copyPlain(at, cell.end, separator, out), at < cell.end;) {
      if (*at >= 0x80) {
        const bool isFirst = at == cell.start;
        const uint32_t code = copyCharacter(at, cell.end, out);
        if (code == 0 || ((isFirst || at == cell.end) && isWhitespace(code))) return nullptr;
        continue;
      }
      const uint8_t byte = *out++ = *at++;
      needsQuotes |= byte == '"' || byte == separator || byte == '\n' || byte == '\r';
      if (byte != '"') continue;
      *out++ = '"';
      if (cell.flags & kEscaped) at++;
    }
    if (!needsQuotes) return out;
    std::memmove(start + 1, start, out - start);
    *start = out[1] = '"';
    return out + 2;
  }

  const ScannedBatch batch_;
  const Span<const ColumnPlan> columns_;
  const int32_t style_;
  std::vector<uint8_t> joints_;
  const int32_t* const jointSizes_;
  const std::string_view markers_;
};

}  // namespace columns
