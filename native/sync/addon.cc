// The hot loops of src/lib/sync. Their contract is in walk/addon.ts, and each has a twin in TypeScript.
#include "task.h"

NAPI_MODULE_INIT() {
  const napi_property_descriptor functions[] = {
      {"readFolder", nullptr, readFolder, nullptr, nullptr, nullptr, napi_enumerable, nullptr},
  };
  napi_define_properties(env, exports, sizeof functions / sizeof *functions, functions);
  return exports;
}
