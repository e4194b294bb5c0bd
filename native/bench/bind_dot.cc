#include "addon.h"
#include "arguments.h"
#include "dot.h"
#include "processor.h"

namespace bench {
namespace {

#if defined(__clang__)
constexpr char kCompiler[] = "Clang " __clang_version__;
#else
constexpr char kCompiler[] = "GCC " __VERSION__;
#endif

bool ReadPair(napi_env env, const napi_value* values, Floats* a, Floats* b) {
  if (!ReadFloats(env, values[0], "a", a) || !ReadFloats(env, values[1], "b", b)) return false;
  if (a->size == b->size) return true;
  const std::string lengths = std::to_string(a->size) + " and " + std::to_string(b->size);
  return ThrowRangeError(env, "a and b must have the same length, not " + lengths + ".");
}

// Asking Node-API for an array's type doubles the cost of a call, so the JavaScript side checks it, where that is
// nearly free. The size comes from the count of bytes, so no array of another type is read past its end.
inline bool ViewAsFloats(napi_env env, napi_value value, Floats* floats) {
  bool is_array = false;
  void* data;
  size_t bytes;
  napi_is_typedarray(env, value, &is_array);
  if (!is_array || napi_get_buffer_info(env, value, &data, &bytes) != napi_ok) return false;
  *floats = {static_cast<const float*>(data), bytes / sizeof(float)};
  return true;
}

bool ReadKernel(napi_env env, napi_value value, DotFunction* function) {
  std::string name;
  if (!ReadWord(env, value, "kernel", &name)) return false;
  for (const DotKernel& kernel : ListDotKernels()) {
    if (name != kernel.name) continue;
    *function = kernel.function;
    const std::string obstacle = FindObstacle(kernel);
    return obstacle.empty() || ThrowRangeError(env, "The " + name + " kernel is unavailable: " + obstacle + ".");
  }
  std::string names;
  for (const DotKernel& kernel : ListDotKernels()) names += (names.empty() ? "" : ", ") + std::string(kernel.name);
  return ThrowRangeError(env, "kernel must be one of " + names + ", not \"" + name + "\".");
}

double DoNothing(const float*, const float*, size_t) { return 0; }

// It asks for no `this` and no data, since each costs a few nanoseconds.
template <double (*Compute)(const float*, const float*, size_t)>
napi_value CallOnPair(napi_env env, napi_callback_info info) {
  napi_value values[2];
  size_t count = 2;
  napi_get_cb_info(env, info, &count, values, nullptr, nullptr);
  Floats a, b;
  const bool is_usual =
      ViewAsFloats(env, values[0], &a) && ViewAsFloats(env, values[1], &b) && a.size == b.size && a.size > 0;
  if (!is_usual && !ReadPair(env, values, &a, &b)) return nullptr;
  return MakeNumber(env, Compute(a.data, b.data, a.size));
}

napi_value CallKernel(napi_env env, napi_callback_info info) {
  const Arguments<3> arguments(env, info);
  Floats a, b;
  DotFunction function;
  if (!ReadPair(env, arguments.values, &a, &b) || !ReadKernel(env, arguments[2], &function)) return nullptr;
  return MakeNumber(env, function(a.data, b.data, a.size));
}

napi_value TimeKernel(napi_env env, napi_callback_info info) {
  const Arguments<4> arguments(env, info);
  Floats a, b;
  DotFunction function;
  uint64_t calls;
  if (!ReadPair(env, arguments.values, &a, &b) || !ReadKernel(env, arguments[2], &function) ||
      !ReadCalls(env, arguments[3], &calls)) {
    return nullptr;
  }
  return MakeTimed(env, TimeCalls(calls, [=] { return function(a.data, b.data, a.size); }));
}

napi_value Describe(napi_env env, napi_callback_info) {
  const auto make_feature = [&](const Feature& feature) {
    return MakeObject(env, {{"name", MakeString(env, feature.name)},
                            {"inProcessor", MakeBoolean(env, feature.in_processor)},
                            {"enabledBySystem", MakeBoolean(env, feature.enabled_by_system)}});
  };
  const auto make_kernel = [&](const DotKernel& kernel) {
    return MakeObject(env, {{"kernel", MakeString(env, kernel.name)},
                            {"compiled", MakeBoolean(env, kernel.function != nullptr)},
                            {"obstacle", MakeString(env, FindObstacle(kernel))}});
  };
  return MakeObject(env, {{"compiler", MakeString(env, kCompiler)},
                          {"features", MakeArray(env, ListFeatures(), make_feature)},
                          {"kernels", MakeArray(env, ListDotKernels(), make_kernel)},
                          {"used", MakeString(env, FindBestDotKernel().name)},
                          {"threads", MakeNumber(env, CountDotThreads())},
                          {"threadsFrom", MakeNumber(env, kThreadedDotSize)}});
}

}  // namespace

void ExportDot(napi_env env, napi_value exports) {
  ExportFunction(env, exports, "dot", CallOnPair<Dot>);
  ExportFunction(env, exports, "emptyCall", CallOnPair<DoNothing>);
  ExportFunction(env, exports, "dotByKernel", CallKernel);
  ExportFunction(env, exports, "timeDot", TimeKernel);
  ExportFunction(env, exports, "describe", Describe);
}

}  // namespace bench
