// The Node-API face of the loops. Only src/lib/columns calls it, with tables that these loops filled.
#include <node_api.h>

#include "frames.h"
#include "pages.h"
#include "scan.h"
#include "sort.h"

namespace columns {
namespace {

class Call {
 public:
  Call(napi_env env, napi_callback_info info) : env_(env) {
    size_t count = kMostArguments;
    isValid_ = napi_get_cb_info(env, info, &count, arguments_, nullptr, nullptr) == napi_ok;
  }

  napi_value value(size_t index) { return arguments_[index]; }
  Bytes bytes(size_t index) { return view<uint8_t>(arguments_[index], napi_uint8_array); }
  Span<int32_t> table(size_t index) { return view<int32_t>(arguments_[index], napi_int32_array); }
  Span<uint32_t> offsets(size_t index) { return view<uint32_t>(arguments_[index], napi_uint32_array); }

  int32_t integer(size_t index) {
    int32_t value = 0;
    isValid_ &= napi_get_value_int32(env_, arguments_[index], &value) == napi_ok;
    return value;
  }

  int64_t position(size_t index) {
    int64_t value = 0;
    isValid_ &= napi_get_value_int64(env_, arguments_[index], &value) == napi_ok;
    return value;
  }

  bool flag(size_t index) {
    bool value = false;
    isValid_ &= napi_get_value_bool(env_, arguments_[index], &value) == napi_ok;
    return value;
  }

  std::vector<Bytes> blocks(size_t index) {
    uint32_t length = 0;
    isValid_ &= napi_get_array_length(env_, arguments_[index], &length) == napi_ok;
    std::vector<Bytes> list;
    for (uint32_t item = 0; item < length && isValid_; item++) {
      napi_value element;
      isValid_ = napi_get_element(env_, arguments_[index], item, &element) == napi_ok;
      if (isValid_) list.push_back(view<uint8_t>(element, napi_uint8_array));
    }
    return list;
  }

  // Throws to JavaScript unless every argument had its type and the condition holds.
  bool require(bool condition) {
    if (!(isValid_ && condition)) napi_throw_range_error(env_, nullptr, "The columns addon was called wrongly.");
    return isValid_ && condition;
  }

  napi_value result(size_t number) {
    napi_value value = nullptr;
    napi_create_uint32(env_, static_cast<uint32_t>(number), &value);
    return value;
  }

 private:
  template <typename Item>
  Span<Item> view(napi_value value, napi_typedarray_type expected) {
    napi_typedarray_type type;
    size_t size = 0;
    void* data = nullptr;
    isValid_ &= napi_get_typedarray_info(env_, value, &type, &size, &data, nullptr, nullptr) == napi_ok && type == expected;
    return {static_cast<Item*>(data), isValid_ ? size : 0};
  }

  static constexpr size_t kMostArguments = 8;
  napi_env env_;
  napi_value arguments_[kMostArguments];
  bool isValid_;
};

napi_value Scan(napi_env env, napi_callback_info info) {
  Call call(env, info);
  const Bytes bytes = call.bytes(0);
  const size_t start = call.integer(1), end = call.integer(2);
  const Syntax syntax{call.integer(3), call.integer(4), call.flag(5)};
  const auto records = call.table(6), cells = call.table(7);
  const bool isEnded = start == end || (start < end && end <= bytes.size &&
                                        (bytes.data[end - 1] == '\n' || bytes.data[end - 1] == '\r'));
  if (!call.require(isEnded && records.size >= 2 * kRecordFields)) return nullptr;
  return call.result(ScanRecords(bytes.data, start, end, syntax, records.data, records.size / kRecordFields - 2,
                                 cells.data, cells.size / kCellFields));
}

napi_value Pack(napi_env env, napi_callback_info info) {
  Call call(env, info);
  const Bytes bytes = call.bytes(0), keys = call.bytes(2), out = call.bytes(6);
  const auto records = call.table(1), starts = call.table(3);
  const size_t from = call.integer(4), to = call.integer(5);
  if (!call.require(from <= to && to < starts.size && to < records.size / kRecordFields)) return nullptr;
  const size_t recordsEnd = records.data[to * kRecordFields], keysEnd = starts.data[to];
  const size_t size = (to - from) * kFrameHeader + recordsEnd - records.data[from * kRecordFields] + keysEnd - starts.data[from];
  if (!call.require(recordsEnd <= bytes.size && keysEnd <= keys.size && size <= out.size)) return nullptr;
  return call.result(PackFrames(bytes.data, records.data, keys.data, starts.data, from, to, out.data));
}

napi_value Sort(napi_env env, napi_callback_info info) {
  Call call(env, info);
  const Bytes frames = call.bytes(0), scratch = call.bytes(2);
  const size_t count = call.integer(1);
  const bool isAligned = reinterpret_cast<uintptr_t>(scratch.data) % alignof(Entry) == 0;
  if (call.require(isAligned && count <= scratch.size / kScratchPerFrame && count <= frames.size / kFrameHeader)) {
    FrameSorter(frames.data, count, scratch.data).Sort();
  }
  return nullptr;
}

napi_value Gather(napi_env env, napi_callback_info info) {
  Call call(env, info);
  const Bytes frames = call.bytes(0), out = call.bytes(3);
  const auto order = call.offsets(1), cursor = call.offsets(2);
  const bool keepKeys = call.flag(4);
  if (!call.require(cursor.size == 1)) return nullptr;
  return call.result(GatherFrames(frames, order, cursor.data[0], out, keepKeys));
}

napi_value Merge(napi_env env, napi_callback_info info) {
  Call call(env, info);
  const auto blocks = call.blocks(0);
  const auto cursors = call.offsets(1);
  const Bytes out = call.bytes(2);
  const bool keepKeys = call.flag(3);
  bool hasFrames = !blocks.empty() && cursors.size == blocks.size();
  for (size_t run = 0; hasFrames && run < blocks.size(); run++) {
    hasFrames = cursors.data[run] + kFrameHeader <= blocks[run].size;
  }
  if (!call.require(hasFrames)) return nullptr;
  return call.result(MergeFrames(blocks, cursors.data, out, keepKeys));
}

napi_value Prepare(napi_env env, napi_callback_info info) {
  Call call(env, info);
  const Bytes bytes = call.bytes(0);
  const size_t start = call.integer(1), end = call.integer(2);
  if (!call.require(start <= end && end <= bytes.size)) return nullptr;
  RunInBackground(env, call.value(0), [=] { PreparePages(bytes, start, end); });
  return nullptr;
}

napi_value Discard(napi_env env, napi_callback_info info) {
  Call call(env, info);
  const int descriptor = call.integer(0);
  const int64_t position = call.position(1), length = call.position(2);
  if (!call.require(position >= 0 && length > 0)) return nullptr;
  return RunInBackground(env, nullptr, [=] { DiscardRange(descriptor, position, length); });
}

}  // namespace
}  // namespace columns

NAPI_MODULE_INIT() {
  using namespace columns;
  const std::pair<const char*, napi_callback> functions[] = {
      {"scanRecords", Scan},    {"packFrames", Pack},   {"sortFrames", Sort},
      {"gatherFrames", Gather}, {"mergeFrames", Merge}, {"preparePages", Prepare}, {"discardRange", Discard},
  };
  for (const auto& [name, callback] : functions) {
    napi_value function;
    if (napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, nullptr, &function) != napi_ok) return nullptr;
    if (napi_set_named_property(env, exports, name, function) != napi_ok) return nullptr;
  }
  return exports;
}
