#pragma once

#include <functional>
#include <type_traits>

#include "arguments.h"
#include "weighted.h"

namespace bench {

// The methods make new instances, so they need their class. Each worker thread has its own copy of both.
struct Constructors {
  Napi::FunctionReference weightedDouble, weightedFloat;
};

// The JavaScript class around Weighted<Number>.
template <typename Number>
class WeightedClass : public Napi::ObjectWrap<WeightedClass<Number>> {
 public:
  static void define(Napi::Env env, Napi::Object exports) {
    const auto method = [](const char* name, Napi::Value (WeightedClass::*function)(const Napi::CallbackInfo&)) {
      return Base::InstanceMethod(name, function, napi_default_method);
    };
    const auto methods = {
        method("add", &WeightedClass::apply<std::plus<>>),
        method("subtract", &WeightedClass::apply<std::minus<>>),
        method("multiply", &WeightedClass::apply<std::multiplies<>>),
        method("divide", &WeightedClass::apply<std::divides<>>),
        method("compare", &WeightedClass::compare),
    };
    const Napi::Function constructor = Base::DefineClass(env, kName, methods);
    findConstructor(env) = Napi::Persistent(constructor);
    exports.Set(kName, constructor);
  }

  explicit WeightedClass(const Napi::CallbackInfo& info) : Base(info) {
    weighted_.value = static_cast<Number>(readNumber(info[0], "value"));
    if (!info[1].IsUndefined()) weighted_.weight = static_cast<Number>(readNumber(info[1], "weight"));
    Napi::Object self = info.This().As<Napi::Object>();
    self.TypeTag(&kTag);
    // These are own, read-only properties, so that JSON, the console and deep comparison see them.
    const auto field = [&](const char* name, Number number) {
      return Napi::PropertyDescriptor::Value(name, Napi::Number::New(info.Env(), number), napi_enumerable);
    };
    self.DefineProperties({field("value", weighted_.value), field("weight", weighted_.weight)});
  }

  // node-addon-api calls this by its name.
  static Napi::Value OnCalledAsFunction(const Napi::CallbackInfo& info) {
    throw Napi::TypeError::New(info.Env(), std::string(kName) + " must be called with new.");
  }

 private:
  using Base = Napi::ObjectWrap<WeightedClass>;

  static constexpr bool kIsFloat = std::is_same_v<Number, float>;
  static constexpr const char* kName = kIsFloat ? "WeightedFloat" : "WeightedDouble";
  // Tells an instance from any other object that wraps a pointer.
  static constexpr napi_type_tag kTag = {0x6d79746f6f6c5f77, sizeof(Number)};

  static Napi::FunctionReference& findConstructor(Napi::Env env) {
    Constructors& constructors = *env.GetInstanceData<Constructors>();
    return kIsFloat ? constructors.weightedFloat : constructors.weightedDouble;
  }

  static Weighted<Number> readOperand(Napi::Value value, const char* expected) {
    if (value.IsObject() && value.As<Napi::Object>().CheckTypeTag(&kTag)) {
      return Base::Unwrap(value.As<Napi::Object>())->weighted_;
    }
    throw Napi::TypeError::New(value.Env(), std::string("The operand must be ") + expected + kName + ".");
  }

  template <typename Operator>
  Napi::Value apply(const Napi::CallbackInfo& info) {
    const Napi::Env env = info.Env();
    const Weighted<Number> result = info[0].IsNumber()
                                        ? Operator()(weighted_, static_cast<Number>(readNumber(info[0], "other")))
                                        : Operator()(weighted_, readOperand(info[0], "a number or a "));
    return findConstructor(env).New({Napi::Number::New(env, result.value), Napi::Number::New(env, result.weight)});
  }

  Napi::Value compare(const Napi::CallbackInfo& info) {
    return Napi::Number::New(info.Env(), weighted_.compare(readOperand(info[0], "a ")));
  }

  Weighted<Number> weighted_{};
};

inline void exportWeighted(Napi::Env env, Napi::Object exports) {
  env.SetInstanceData(new Constructors());
  WeightedClass<double>::define(env, exports);
  WeightedClass<float>::define(env, exports);
}

}  // namespace bench
