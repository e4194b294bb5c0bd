#include <functional>
#include <iterator>
#include <type_traits>

#include "addon.h"
#include "arguments.h"
#include "weighted.h"

namespace bench {
namespace {

// The JavaScript class around Weighted<Number>.
template <typename Number>
class WeightedClass {
 public:
  static void Export(napi_env env, napi_value exports) {
    // The methods make instances, so they share a reference to the class. Each worker thread has its own.
    auto* const reference = new napi_ref();
    const auto method = [&](const char* name, napi_callback callback) -> napi_property_descriptor {
      return {name, nullptr, callback, nullptr, nullptr, nullptr, napi_default_method, reference};
    };
    const napi_property_descriptor methods[] = {
        method("add", Apply<std::plus<>>),
        method("subtract", Apply<std::minus<>>),
        method("multiply", Apply<std::multiplies<>>),
        method("divide", Apply<std::divides<>>),
        method("compare", Compare),
    };
    napi_value constructor = nullptr;
    napi_define_class(env, kName, NAPI_AUTO_LENGTH, Construct, nullptr, std::size(methods), methods, &constructor);
    napi_create_reference(env, constructor, 1, reference);
    napi_add_finalizer(env, constructor, reference, Release, nullptr, nullptr);
    napi_set_named_property(env, exports, kName, constructor);
  }

 private:
  using Value = Weighted<Number>;

  static constexpr const char* kName = std::is_same_v<Number, float> ? "WeightedFloat" : "WeightedDouble";
  // Tells an instance from any other object that wraps a pointer.
  static constexpr napi_type_tag kTag = {0x6d79746f6f6c5f77, sizeof(Number)};

  static void Release(napi_env env, void* data, void*) {
    auto* const reference = static_cast<napi_ref*>(data);
    napi_delete_reference(env, *reference);
    delete reference;
  }

  static napi_valuetype FindType(napi_env env, napi_value value) {
    napi_valuetype type = napi_undefined;
    napi_typeof(env, value, &type);
    return type;
  }

  static bool Read(napi_env env, napi_value object, const char* expected, Value* value) {
    bool tagged = false;
    void* data = nullptr;
    if (FindType(env, object) == napi_object) napi_check_object_type_tag(env, object, &kTag, &tagged);
    if (!tagged || napi_unwrap(env, object, &data) != napi_ok) {
      return ThrowTypeError(env, std::string("The operand must be ") + expected + kName + ".");
    }
    *value = *static_cast<const Value*>(data);
    return true;
  }

  static napi_value Construct(napi_env env, napi_callback_info info) {
    const Arguments<2> arguments(env, info);
    napi_value target = nullptr;
    napi_get_new_target(env, info, &target);
    if (target == nullptr) {
      ThrowTypeError(env, std::string(kName) + " must be called with new.");
      return nullptr;
    }
    double value, weight = 1;
    if (!ReadNumber(env, arguments[0], "value", &value)) return nullptr;
    const bool has_weight = FindType(env, arguments[1]) != napi_undefined;
    if (has_weight && !ReadNumber(env, arguments[1], "weight", &weight)) return nullptr;

    auto* const made = new Value{static_cast<Number>(value), static_cast<Number>(weight)};
    const auto destroy = [](napi_env, void* data, void*) { delete static_cast<Value*>(data); };
    napi_wrap(env, arguments.self, made, destroy, nullptr, nullptr);
    napi_type_tag_object(env, arguments.self, &kTag);
    // Own, read-only properties, so that JSON, the console and deep comparison see them.
    const auto field = [&](const char* name, Number number) -> napi_property_descriptor {
      return {name, nullptr, nullptr, nullptr, nullptr, MakeNumber(env, number), napi_enumerable, nullptr};
    };
    const napi_property_descriptor fields[] = {field("value", made->value), field("weight", made->weight)};
    napi_define_properties(env, arguments.self, std::size(fields), fields);
    return arguments.self;
  }

  template <typename Operator>
  static napi_value Apply(napi_env env, napi_callback_info info) {
    const Arguments<1> arguments(env, info);
    Value left{}, right{};
    double scalar;
    const bool is_scalar = napi_get_value_double(env, arguments[0], &scalar) == napi_ok;
    if (!Read(env, arguments.self, "a ", &left)) return nullptr;
    if (!is_scalar && !Read(env, arguments[0], "a number or a ", &right)) return nullptr;
    const Value result = is_scalar ? Operator()(left, static_cast<Number>(scalar)) : Operator()(left, right);

    const napi_value parts[] = {MakeNumber(env, result.value), MakeNumber(env, result.weight)};
    napi_value constructor = nullptr, instance = nullptr;
    napi_get_reference_value(env, *static_cast<napi_ref*>(arguments.data), &constructor);
    napi_new_instance(env, constructor, std::size(parts), parts, &instance);
    return instance;
  }

  static napi_value Compare(napi_env env, napi_callback_info info) {
    const Arguments<1> arguments(env, info);
    Value left{}, right{};
    if (!Read(env, arguments.self, "a ", &left) || !Read(env, arguments[0], "a ", &right)) return nullptr;
    return MakeNumber(env, left.Compare(right));
  }
};

}  // namespace

void ExportWeighted(napi_env env, napi_value exports) {
  WeightedClass<double>::Export(env, exports);
  WeightedClass<float>::Export(env, exports);
}

}  // namespace bench
