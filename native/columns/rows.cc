// Binds the loops that go through the cells of a scanned batch. Each takes the batch's bytes and tables first.
#include <numeric>

#include "arguments.h"
#include "copy-cells.h"
#include "format-rows.h"
#include "keys.h"

namespace columns {
namespace {

ScannedBatch scannedBatchOf(const Napi::CallbackInfo& info) { return {bytesOf(info[0]), int32sOf(info[1]), int32sOf(info[2])}; }

Span<const ColumnPlan> columnPlansOf(Napi::Value value) {
  const auto numbers = int32sOf(value);
  return {reinterpret_cast<const ColumnPlan*>(numbers.data), numbers.size * sizeof(int32_t) / sizeof(ColumnPlan)};
}

// Runs a writer on the arguments that follow the batch: the chosen records, the output, and a cursor into both.
template <typename Writer>
void writeChosenRecords(const Napi::CallbackInfo& info, const Writer& writer) {
  const Bytes out = bytesOf(info[4]);
  const auto cursor = uint32sOf(info[5]);
  require(info.Env(), cursor.size == 2 && cursor.data[1] <= out.size);
  writer.write(int32sOf(info[3]), out, cursor.data[0], cursor.data[1]);
}

void callFormatRecords(const Napi::CallbackInfo& info) {
  const auto columns = columnPlansOf(info[6]);
  const Bytes joints = bytesOf(info[8]);
  const auto sizes = int32sOf(info[9]);
  const auto total = std::accumulate(sizes.data, sizes.data + sizes.size, size_t{0});
  require(info.Env(), sizes.size == columns.size + 1 && total == joints.size);
  writeChosenRecords(info, RowFormatter(scannedBatchOf(info), columns, int32Of(info[7]), joints, sizes.data, bytesOf(info[10])));
}

void callCopyCells(const Napi::CallbackInfo& info) {
  const auto separator = static_cast<uint8_t>(int32Of(info[7]));
  writeChosenRecords(info, CellCopier(scannedBatchOf(info), int32sOf(info[6]), separator, int32Of(info[8])));
}

Napi::Value callWriteKeys(const Napi::CallbackInfo& info) {
  const ScannedBatch batch = scannedBatchOf(info);
  const size_t from = int32Of(info[3]), count = int32Of(info[4]);
  const auto columns = columnPlansOf(info[5]);
  const auto places = int32sOf(info[6]), starts = int32sOf(info[9]);
  const Bytes out = bytesOf(info[8]);
  require(info.Env(), from <= count && count < starts.size && count < batch.records.size / kRecordFields &&
                          places.size == 2 * columns.size && static_cast<size_t>(starts.data[from]) <= out.size);
  return toNumber(info.Env(), KeyWriter(batch, columns, places.data, booleanOf(info[7])).write(from, count, out, starts.data));
}

}  // namespace

void registerRows(Napi::Env env, Napi::Object exports) {
  exports["formatRecords"] = Napi::Function::New<callFormatRecords>(env);
  exports["copyCells"] = Napi::Function::New<callCopyCells>(env);
  exports["writeKeys"] = Napi::Function::New<callWriteKeys>(env);
}

}  // namespace columns
