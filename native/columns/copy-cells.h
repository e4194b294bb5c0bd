// Copies chosen cells of scanned records with their own bytes. Its twin is CellCopier in
// src/lib/columns/read/copy-cells.ts, which also writes the records that are declined here.
#pragma once
#include "values.h"

namespace columns {

class CellCopier {
 public:
  // With no indexes, records are copied whole. One that has more cells than `widest` is declined.
  CellCopier(const ScannedBatch& batch, Span<int32_t> indexes, uint8_t separator, size_t widest)
      : batch_(batch), indexes_(indexes), separator_(separator), widest_(widest) {}

  // Writes chosen[next] and those after it at out[written], until one is unusual or may not fit. It moves both numbers.
  void write(Span<int32_t> chosen, Bytes out, uint32_t& next, uint32_t& written) const {
    uint8_t* end = out.data + written;
    size_t index = next;
    for (; index < chosen.size && batch_.holds(chosen.data[index]); index++) {
      uint8_t* after = writeRecord(chosen.data[index], end, out.data + out.size);
      if (after == nullptr) break;
      end = after;
    }
    next = static_cast<uint32_t>(index);
    written = static_cast<uint32_t>(end - out.data);
  }

 private:
  static constexpr size_t kBlock = 32;

  // Gives the end of what it wrote, or null.
  uint8_t* writeRecord(size_t record, uint8_t* const start, const uint8_t* limit) const {
    const size_t first = batch_.firstCellOf(record), width = batch_.widthOf(record);
    const uint8_t* recordStart = batch_.bytes.data + batch_.startOf(record);
    const uint8_t* recordEnd = batch_.bytes.data + batch_.startOf(record + 1);
    int32_t flags = 0;
    for (size_t index = 0; index < width; index++) flags |= batch_.cellAt(first + index).flags;
    if ((flags & kStrayQuote) || width > widest_) return nullptr;
    if (indexes_.size == 0) return copy(recordStart, recordEnd, start, limit);

    uint8_t* out = start;
    for (size_t place = 0; place < indexes_.size; place++) {
      const size_t index = indexes_.data[place];
      if (index >= width) return nullptr;
      auto [from, to, cellFlags] = batch_.cellAt(first + index);
      from -= cellFlags & kQuoted;
      to += cellFlags & kQuoted;
      while (from > recordStart && isPadding(from[-1])) from--;
      while (isPadding(*to)) to++;
      if ((out = copy(from, to, out, limit)) == nullptr) return nullptr;
      *out++ = separator_;
    }
    // A lone empty cell needs quotes.
    if (--out == start) return nullptr;
    if (recordEnd[-1] == '\n' && recordEnd - recordStart > 1 && recordEnd[-2] == '\r') *out++ = '\r';
    *out++ = recordEnd[-1];
    return out;
  }

  bool isPadding(uint8_t byte) const { return (byte == ' ' || byte == '\t') && byte != separator_; }

  // A short range is copied as one block of a fixed size, which needs no call. Room is left for a line end.
  uint8_t* copy(const uint8_t* from, const uint8_t* to, uint8_t* out, const uint8_t* limit) const {
    const size_t size = to - from;
    if (size + kBlock > static_cast<size_t>(limit - out)) return nullptr;
    const bool isShort = size <= kBlock && static_cast<size_t>(batch_.bytes.data + batch_.bytes.size - from) >= kBlock;
    if (isShort) std::memcpy(out, from, kBlock);
    else std::memcpy(out, from, size);
    return out + size;
  }

  const ScannedBatch batch_;
  const Span<int32_t> indexes_;
  const uint8_t separator_;
  const size_t widest_;
};

}  // namespace columns
