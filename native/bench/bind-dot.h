#pragma once

#include <tuple>
#include <utility>

#include "arguments.h"
#include "dot.h"
#include "processor.h"

namespace bench {

#if defined(__clang__)
constexpr char kCompiler[] = "Clang " __clang_version__;
#else
constexpr char kCompiler[] = "GCC " __VERSION__;
#endif

// Reads the first two arguments as vectors of one length.
inline std::pair<Floats, Floats> readPair(const Napi::CallbackInfo& info) {
  const Floats a = readFloats(info[0], "a"), b = readFloats(info[1], "b");
  if (a.size == b.size) return {a, b};
  const std::string lengths = std::to_string(a.size) + " and " + std::to_string(b.size);
  throw Napi::RangeError::New(info.Env(), "a and b must have the same length, not " + lengths + ".");
}

inline DotFunction readKernel(Napi::Value value) {
  const std::string name = readString(value, "kernel");
  for (const DotKernel& kernel : listDotKernels()) {
    if (name != kernel.name) continue;
    const std::string reason = explainUnavailable(kernel);
    if (reason.empty()) return kernel.function;
    throw Napi::RangeError::New(value.Env(), "The " + name + " kernel is unavailable: " + reason + ".");
  }
  std::string names;
  for (const DotKernel& kernel : listDotKernels()) names += (names.empty() ? "" : ", ") + std::string(kernel.name);
  throw Napi::RangeError::New(value.Env(), "kernel must be one of " + names + ", not \"" + name + "\".");
}

// Reads any typed array's bytes as floats. Asking Node-API for the array's type is slow, so the JavaScript side checks
// it. The size comes from the count of bytes, so an array of another type is still not read past its end.
inline bool viewAsFloats(napi_env env, napi_value value, Floats* floats) {
  bool isTypedArray;
  void* data;
  size_t bytes;
  if (napi_is_typedarray(env, value, &isTypedArray) != napi_ok || !isTypedArray) return false;
  if (napi_get_buffer_info(env, value, &data, &bytes) != napi_ok) return false;
  *floats = {static_cast<const float*>(data), bytes / sizeof(float)};
  return true;
}

[[gnu::cold]] inline std::pair<Floats, Floats> readUnusualPair(napi_env env, napi_callback_info info) {
  return readPair(Napi::CallbackInfo(env, info));
}

// The one binding that calls Node-API directly. On a short vector the call costs more than the product: 16 values take
// 52 ns this way and 139 ns through node-addon-api's CallbackInfo and Float32Array, against SimSIMD's 86 ns.
// Empty or wrong arguments, and any failed status, still go through node-addon-api.
template <double (*compute)(const float*, const float*, size_t)>
napi_value callOnPair(napi_env env, napi_callback_info info) try {
  napi_value values[2], result;
  size_t count = 2;
  Floats a, b;
  const bool isUsual = napi_get_cb_info(env, info, &count, values, nullptr, nullptr) == napi_ok &&
                       viewAsFloats(env, values[0], &a) && viewAsFloats(env, values[1], &b) && a.size == b.size &&
                       a.size > 0;
  if (!isUsual) std::tie(a, b) = readUnusualPair(env, info);
  if (napi_create_double(env, compute(a.data, b.data, a.size), &result) != napi_ok) throw Napi::Error::New(env);
  return result;
} catch (const Napi::Error& error) {
  error.ThrowAsJavaScriptException();
  return nullptr;
} catch (const std::exception& error) {
  Napi::Error::New(env, error.what()).ThrowAsJavaScriptException();
  return nullptr;
}

inline double doNothing(const float*, const float*, size_t) { return 0; }

inline Napi::Value dotByKernel(const Napi::CallbackInfo& info) {
  const auto [a, b] = readPair(info);
  return Napi::Number::New(info.Env(), readKernel(info[2])(a.data, b.data, a.size));
}

inline Napi::Value timeDot(const Napi::CallbackInfo& info) {
  const auto [a, b] = readPair(info);
  const DotFunction function = readKernel(info[2]);
  return timeRepeatedly(info[3], [function, a = a, b = b] { return function(a.data, b.data, a.size); });
}

inline Napi::Value describe(const Napi::CallbackInfo& info) {
  const auto describeFeature = [](const Feature& feature, Napi::Object object) {
    object.Set("name", feature.name);
    object.Set("inProcessor", feature.inProcessor);
    object.Set("enabledBySystem", feature.enabledBySystem);
  };
  const auto describeKernel = [](const DotKernel& kernel, Napi::Object object) {
    object.Set("kernel", kernel.name);
    object.Set("compiled", kernel.function != nullptr);
    object.Set("whyUnavailable", explainUnavailable(kernel));
  };
  Napi::Object report = Napi::Object::New(info.Env());
  report.Set("compiler", kCompiler);
  report.Set("features", makeObjects(info.Env(), listFeatures(), describeFeature));
  report.Set("kernels", makeObjects(info.Env(), listDotKernels(), describeKernel));
  report.Set("used", findBestDotKernel().name);
  report.Set("threads", countDotThreads());
  report.Set("threadsFrom", kThreadedDotSize);
  return report;
}

inline void exportDot(Napi::Env env, Napi::Object exports) {
  const auto exportDirect = [&](const char* name, napi_callback callback) {
    napi_value function;
    if (napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, nullptr, &function) != napi_ok) {
      throw Napi::Error::New(env);
    }
    exports.Set(name, function);
  };
  exportDirect("dot", callOnPair<dot>);
  exportDirect("emptyCall", callOnPair<doNothing>);
  exports.Set("dotByKernel", Napi::Function::New<dotByKernel>(env, "dotByKernel"));
  exports.Set("timeDot", Napi::Function::New<timeDot>(env, "timeDot"));
  exports.Set("describe", Napi::Function::New<describe>(env, "describe"));
}

}  // namespace bench
