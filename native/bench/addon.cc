#include "addon.h"

NAPI_MODULE_INIT() {
  bench::ExportDot(env, exports);
  bench::ExportLoops(env, exports);
  bench::ExportWeighted(env, exports);
  return exports;
}
