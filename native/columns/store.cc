// The two passes of `columns store` over JSON. src/lib/columns/write/records.ts describes these functions.
#include <memory>

#include "arguments.h"
#include "store-cells.h"
#include "store-json.h"

namespace columns {
namespace {

enum JsonCursor { kCursorAt, kCursorLine, kCursorState, kCursorRecords, kCursorWritten, kCursorLength };
constexpr napi_type_tag kJsonKeysTag = {0x6d79746f6f6c2d6b, 0x6579732d6a736f6e};

// What is kept from one call to the next.
struct JsonPass {
  JsonKeys keys;
  std::unique_ptr<char[]> scratch;
  size_t scratchSize = 0;
  // The field that each column has in the current row, or null.
  std::vector<const JsonField*> row;
};

JsonPass& jsonPassOf(Napi::Value value) {
  require(value.Env(), value.IsExternal() && value.As<Napi::External<JsonPass>>().CheckTypeTag(&kJsonKeysTag));
  return *value.As<Napi::External<JsonPass>>().Data();
}

std::string_view charactersOf(Napi::Value value) {
  const Bytes bytes = bytesOf(value);
  return {reinterpret_cast<const char*>(bytes.data), bytes.size};
}

double* jsonCursorOf(Napi::Value value) {
  const Span<double> cursor = doublesOf(value);
  require(value.Env(), cursor.size == kCursorLength);
  return cursor.data;
}

// Reads the first three arguments of a pass, gives the records to `take`, and moves the cursor past those it took.
template <typename Take>
void walkJson(const Napi::CallbackInfo& info, Take take) {
  JsonPass& pass = jsonPassOf(info[0]);
  const std::string_view json = charactersOf(info[1]);
  double* const cursor = jsonCursorOf(info[2]);
  const double at = cursor[kCursorAt], state = cursor[kCursorState];
  require(info.Env(), at >= 0 && at <= json.size() && state >= 0 && state <= JsonReader::kAfterComma);
  if (json.size() > pass.scratchSize) {
    pass.scratch.reset(new char[2 * json.size()]);
    pass.scratchSize = 2 * json.size();
  }
  JsonReader reader(pass.keys, json.data() + static_cast<size_t>(at), json.data() + json.size(),
                    static_cast<JsonReader::State>(static_cast<int>(state)), pass.scratch.get());
  size_t records = 0;
  reader.readRecords([&](const std::vector<JsonField>& fields) { return take(fields) && ++records > 0; });
  cursor[kCursorAt] = static_cast<double>(reader.at() - json.data());
  cursor[kCursorLine] += static_cast<double>(reader.lines());
  cursor[kCursorState] = reader.state();
  cursor[kCursorRecords] += static_cast<double>(records);
}

Napi::Value callCreateKeys(const Napi::CallbackInfo& info) {
  auto keys = Napi::External<JsonPass>::New(info.Env(), new JsonPass, [](Napi::Env, JsonPass* pass) { delete pass; });
  keys.TypeTag(&kJsonKeysTag);
  return keys;
}

void callAddKey(const Napi::CallbackInfo& info) { jsonPassOf(info[0]).keys.add(charactersOf(info[1])); }

void callSurveyJson(const Napi::CallbackInfo& info) {
  const Span<double> counts = doublesOf(info[3]);
  require(info.Env(), counts.size >= jsonPassOf(info[0]).keys.size() * kCountedKinds);
  walkJson(info, [&](const std::vector<JsonField>& fields) {
    for (const JsonField& field : fields) {
      if (field.kind == JsonKind::kNull) continue;
      const bool isDate = field.kind == JsonKind::kString && findIsoDate(field.text) == IsoDate::kAsPrinted;
      const JsonKind kind = isDate ? JsonKind::kDate : std::min(field.kind, JsonKind::kString);
      counts.data[field.column * kCountedKinds + static_cast<size_t>(kind)]++;
    }
    return true;
  });
}

// The most that quoting and guarding can make of a text: each byte doubled, two quotes and an apostrophe.
size_t mostCellBytes(std::string_view text) { return 2 * text.size() + 3; }

char* writeQuotedCell(char* out, std::string_view text) {
  *out++ = '"';
  for (const char byte : text) {
    *out++ = byte;
    if (byte == '"') *out++ = '"';
  }
  *out++ = '"';
  return out;
}

char* writeCellByTwin(char* out, const JsonField& field, Napi::Function writeCell) {
  const Napi::Env env = writeCell.Env();
  const Napi::HandleScope scope(env);
  const auto text = Napi::String::New(env, field.text.empty() ? "" : field.text.data(), field.text.size());
  const Napi::Value result = writeCell.Call({text, Napi::Boolean::New(env, field.kind == JsonKind::kString)});
  const std::string cell = result.As<Napi::String>().Utf8Value();
  require(env, cell.size() <= mostCellBytes(field.text));
  return std::copy(cell.begin(), cell.end(), out);
}

void callWriteJsonRows(const Napi::CallbackInfo& info) {
  JsonPass& pass = jsonPassOf(info[0]);
  double* const cursor = jsonCursorOf(info[2]);
  const Bytes block = bytesOf(info[3]);
  const std::string_view separator = charactersOf(info[4]);
  const size_t width = pass.keys.size();
  const double written = cursor[kCursorWritten];
  require(info.Env(), width > 0 && !separator.empty() && written >= 0 && written <= block.size && info[7].IsFunction());
  const bool marksNulls = booleanOf(info[6]);
  const CellStyle style(separator, booleanOf(info[5]), marksNulls, width);
  const auto writeCell = info[7].As<Napi::Function>();
  char* const start = reinterpret_cast<char*>(block.data);
  char* rowEnd = start + static_cast<size_t>(written);
  pass.row.assign(width, nullptr);

  walkJson(info, [&](const std::vector<JsonField>& fields) {
    const size_t separatorBytes = (width - 1) * separator.size();
    size_t most = separatorBytes + 3;
    for (const JsonField& field : fields) most += mostCellBytes(field.text);
    if (most > static_cast<size_t>(start + block.size - rowEnd)) return false;
    for (const JsonField& field : fields) pass.row[field.column] = &field;
    char* out = rowEnd;
    for (size_t column = 0; column < width; column++) {
      if (column > 0 && separator.size() == 1) *out++ = separator[0];
      else if (column > 0) out = std::copy(separator.begin(), separator.end(), out);
      const JsonField* const field = std::exchange(pass.row[column], nullptr);
      if (field == nullptr) continue;
      const Quoting quoting = style.choose(*field);
      if (quoting == Quoting::kBare) out = std::copy(field->text.begin(), field->text.end(), out);
      else if (quoting == Quoting::kQuoted) out = writeQuotedCell(out, field->text);
      else out = writeCellByTwin(out, *field, writeCell);
    }
    if (!marksNulls && out == rowEnd + separatorBytes) {
      // Quotes keep an empty row from being skipped.
      std::memmove(rowEnd + 2, rowEnd, separatorBytes);
      writeQuotedCell(rowEnd, {});
      out += 2;
    }
    *out++ = '\n';
    rowEnd = out;
    return true;
  });
  cursor[kCursorWritten] = static_cast<double>(rowEnd - start);
}

}  // namespace

void registerStore(Napi::Env env, Napi::Object exports) {
  exports["createKeys"] = Napi::Function::New<callCreateKeys>(env);
  exports["addKey"] = Napi::Function::New<callAddKey>(env);
  exports["surveyJson"] = Napi::Function::New<callSurveyJson>(env);
  exports["writeJsonRows"] = Napi::Function::New<callWriteJsonRows>(env);
}

}  // namespace columns
