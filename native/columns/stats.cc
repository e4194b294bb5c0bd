// The loops of `columns stats`. Their twins, in src/lib/columns/stats/loops.ts, describe the arguments.
#include <limits>

#include "arguments.h"
#include "stats-hashes.h"
#include "stats-keys.h"

namespace columns {
namespace {

enum Found { kFoundCount, kFoundLeftovers, kFoundLeastRecord, kFoundMostRecord, kFoundLeast, kFoundMost, kFoundLength };

Span<Hash> hashesOf(Napi::Value value) {
  const Span<int32_t> words = int32sOf(value);
  return {reinterpret_cast<Hash*>(words.data), words.size / 2};
}

bool isPowerOfTwo(size_t size) { return size > 0 && (size & (size - 1)) == 0; }

// Goes through one column of the chosen records, from the first eight arguments of a call.
class ColumnWalk {
 public:
  explicit ColumnWalk(const Napi::CallbackInfo& info)
      : env_(info.Env()),
        batch_{bytesOf(info[0]), int32sOf(info[1]), int32sOf(info[2])},
        chosen_(int32sOf(info[3])),
        hashes_(hashesOf(info[4])),
        leftovers_(int32sOf(info[5])),
        found_(doublesOf(info[6])),
        column_(static_cast<uint32_t>(int32Of(info[7]))) {
    require(env_, hashes_.size >= chosen_.size && leftovers_.size >= chosen_.size && found_.size == kFoundLength);
  }

  size_t size() const { return chosen_.size; }
  double* found() const { return found_.data; }

  // `take` is given a cell, its record and its index among those taken. It sets a hash, or gives false for a leftover.
  template <typename Take>
  void run(bool keepsEmpty, Take take) const {
    size_t count = 0, left = 0;
    found_.data[kFoundLeastRecord] = found_.data[kFoundMostRecord] = -1;
    for (size_t row = 0; row < chosen_.size; row++) {
      const int32_t record = chosen_.data[row];
      if (record < 0) continue;
      require(env_, batch_.holds(record));
      if (column_ >= batch_.widthOf(record)) continue;
      const size_t index = batch_.firstCellOf(record) + column_;
      require(env_, index < batch_.cells.size / kCellFields);
      const int32_t* const range = batch_.cells.data + index * kCellFields;
      require(env_, range[0] >= 0 && range[0] <= range[1] && static_cast<size_t>(range[1]) <= batch_.bytes.size);
      const ScannedCell cell = batch_.cellAt(index);
      if (cell.size() == 0 && !(keepsEmpty && (cell.flags & kQuoted) != 0)) continue;
      if (take(cell, record, count, hashes_.data[count])) count++;
      else leftovers_.data[left++] = record;
    }
    found_.data[kFoundCount] = static_cast<double>(count);
    found_.data[kFoundLeftovers] = static_cast<double>(left);
  }

 private:
  const Napi::Env env_;
  const ScannedBatch batch_;
  const Span<int32_t> chosen_;
  const Span<Hash> hashes_;
  const Span<int32_t> leftovers_;
  const Span<double> found_;
  const size_t column_;
};

// Most cells differ at once, which makes a loop cheaper than memcmp.
bool isCellBefore(ScannedCell first, ScannedCell second) {
  const auto [mine, theirs] = std::mismatch(first.start, first.end, second.start, second.end);
  return theirs != second.end && (mine == first.end || *mine < *theirs);
}

void callHashTexts(const Napi::CallbackInfo& info) {
  const ColumnWalk walk(info);
  const int32_t literalFlags = int32Of(info[8]);
  ScannedCell least{}, most{};
  walk.run(booleanOf(info[9]), [&](ScannedCell cell, int32_t record, size_t count, Hash& hash) {
    if (literalFlags < 0 || (cell.flags & ~literalFlags) != 0) return false;
    hash = hashBytes(cell.start, cell.size());
    if (count == 0 || isCellBefore(cell, least)) least = cell, walk.found()[kFoundLeastRecord] = record;
    if (count == 0 || isCellBefore(most, cell)) most = cell, walk.found()[kFoundMostRecord] = record;
    return true;
  });
}

void callReadKeys(const Napi::CallbackInfo& info) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  const ColumnWalk walk(info);
  const auto kind = static_cast<KeyKind>(int32Of(info[8]));
  const int32_t style = int32Of(info[9]);
  const Span<double> keys = doublesOf(info[10]);
  require(info.Env(), keys.size >= walk.size());
  double least = kInfinity, most = -kInfinity;
  ValueKey leastSplit{0, kInfinity}, mostSplit{0, -kInfinity};
  walk.run(false, [&](ScannedCell cell, int32_t record, size_t count, Hash& hash) {
    ValueKey value;
    if (!readKey(cell, kind, style, value)) return false;
    keys.data[count] = value.key;
    hash = value.isSplit ? hashPair(value.high, value.low) : hashPair(value.key, 0);
    if (value.isSplit) {
      if (value.isBefore(leastSplit)) leastSplit = value, walk.found()[kFoundLeastRecord] = record;
      if (mostSplit.isBefore(value)) mostSplit = value, walk.found()[kFoundMostRecord] = record;
    } else {
      least = std::min(least, value.key);
      most = std::max(most, value.key);
    }
    return true;
  });
  walk.found()[kFoundLeast] = least;
  walk.found()[kFoundMost] = most;
}

Napi::Value callAddToSet(const Napi::CallbackInfo& info) {
  const Span<Hash> slots = hashesOf(info[0]);
  require(info.Env(), isPowerOfTwo(slots.size));
  const size_t count = addToSet(slots, hashesOf(info[1]));
  require(info.Env(), count != SIZE_MAX);
  return toNumber(info.Env(), count);
}

void callAddToSketch(const Napi::CallbackInfo& info) {
  const Bytes registers = bytesOf(info[0]);
  require(info.Env(), isPowerOfTwo(registers.size));
  addToSketch(registers, hashesOf(info[1]));
}

}  // namespace

void registerStats(Napi::Env env, Napi::Object exports) {
  exports["hashTexts"] = Napi::Function::New<callHashTexts>(env);
  exports["readKeys"] = Napi::Function::New<callReadKeys>(env);
  exports["addToSet"] = Napi::Function::New<callAddToSet>(env);
  exports["addToSketch"] = Napi::Function::New<callAddToSketch>(env);
}

}  // namespace columns
