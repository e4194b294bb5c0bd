#include <cfloat>
#include <cmath>

#include "addon.h"
#include "arguments.h"
#include "branching.h"
#include "sum.h"

namespace bench {
namespace {

bool ReadScenario(napi_env env, napi_value value, CountFunction* function) {
  std::string letter;
  if (!ReadWord(env, value, "scenario", &letter)) return false;
  *function = letter.size() == 1 ? FindScenario(letter[0]) : nullptr;
  return *function != nullptr || ThrowRangeError(env, "scenario must be a letter from A to J, not \"" + letter + "\".");
}

bool ReadThreshold(napi_env env, napi_value value, float* threshold) {
  double number;
  if (!ReadNumber(env, value, "threshold", &number)) return false;
  if (!(std::fabs(number) <= FLT_MAX)) return ThrowRangeError(env, "threshold must be within the range of a float32.");
  *threshold = NarrowThreshold(number);
  return true;
}

napi_value TimeScenario(napi_env env, napi_callback_info info) {
  const Arguments<4> arguments(env, info);
  CountFunction count;
  Floats values;
  float threshold = 0;
  uint64_t calls;
  if (!ReadScenario(env, arguments[0], &count) || !ReadFloats(env, arguments[1], "values", &values) ||
      !ReadThreshold(env, arguments[2], &threshold) || !ReadCalls(env, arguments[3], &calls)) {
    return nullptr;
  }
  return MakeTimed(env, TimeCalls(calls, [=] { return count(values.data, values.size, threshold); }));
}

napi_value TimeSum(napi_env env, napi_callback_info info) {
  const Arguments<3> arguments(env, info);
  Floats values;
  std::string accumulator;
  uint64_t calls;
  if (!ReadFloats(env, arguments[0], "values", &values) || !ReadWord(env, arguments[1], "accumulator", &accumulator) ||
      !ReadCalls(env, arguments[2], &calls)) {
    return nullptr;
  }
  const auto time = [&](auto sum) {
    return MakeTimed(env, TimeCalls(calls, [=] { return sum(values.data, values.size); }));
  };
  if (accumulator == "float") return time(Sum<float>);
  if (accumulator == "double") return time(Sum<double>);
  ThrowRangeError(env, "accumulator must be float or double, not \"" + accumulator + "\".");
  return nullptr;
}

}  // namespace

void ExportLoops(napi_env env, napi_value exports) {
  ExportFunction(env, exports, "timeScenario", TimeScenario);
  ExportFunction(env, exports, "timeSum", TimeSum);
}

}  // namespace bench
