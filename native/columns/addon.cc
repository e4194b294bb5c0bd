// Binds the loops to JavaScript. Only src/lib/columns calls them, with tables that these loops filled.
#include "arguments.h"
#include "frames.h"
#include "pages.h"
#include "scan.h"
#include "sort.h"

namespace columns {

// Each adds the functions of the file of its name.
void registerRows(Napi::Env env, Napi::Object exports);
void registerStore(Napi::Env env, Napi::Object exports);
void registerStats(Napi::Env env, Napi::Object exports);

namespace {

Napi::Value callScanRecords(const Napi::CallbackInfo& info) {
  const Bytes bytes = bytesOf(info[0]);
  const size_t start = int32Of(info[1]), end = int32Of(info[2]);
  const Syntax syntax{int32Of(info[3]), int32Of(info[4]), booleanOf(info[5])};
  const auto records = int32sOf(info[6]), cells = int32sOf(info[7]);
  const bool isEnded = start == end || (start < end && end <= bytes.size &&
                                        (bytes.data[end - 1] == '\n' || bytes.data[end - 1] == '\r'));
  require(info.Env(), isEnded && records.size >= 2 * kRecordFields);
  return toNumber(info.Env(), scanRecords(bytes.data, start, end, syntax, records.data, records.size / kRecordFields - 2,
                                          cells.data, cells.size / kCellFields));
}

Napi::Value callPackFrames(const Napi::CallbackInfo& info) {
  const Bytes bytes = bytesOf(info[0]), keys = bytesOf(info[2]), out = bytesOf(info[6]);
  const auto records = int32sOf(info[1]), starts = int32sOf(info[3]);
  const size_t from = int32Of(info[4]), to = int32Of(info[5]);
  require(info.Env(), from <= to && to < starts.size && to < records.size / kRecordFields);
  const size_t recordsEnd = records.data[to * kRecordFields], keysEnd = starts.data[to];
  const size_t size = (to - from) * kFrameHeader + recordsEnd - records.data[from * kRecordFields] + keysEnd - starts.data[from];
  require(info.Env(), recordsEnd <= bytes.size && keysEnd <= keys.size && size <= out.size);
  return toNumber(info.Env(), packFrames(bytes.data, records.data, keys.data, starts.data, from, to, out.data));
}

Napi::Value callSortFrames(const Napi::CallbackInfo& info) {
  const Bytes frames = bytesOf(info[0]), scratch = bytesOf(info[2]), out = bytesOf(info[3]);
  const size_t count = int32Of(info[1]);
  const bool isAligned = reinterpret_cast<uintptr_t>(scratch.data) % alignof(Entry) == 0;
  require(info.Env(), isAligned && count <= scratch.size / kScratchPerFrame && count <= frames.size / kFrameHeader &&
                          out.size >= frames.size);
  return BackgroundTask::start(info.Env(), {info[0], info[2], info[3]}, [=] {
    FrameSorter(frames, count, scratch.data).sortInto(out);
  });
}

Napi::Value callMergeFrames(const Napi::CallbackInfo& info) {
  const auto blocks = blocksOf(info[0]);
  const auto cursors = uint32sOf(info[1]);
  require(info.Env(), !blocks.empty() && blocks.size() <= MergeHead::kMostRuns && cursors.size == blocks.size());
  for (size_t run = 0; run < blocks.size(); run++) {
    require(info.Env(), cursors.data[run] + kFrameHeader <= blocks[run].size);
  }
  return toNumber(info.Env(), mergeFrames(blocks, cursors.data, bytesOf(info[2]), booleanOf(info[3])));
}

void callPreparePages(const Napi::CallbackInfo& info) {
  const Bytes bytes = bytesOf(info[0]);
  const size_t length = std::min<size_t>(int32Of(info[1]), bytes.size);
  preferLargePages(bytes);
  if (length > 0) BackgroundTask::start(info.Env(), {info[0]}, [=] { preparePages({bytes.data, length}); });
}

void callReleasePages(const Napi::CallbackInfo& info) {
  const Bytes bytes = bytesOf(info[0]);
  const size_t length = int32Of(info[1]);
  releasePages({bytes.data, std::min(length, bytes.size)});
}

Napi::Value callDiscardRange(const Napi::CallbackInfo& info) {
  const int descriptor = int32Of(info[0]);
  const int64_t position = int64Of(info[1]), length = int64Of(info[2]);
  require(info.Env(), position >= 0 && length > 0);
  return BackgroundTask::start(info.Env(), {}, [=] { discardRange(descriptor, position, length); });
}

Napi::Object registerAll(Napi::Env env, Napi::Object exports) {
  exports["scanRecords"] = Napi::Function::New<callScanRecords>(env);
  exports["packFrames"] = Napi::Function::New<callPackFrames>(env);
  exports["sortFrames"] = Napi::Function::New<callSortFrames>(env);
  exports["mergeFrames"] = Napi::Function::New<callMergeFrames>(env);
  exports["preparePages"] = Napi::Function::New<callPreparePages>(env);
  exports["releasePages"] = Napi::Function::New<callReleasePages>(env);
  exports["discardRange"] = Napi::Function::New<callDiscardRange>(env);
  registerRows(env, exports);
  registerStore(env, exports);
  registerStats(env, exports);
  return exports;
}

}  // namespace

NODE_API_MODULE(columns, registerAll)

}  // namespace columns
