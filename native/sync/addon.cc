// The hot loops of src/lib/sync. Their contract is in walk/addon.ts, and the library works without them.
#include "task.h"

NAPI_MODULE_INIT() {
  const napi_property_descriptor functions[] = {
      {"readFolder", nullptr, readFolder, nullptr, nullptr, nullptr, napi_enumerable, nullptr},
      {"copyFiles", nullptr, copyFiles, nullptr, nullptr, nullptr, napi_enumerable, nullptr},
#ifdef __linux__
      {"flushFileSystems", nullptr, flushFileSystems, nullptr, nullptr, nullptr, napi_enumerable, nullptr},
#endif
  };
  napi_define_properties(env, exports, sizeof functions / sizeof *functions, functions);
  return exports;
}
