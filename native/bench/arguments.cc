#include "arguments.h"

namespace bench {
namespace {

// A detached array says that it is empty, which would pass for a true answer.
[[gnu::cold]] bool CheckAttached(napi_env env, napi_value array, const char* name) {
  napi_value buffer = nullptr;
  bool detached = false;
  napi_get_typedarray_info(env, array, nullptr, nullptr, nullptr, &buffer, nullptr);
  napi_is_detached_arraybuffer(env, buffer, &detached);
  return !detached || ThrowTypeError(env, std::string(name) + " is detached: its buffer was transferred.");
}

}  // namespace

bool ThrowTypeError(napi_env env, const std::string& message) {
  napi_throw_type_error(env, nullptr, message.c_str());
  return false;
}

bool ThrowRangeError(napi_env env, const std::string& message) {
  napi_throw_range_error(env, nullptr, message.c_str());
  return false;
}

bool ReadFloats(napi_env env, napi_value value, const char* name, Floats* floats) {
  napi_typedarray_type type = napi_int8_array;
  void* data;
  const napi_status status = napi_get_typedarray_info(env, value, &type, &floats->size, &data, nullptr, nullptr);
  if (status != napi_ok || type != napi_float32_array) {
    return ThrowTypeError(env, std::string(name) + " must be a Float32Array.");
  }
  floats->data = static_cast<const float*>(data);
  return floats->size > 0 || CheckAttached(env, value, name);
}

bool ReadNumber(napi_env env, napi_value value, const char* name, double* number) {
  return napi_get_value_double(env, value, number) == napi_ok ||
         ThrowTypeError(env, std::string(name) + " must be a number.");
}

bool ReadCalls(napi_env env, napi_value value, uint64_t* calls) {
  int64_t count = 0;
  napi_get_value_int64(env, value, &count);
  *calls = count;
  return count > 0 || ThrowRangeError(env, "The count of calls must be at least 1.");
}

bool ReadWord(napi_env env, napi_value value, const char* name, std::string* word) {
  char letters[64];
  size_t length;
  if (napi_get_value_string_utf8(env, value, letters, sizeof letters, &length) != napi_ok) {
    return ThrowTypeError(env, std::string(name) + " must be a string.");
  }
  word->assign(letters, length);
  return true;
}

napi_value MakeNumber(napi_env env, double number) {
  napi_value value = nullptr;
  napi_create_double(env, number, &value);
  return value;
}

napi_value MakeBoolean(napi_env env, bool boolean) {
  napi_value value = nullptr;
  napi_get_boolean(env, boolean, &value);
  return value;
}

napi_value MakeString(napi_env env, const std::string& text) {
  napi_value value = nullptr;
  napi_create_string_utf8(env, text.data(), text.size(), &value);
  return value;
}

napi_value MakeObject(napi_env env, std::initializer_list<std::pair<const char*, napi_value>> properties) {
  napi_value object = nullptr;
  napi_create_object(env, &object);
  for (const auto& [name, value] : properties) napi_set_named_property(env, object, name, value);
  return object;
}

void ExportFunction(napi_env env, napi_value exports, const char* name, napi_callback callback) {
  napi_value function = nullptr;
  napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, nullptr, &function);
  napi_set_named_property(env, exports, name, function);
}

}  // namespace bench
