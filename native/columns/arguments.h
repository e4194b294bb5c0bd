// Reads the arguments of a call from JavaScript. One of the wrong type or range becomes a JavaScript exception.
#pragma once
#include <napi.h>

#include <functional>
#include <utility>
#include <vector>

#include "span.h"

namespace columns {

// Throws to JavaScript unless the condition holds.
inline void require(Napi::Env env, bool condition) {
  if (!condition) throw Napi::RangeError::New(env, "The columns addon was called wrongly.");
}

template <typename Item>
Span<Item> viewOf(Napi::Value value, napi_typedarray_type expected) {
  napi_typedarray_type type;
  size_t size = 0;
  void* data = nullptr;
  const napi_status status = napi_get_typedarray_info(value.Env(), value, &type, &size, &data, nullptr, nullptr);
  require(value.Env(), status == napi_ok && type == expected);
  return {static_cast<Item*>(data), size};
}

inline Bytes bytesOf(Napi::Value value) { return viewOf<uint8_t>(value, napi_uint8_array); }
inline Span<int32_t> int32sOf(Napi::Value value) { return viewOf<int32_t>(value, napi_int32_array); }
inline Span<uint32_t> uint32sOf(Napi::Value value) { return viewOf<uint32_t>(value, napi_uint32_array); }
inline Span<double> doublesOf(Napi::Value value) { return viewOf<double>(value, napi_float64_array); }
inline int32_t int32Of(Napi::Value value) { return value.As<Napi::Number>().Int32Value(); }
inline int64_t int64Of(Napi::Value value) { return value.As<Napi::Number>().Int64Value(); }
inline bool booleanOf(Napi::Value value) { return value.As<Napi::Boolean>().Value(); }

// An array of Uint8Arrays.
inline std::vector<Bytes> blocksOf(Napi::Value value) {
  const auto array = value.As<Napi::Array>();
  std::vector<Bytes> blocks;
  for (uint32_t index = 0, length = array.Length(); index < length; index++) blocks.push_back(bytesOf(array.Get(index)));
  return blocks;
}

inline Napi::Value toNumber(Napi::Env env, size_t number) { return Napi::Number::New(env, static_cast<double>(number)); }

// Runs a task in Node's thread pool, and keeps the objects whose memory it uses alive until it ends.
class BackgroundTask : public Napi::AsyncWorker {
 public:
  static Napi::Promise start(Napi::Env env, const std::vector<Napi::Value>& owners, std::function<void()> task) {
    auto* worker = new BackgroundTask(env, std::move(task));
    for (const Napi::Value owner : owners) worker->owners_.push_back(Napi::Persistent(owner.As<Napi::Object>()));
    const Napi::Promise promise = worker->done_.Promise();
    worker->Queue();
    return promise;
  }

 private:
  BackgroundTask(Napi::Env env, std::function<void()> task)
      : Napi::AsyncWorker(env, "columns"), task_(std::move(task)), done_(env) {}

  void Execute() override { task_(); }
  void OnOK() override { done_.Resolve(Env().Undefined()); }
  void OnError(const Napi::Error& error) override { done_.Reject(error.Value()); }

  std::function<void()> task_;
  Napi::Promise::Deferred done_;
  std::vector<Napi::ObjectReference> owners_;
};

}  // namespace columns
