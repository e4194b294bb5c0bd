// Between JavaScript values and C++ ones. A Read function that returns false has thrown in JavaScript.
#pragma once

#include <node_api.h>

#include <cstddef>
#include <initializer_list>
#include <string>
#include <utility>

#include "timing.h"

namespace bench {

// A call's first `Count` arguments. One that is missing is undefined.
template <size_t Count>
struct Arguments {
  Arguments(napi_env env, napi_callback_info info) {
    size_t count = Count;
    napi_get_cb_info(env, info, &count, values, &self, &data);
  }
  napi_value operator[](size_t index) const { return values[index]; }

  napi_value values[Count];
  napi_value self;
  void* data;
};

// A Float32Array's own memory, valid until JavaScript next runs.
struct Floats {
  const float* data;
  size_t size;
};

[[gnu::cold]] bool ThrowTypeError(napi_env env, const std::string& message);
[[gnu::cold]] bool ThrowRangeError(napi_env env, const std::string& message);

bool ReadFloats(napi_env env, napi_value value, const char* name, Floats* floats);
bool ReadNumber(napi_env env, napi_value value, const char* name, double* number);
bool ReadCalls(napi_env env, napi_value value, uint64_t* calls);
bool ReadWord(napi_env env, napi_value value, const char* name, std::string* word);

napi_value MakeNumber(napi_env env, double number);
napi_value MakeBoolean(napi_env env, bool boolean);
napi_value MakeString(napi_env env, const std::string& text);
napi_value MakeObject(napi_env env, std::initializer_list<std::pair<const char*, napi_value>> properties);

template <typename Items, typename MakeItem>
napi_value MakeArray(napi_env env, const Items& items, MakeItem make_item) {
  napi_value array = nullptr;
  napi_create_array(env, &array);
  uint32_t index = 0;
  for (const auto& item : items) napi_set_element(env, array, index++, make_item(item));
  return array;
}

template <typename Result>
napi_value MakeTimed(napi_env env, Timed<Result> timed) {
  return MakeObject(env, {{"seconds", MakeNumber(env, timed.seconds)}, {"result", MakeNumber(env, timed.result)}});
}

void ExportFunction(napi_env env, napi_value exports, const char* name, napi_callback callback);

}  // namespace bench
