#pragma once

#include <cfloat>
#include <cmath>

#include "arguments.h"
#include "branching.h"
#include "sum.h"

namespace bench {

inline CountFunction readScenario(Napi::Value value) {
  const std::string letter = readString(value, "scenario");
  if (const CountFunction function = letter.size() == 1 ? findScenario(letter[0]) : nullptr) return function;
  throw Napi::RangeError::New(value.Env(), "scenario must be a letter from A to J, not \"" + letter + "\".");
}

inline float readThreshold(Napi::Value value) {
  const double threshold = readNumber(value, "threshold");
  if (std::fabs(threshold) <= FLT_MAX) return narrowThreshold(threshold);
  throw Napi::RangeError::New(value.Env(), "threshold must be within the range of a float32.");
}

inline Napi::Value timeScenario(const Napi::CallbackInfo& info) {
  const CountFunction count = readScenario(info[0]);
  const Floats values = readFloats(info[1], "values");
  const float threshold = readThreshold(info[2]);
  return timeRepeatedly(info[3], [=] { return count(values.data, values.size, threshold); });
}

inline Napi::Value timeSum(const Napi::CallbackInfo& info) {
  const Floats values = readFloats(info[0], "values");
  const std::string accumulator = readString(info[1], "accumulator");
  if (accumulator == "float") return timeRepeatedly(info[2], [=] { return addUp<float>(values.data, values.size); });
  if (accumulator == "double") return timeRepeatedly(info[2], [=] { return addUp<double>(values.data, values.size); });
  throw Napi::RangeError::New(info.Env(), "accumulator must be float or double, not \"" + accumulator + "\".");
}

inline void exportLoops(Napi::Env env, Napi::Object exports) {
  exports.Set("timeScenario", Napi::Function::New<timeScenario>(env, "timeScenario"));
  exports.Set("timeSum", Napi::Function::New<timeSum>(env, "timeSum"));
}

}  // namespace bench
