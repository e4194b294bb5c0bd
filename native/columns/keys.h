// Writes the sort keys of the usual cells. Its twin, src/lib/columns/order/key-writer.ts, explains their bytes.
#pragma once
#include "values.h"

namespace columns {

class KeyWriter {
 public:
  // `places` holds two numbers for each of the key's columns: its index in the record, and the byte that flips it.
  KeyWriter(const ScannedBatch& batch, Span<const ColumnPlan> columns, const int32_t* places, bool isUtf8)
      : batch_(batch), columns_(columns), places_(places), harmlessFlags_(kQuoted | (isUtf8 ? kNonAscii : 0)) {}

  // Writes keys at out[starts[record]] and notes their ends. It gives the first record that is unusual or may not fit.
  size_t write(size_t record, size_t count, Bytes out, int32_t* starts) const {
    for (; record < count && !batch_.isComment(record); record++) {
      uint8_t* end = out.data + starts[record];
      for (size_t part = 0; part < columns_.size; part++) {
        const size_t index = places_[2 * part];
        const ScannedCell cell = index < batch_.widthOf(record) ? batch_.cellAt(batch_.firstCellOf(record) + index) : ScannedCell{};
        if (cell.size() + kSlack > static_cast<size_t>(out.data + out.size - end)) return record;
        end = writeCell(cell, columns_.data[part], static_cast<uint8_t>(places_[2 * part + 1]), end);
        if (end == nullptr) return record;
      }
      starts[record + 1] = static_cast<int32_t>(end - out.data);
    }
    return record;
  }

 private:
  static constexpr size_t kSlack = 16;
  static constexpr uint8_t kEmpty = 0xff, kZero = 0x7f, kMoment = 0x40;
  static constexpr int kNearPower = 55;

  // This and the methods below give the end of what they wrote, or null.
  uint8_t* writeCell(ScannedCell cell, const ColumnPlan& column, uint8_t flip, uint8_t* out) const {
    if (cell.size() == 0) return std::fill_n(out, 1, kEmpty);
    if (column.kind == ColumnPlan::kNumber) {
      uint8_t* const end = writeShortNumber(cell, column.mark, flip, out);
      return end != nullptr ? end : writeNumber(cell, column.mark, flip, out);
    }
    if (column.kind == ColumnPlan::kDate) return writeDate(cell, column.flags, flip, out);
    return cell.flags & ~harmlessFlags_ ? nullptr : writeText(cell, flip, out);
  }

  uint8_t* writeText(ScannedCell cell, uint8_t flip, uint8_t* out) const {
    const uint8_t* limit = batch_.bytes.data + batch_.bytes.size;
    const auto raise = [=](uint8_t byte) { return static_cast<uint8_t>((std::min<uint8_t>(byte, 0xfd) + 1) ^ flip); };
    size_t done = 0;
    // Blocks of a fixed size, which may run past the cell's end, are what compilers turn into vector instructions.
    for (; done < cell.size() && static_cast<size_t>(limit - cell.start) >= done + kSlack; done += kSlack) {
      uint8_t block[kSlack];
      std::memcpy(block, cell.start + done, kSlack);
      for (uint8_t& byte : block) byte = raise(byte);
      std::memcpy(out + done, block, kSlack);
    }
    for (; done < cell.size(); done++) out[done] = raise(cell.start[done]);
    out[cell.size()] = flip;
    return out + cell.size() + 1;
  }

  // Writes what writeNumber would, for up to 15 digits and a mark. The sign, the length and the zeros of real numbers
  // cannot be predicted, so this looks at all the digits at once, with no branch on any of them.
  uint8_t* writeShortNumber([[maybe_unused]] ScannedCell cell, [[maybe_unused]] int32_t mark, [[maybe_unused]] uint8_t flip,
                            [[maybe_unused]] uint8_t* out) const {
#if defined(__SSE2__)
    constexpr ptrdiff_t kReach = 32;
    const int isNegative = *cell.start == '-';
    const uint8_t* const start = cell.start + isNegative;
    const size_t size = cell.end - start;
    if (size >= 16 || batch_.bytes.data + batch_.bytes.size - start < kReach) return nullptr;
    const auto load = [](const uint8_t* at) { return _mm_loadu_si128(reinterpret_cast<const __m128i*>(at)); };
    const auto spread = [](int byte) { return _mm_set1_epi8(static_cast<char>(byte)); };
    const auto bitsOf = [=](__m128i found) { return _mm_movemask_epi8(found) & ((1u << size) - 1); };
    const __m128i text = load(start);
    const unsigned marks = bitsOf(_mm_cmpeq_epi8(text, spread(mark))), zeros = bitsOf(_mm_cmpeq_epi8(text, spread('0')));
    const unsigned others = bitsOf(_mm_and_si128(_mm_cmpgt_epi8(text, spread('0')), _mm_cmplt_epi8(text, spread('9' + 1))));
    if ((marks | zeros | others) + 1 != 1u << size || (marks & (marks - 1)) != 0 || (marks & 1) != 0 || others == 0) return nullptr;

    // These are places in the text. Digits after the mark are loaded from one byte further on, which drops it.
    const int point = __builtin_ctz(marks | 1u << size), first = __builtin_ctz(others), last = 31 - __builtin_clz(others);
    const int whole = point - first, isSplit = (first < point) & (point < last), count = last + 1 - first - isSplit;
    const __m128i places = _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    const __m128i isBefore = _mm_cmplt_epi8(places, spread(whole));
    const __m128i joined = _mm_or_si128(_mm_and_si128(isBefore, load(start + first)), _mm_andnot_si128(isBefore, load(start + first + isSplit)));
    const __m128i digits = _mm_and_si128(_mm_sub_epi8(joined, spread('0')), _mm_cmplt_epi8(places, spread(count)));
    const __m128i tens = _mm_mullo_epi16(_mm_and_si128(digits, _mm_set1_epi16(0xff)), _mm_set1_epi16(10));
    const __m128i pairs = _mm_packus_epi16(_mm_add_epi16(tens, _mm_srli_epi16(digits, 8)), _mm_setzero_si128());
    const int pairCount = (count + 1) / 2, magnitude = 2 + kNearPower + whole + (first > point);
    // A comparison gives -1, so subtracting it sets the bit that says that more pairs follow.
    const __m128i marked = _mm_sub_epi8(_mm_add_epi8(pairs, pairs), _mm_cmplt_epi8(places, spread(pairCount - 1)));
    *out = static_cast<uint8_t>((kZero + magnitude * (1 - 2 * isNegative)) ^ flip);
    _mm_storel_epi64(reinterpret_cast<__m128i*>(out + 1), _mm_xor_si128(marked, spread(flip ^ -isNegative)));
    return out + 1 + pairCount;
#else
    return nullptr;
#endif
  }

  static uint8_t* writeNumber(ScannedCell cell, int32_t mark, uint8_t flip, uint8_t* out) {
    const bool isNegative = *cell.start == '-';
    const uint8_t* start = cell.start + isNegative;
    if (cell.size() > kNearPower) return nullptr;
    uint8_t digits[kNearPower + 1];
    int count = 0, exponent = -1;
    for (const uint8_t* at = start; at < cell.end; at++) {
      if (isDecimalDigit(*at)) digits[count++] = *at - '0';
      else if (*at == mark && exponent < 0 && at > start) exponent = count;
      else return nullptr;
    }
    if (count == 0) return nullptr;
    if (exponent < 0) exponent = count;
    int first = 0;
    while (first < count && digits[first] == 0) first++;
    if (first == count) return std::fill_n(out, 1, kZero ^ flip);
    while (digits[count - 1] == 0) count--;
    digits[count] = 0;
    const int size = 2 + kNearPower + exponent - first;
    *out++ = static_cast<uint8_t>((isNegative ? kZero - size : kZero + size) ^ flip);
    const uint8_t mask = isNegative ? ~flip : flip;
    for (int at = first; at < count; at += 2) {
      *out++ = static_cast<uint8_t>((2 * (digits[at] * 10 + digits[at + 1]) + (at + 2 < count)) ^ mask);
    }
    return out;
  }

  static uint8_t* writeDate(ScannedCell cell, int32_t flags, uint8_t flip, uint8_t* out) {
    CivilTime time;
    if (!readCivilTime(cell, flags, time)) return nullptr;
    const uint64_t value = (time.toMilliseconds() + (int64_t{1} << 47)) * 2 + (uint64_t{kMoment} << 48);
    for (int shift = 48; shift >= 0; shift -= 8) *out++ = static_cast<uint8_t>(value >> shift ^ flip);
    return out;
  }

  const ScannedBatch batch_;
  const Span<const ColumnPlan> columns_;
  const int32_t* const places_;
  const int32_t harmlessFlags_;
};

}  // namespace columns
