// Quicker twins of two of Node's functions, for the status file. Its memory would be faulted in page by page, and loading
// node:zlib for its checksum would take longer than checking it does.
#include <array>
#include <cstdint>

#include "block.h"
#include "task.h"

namespace folder_sync {
namespace {

constexpr uint32_t kPolynomial = 0xedb88320;
constexpr size_t kBytesAtOnce = 8;

// Table n gives the CRC of a byte that is followed by n zeros, as in the method called slicing-by-8.
constexpr auto kTables = [] {
  std::array<std::array<uint32_t, 256>, kBytesAtOnce> tables = {};
  for (uint32_t byte = 0; byte < 256; byte++) {
    uint32_t crc = byte;
    for (auto& table : tables) {
      for (int bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ ((crc & 1) != 0 ? kPolynomial : 0);
      table[byte] = crc;
    }
  }
  return tables;
}();

}  // namespace

Napi::Value allocate(const Napi::CallbackInfo& info) {
  const size_t size = info[0].As<Napi::Number>().Int64Value();
  Block block(size);
  block.take(size);
  return block.release(info.Env());
}

Napi::Value crc32(const Napi::CallbackInfo& info) {
  const auto buffer = info[0].As<Napi::Buffer<uint8_t>>();
  const uint8_t *bytes = buffer.Data(), *end = bytes + buffer.Length();
  uint32_t crc = ~info[1].As<Napi::Number>().Uint32Value();
  for (; size_t(end - bytes) >= kBytesAtOnce; bytes += kBytesAtOnce) {
    crc = kTables[7][bytes[0] ^ (crc & 0xff)] ^ kTables[6][bytes[1] ^ ((crc >> 8) & 0xff)] ^
          kTables[5][bytes[2] ^ ((crc >> 16) & 0xff)] ^ kTables[4][bytes[3] ^ (crc >> 24)] ^ kTables[3][bytes[4]] ^
          kTables[2][bytes[5]] ^ kTables[1][bytes[6]] ^ kTables[0][bytes[7]];
  }
  for (; bytes < end; bytes++) crc = (crc >> 8) ^ kTables[0][*bytes ^ (crc & 0xff)];
  return Napi::Number::New(info.Env(), ~crc);
}

}  // namespace folder_sync
