// Splits JSON records into fields. Its twin is src/lib/columns/write/json-records.ts, which also reports the faults:
// this code only stops before a record that is not plainly valid.
#pragma once
#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

namespace columns {

// What a string holds. The last three kinds of byte end the quick loop over it.
enum JsonByte : uint8_t {
  kHasDigit = 1,
  kHasComma = 2,
  kHasSymbol = 4,  // Anything but an ASCII letter, a digit, and one of _ . + / -
  kHasEscape = 8,
  kEndsString = 16,  // A quote, or a control character, which JSON forbids there.
  kHasNonAscii = 32,
};

struct JsonByteTable {
  uint8_t flags[256] = {};

  constexpr JsonByteTable() {
    for (int byte = 0; byte < 256; byte++) {
      const bool isLetter = (byte | 32) >= 'a' && (byte | 32) <= 'z', isDigit = byte >= '0' && byte <= '9';
      const bool isPlain = isLetter || isDigit || byte == '_' || byte == '.' || byte == '+' || byte == '/' || byte == '-';
      flags[byte] = (isDigit ? kHasDigit : 0) | (byte == ',' ? kHasComma : 0) | (isPlain ? 0 : kHasSymbol) |
                    (byte == '\\' ? kHasEscape : 0) | (byte == '"' || byte < 32 ? kEndsString : 0) |
                    (byte >= 128 ? kHasNonAscii : 0);
    }
  }
};
inline constexpr JsonByteTable kJsonBytes;

// The first five are counted by the survey, in this order. A nested value is counted as text.
enum class JsonKind : uint8_t { kInteger, kDecimal, kBoolean, kDate, kString, kNested, kNull };
constexpr size_t kCountedKinds = 5;

struct JsonField {
  // A string's text without its quotes and escapes, or any other value's JSON without its spaces.
  std::string_view text;
  uint32_t column;
  JsonKind kind;
  uint8_t flags;
};

// The keys that have a column.
class JsonKeys {
 public:
  static constexpr uint32_t kUnknown = UINT32_MAX;

  void add(std::string_view key) {
    indexes_.emplace(key, static_cast<uint32_t>(keys_.size()));
    bool isLiteral = true;
    for (const char byte : key) {
      const auto code = static_cast<uint8_t>(byte);
      isLiteral &= (kJsonBytes.flags[code] & (kHasEscape | kEndsString)) == 0 && code != 0xff;
    }
    keys_.push_back({isLiteral ? '"' + std::string(key) + "\":" : "", 0});
  }

  size_t size() const { return keys_.size(); }

  uint32_t find(std::string_view key) {
    const auto found = indexes_.find(sought_.assign(key));
    return found == indexes_.end() ? kUnknown : found->second;
  }

  // The key as JSON with its colon, or nothing if it needs an escape.
  std::string_view literal(uint32_t column) const { return keys_[column].literal; }

  void startRecord() { record_++; }

  // Whether the current record has this key for the first time.
  bool claim(uint32_t column) { return std::exchange(keys_[column].lastRecord, record_) != record_; }

 private:
  struct Key {
    std::string literal;
    uint64_t lastRecord;
  };
  std::vector<Key> keys_;
  std::unordered_map<std::string, uint32_t> indexes_;
  std::string sought_;
  uint64_t record_ = 0;
};

// Reads the records of a range of bytes. A method that gives a pointer gives the end of what it read, or null.
class JsonReader {
 public:
  // The states and their numbers are those of the twin.
  enum State { kOutside, kAfterBracket, kAfterRecord, kAfterComma };

  // The decoded text of a record is never longer than the range, so `scratch` must be at least as long.
  JsonReader(JsonKeys& keys, const char* at, const char* end, State state, char* scratch)
      : keys_(keys), at_(at), end_(end), state_(state), scratch_(scratch) {}

  const char* at() const { return at_; }
  State state() const { return state_; }
  size_t lines() const { return lines_; }

  // Gives the fields of each record to `take`, until it returns false or a record must be left to the twin.
  template <typename Take>
  void readRecords(Take take) {
    for (;;) {
      at_ = skipSpace(at_);
      if (at_ == end_) return;
      if (*at_ == '{' && state_ != kAfterRecord) {
        const size_t linesBefore = lines_;
        const char* after = readRecord(at_ + 1);
        if (after == nullptr || !take(fields_)) {
          lines_ = linesBefore;
          return;
        }
        at_ = after;
        if (state_ != kOutside) state_ = kAfterRecord;
        continue;
      }
      if (*at_ == '[' && state_ == kOutside) state_ = kAfterBracket;
      else if (*at_ == ',' && state_ == kAfterRecord) state_ = kAfterComma;
      else if (*at_ == ']' && (state_ == kAfterBracket || state_ == kAfterRecord)) state_ = kOutside;
      else return;
      at_++;
    }
  }

 private:
  static constexpr int kMostDepth = 100;

  char peek(const char* at) const { return at < end_ ? *at : '\0'; }
  bool isDigit(const char* at) const { return static_cast<uint8_t>(peek(at) - '0') < 10; }

  bool startsWith(const char* at, std::string_view text) const {
    return static_cast<size_t>(end_ - at) >= text.size() && std::memcmp(at, text.data(), text.size()) == 0;
  }

  const char* skipSpace(const char* at) {
    for (; at < end_ && static_cast<uint8_t>(*at) <= ' '; at++) {
      if (*at == '\n') lines_++;
      else if (*at != ' ' && *at != '\r' && *at != '\t') break;
    }
    return at;
  }

  const char* readRecord(const char* at) {
    fields_.clear();
    keys_.startRecord();
    free_ = scratch_;
    at = skipSpace(at);
    if (peek(at) == '}') return at + 1;
    for (uint32_t column = 0;; column++) {
      // A key is most often the one after the key before.
      if (column < keys_.size() && !keys_.literal(column).empty() && startsWith(at, keys_.literal(column))) {
        at += keys_.literal(column).size();
      } else {
        JsonField key;
        if (peek(at) != '"' || (at = readString(at + 1, key)) == nullptr) return nullptr;
        column = keys_.find(key.text);
        at = skipSpace(at);
        if (column == JsonKeys::kUnknown || peek(at++) != ':') return nullptr;
      }
      JsonField& field = fields_.emplace_back();
      field.column = column;
      if (!keys_.claim(column) || (at = readValue(skipSpace(at), field)) == nullptr) return nullptr;
      at = skipSpace(at);
      if (peek(at) == '}') return at + 1;
      if (peek(at) != ',') return nullptr;
      at = skipSpace(at + 1);
    }
  }

  const char* readValue(const char* at, JsonField& field) {
    if (peek(at) == '"') return readString(at + 1, field);
    if (peek(at) == '{' || peek(at) == '[') {
      const char* const start = free_;
      at = copyNested(at, 0);
      field.kind = JsonKind::kNested;
      field.text = {start, static_cast<size_t>(free_ - start)};
      return at;
    }
    const char* after = skipLiteral(at, field.kind);
    if (after != nullptr && field.kind != JsonKind::kNull) field.text = {at, static_cast<size_t>(after - at)};
    return after;
  }

  // Skips a number, true, false or null.
  const char* skipLiteral(const char* at, JsonKind& kind) const {
    if (peek(at) > '9') {
      kind = *at == 'n' ? JsonKind::kNull : JsonKind::kBoolean;
      return startsWith(at, "null") || startsWith(at, "true") ? at + 4 : startsWith(at, "false") ? at + 5 : nullptr;
    }
    if (peek(at) == '-') at++;
    at = peek(at) == '0' ? at + 1 : skipDigits(at);
    if (at == nullptr) return nullptr;
    const char* const wholeEnd = at;
    if (peek(at) == '.' && (at = skipDigits(at + 1)) == nullptr) return nullptr;
    if (peek(at) == 'e' || peek(at) == 'E') at = skipDigits(at + (peek(at + 1) == '+' || peek(at + 1) == '-' ? 2 : 1));
    kind = at == wholeEnd ? JsonKind::kInteger : JsonKind::kDecimal;
    return at;
  }

  const char* skipDigits(const char* at) const {
    if (!isDigit(at)) return nullptr;
    while (isDigit(at)) at++;
    return at;
  }

  // Checks a string from just after its opening quote, and notes what it holds.
  const char* skipString(const char* at, uint8_t& flags) const {
    uint8_t seen = 0;
    for (;;) {
      uint8_t found = 0;
      while (at < end_ && (found = kJsonBytes.flags[static_cast<uint8_t>(*at)]) < kHasEscape) seen |= found, at++;
      if (at == end_) return nullptr;
      if (found & kEndsString) break;
      seen |= found;
      at = found & kHasEscape ? skipEscape(at + 1) : skipUtf8(at);
      if (at == nullptr) return nullptr;
    }
    flags = seen;
    return *at == '"' ? at + 1 : nullptr;
  }

  const char* skipEscape(const char* at) const {
    if (peek(at) == 'u') return readHex(at + 1) < 0 ? nullptr : at + 5;
    return std::string_view("\"\\/bfnrt").find(peek(at)) == std::string_view::npos ? nullptr : at + 1;
  }

  // Skips one character, unless it is overlong, a surrogate or past U+10FFFF.
  const char* skipUtf8(const char* at) const {
    const auto lead = static_cast<uint8_t>(*at), second = static_cast<uint8_t>(peek(at + 1));
    const int length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    const uint8_t least = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
    const uint8_t most = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
    if (lead < 0xc2 || lead > 0xf4 || second < least || second > most) return nullptr;
    for (int index = 2; index < length; index++) {
      if ((peek(at + index) & 0xc0) != 0x80) return nullptr;
    }
    return at + length;
  }

  // The value of four hexadecimal digits, or -1.
  int32_t readHex(const char* at) const {
    int32_t value = 0;
    for (int index = 0; index < 4; index++, at++) {
      const int letter = (peek(at) | 32) - 'a';
      if (!isDigit(at) && (letter < 0 || letter > 5)) return -1;
      value = value * 16 + (isDigit(at) ? *at - '0' : letter + 10);
    }
    return value;
  }

  const char* readString(const char* at, JsonField& field) {
    const char* const after = skipString(at, field.flags);
    if (after == nullptr) return nullptr;
    field.kind = JsonKind::kString;
    field.text = {at, static_cast<size_t>(after - 1 - at)};
    return (field.flags & kHasEscape) == 0 || unescape(field) ? after : nullptr;
  }

  // Decodes a checked string into the scratch space. Half of a surrogate pair is refused.
  bool unescape(JsonField& field) {
    char* const start = free_;
    for (const char *at = field.text.data(), *end = at + field.text.size(); at < end;) {
      if (*at != '\\') {
        *free_++ = *at++;
      } else if (at[1] != 'u') {
        *free_++ = "\"\\/\b\f\n\r\t"[std::string_view("\"\\/bfnrt").find(at[1])];
        at += 2;
      } else {
        int32_t point = readHex(at + 2);
        at += 6;
        if (point >= 0xd800 && point <= 0xdfff) {
          const int32_t low = point < 0xdc00 && startsWith(at, "\\u") ? readHex(at + 2) : -1;
          if (low < 0xdc00 || low > 0xdfff) return false;
          point = 0x10000 + ((point - 0xd800) << 10) + (low - 0xdc00);
          at += 6;
        }
        const int following = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
        *free_++ = static_cast<char>("\x00\xc0\xe0\xf0"[following] | point >> 6 * following);
        for (int left = following; left-- > 0;) *free_++ = static_cast<char>(0x80 | (point >> 6 * left & 0x3f));
      }
    }
    field.text = {start, static_cast<size_t>(free_ - start)};
    for (const char byte : field.text) field.flags |= kJsonBytes.flags[static_cast<uint8_t>(byte)];
    return true;
  }

  // Checks any value, and copies it to the scratch space without the spaces between its tokens.
  const char* copyNested(const char* at, int depth) {
    const char opening = peek(at);
    if (opening != '{' && opening != '[') {
      JsonField unused;
      const char* const after = opening == '"' ? skipString(at + 1, unused.flags) : skipLiteral(at, unused.kind);
      if (after != nullptr) free_ = std::copy(at, after, free_);
      return after;
    }
    if (depth == kMostDepth) return nullptr;
    const char closing = opening == '{' ? '}' : ']';
    *free_++ = opening;
    at = skipSpace(at + 1);
    for (bool hasMember = peek(at) != closing; hasMember;) {
      if (opening == '{') {
        if (peek(at) != '"' || (at = copyNested(at, depth)) == nullptr || peek(at = skipSpace(at)) != ':') return nullptr;
        *free_++ = ':';
        at = skipSpace(at + 1);
      }
      if ((at = copyNested(at, depth + 1)) == nullptr) return nullptr;
      hasMember = peek(at = skipSpace(at)) == ',';
      if (hasMember) *free_++ = ',', at = skipSpace(at + 1);
    }
    if (peek(at) != closing) return nullptr;
    *free_++ = closing;
    return at + 1;
  }

  JsonKeys& keys_;
  const char* at_;
  const char* const end_;
  State state_;
  char* const scratch_;
  char* free_ = nullptr;
  size_t lines_ = 0;
  std::vector<JsonField> fields_;
};

}  // namespace columns
