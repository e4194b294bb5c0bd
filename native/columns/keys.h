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
    if (column.kind == ColumnPlan::kNumber) return writeNumber(cell, column.mark, flip, out);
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
