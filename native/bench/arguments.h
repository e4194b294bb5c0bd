// Converts between JavaScript values and C++ ones. A value of the wrong type or range throws a JavaScript error.
#pragma once

#include <napi.h>

#include <cstddef>
#include <string>

#include "timing.h"

namespace bench {

// A Float32Array's own memory, valid until JavaScript next runs.
struct Floats {
  const float* data;
  size_t size;
};

inline Floats readFloats(Napi::Value value, const std::string& name) {
  if (!value.IsTypedArray() || value.As<Napi::TypedArray>().TypedArrayType() != napi_float32_array) {
    throw Napi::TypeError::New(value.Env(), name + " must be a Float32Array.");
  }
  const auto array = value.As<Napi::Float32Array>();
  // A detached array reports a length of 0, which would give a plausible but wrong result.
  if (array.ElementLength() == 0 && array.ArrayBuffer().IsDetached()) {
    throw Napi::TypeError::New(value.Env(), name + " is detached: its buffer was transferred.");
  }
  return {array.Data(), array.ElementLength()};
}

inline double readNumber(Napi::Value value, const std::string& name) {
  if (!value.IsNumber()) throw Napi::TypeError::New(value.Env(), name + " must be a number.");
  return value.As<Napi::Number>().DoubleValue();
}

inline std::string readString(Napi::Value value, const std::string& name) {
  if (!value.IsString()) throw Napi::TypeError::New(value.Env(), name + " must be a string.");
  return value.As<Napi::String>().Utf8Value();
}

// Calls `function` as many times as `calls` says, and gives { seconds, result }.
template <typename Function>
Napi::Value timeRepeatedly(Napi::Value calls, Function function) {
  const int64_t count = calls.As<Napi::Number>().Int64Value();
  if (count < 1) throw Napi::RangeError::New(calls.Env(), "The count of calls must be at least 1.");
  const auto timed = timeCalls(count, function);
  Napi::Object object = Napi::Object::New(calls.Env());
  object.Set("seconds", timed.seconds);
  object.Set("result", static_cast<double>(timed.result));
  return object;
}

template <typename Items, typename Describe>
Napi::Array makeObjects(Napi::Env env, const Items& items, Describe describe) {
  Napi::Array array = Napi::Array::New(env);
  for (const auto& item : items) {
    Napi::Object object = Napi::Object::New(env);
    describe(item, object);
    array.Set(array.Length(), object);
  }
  return array;
}

}  // namespace bench
