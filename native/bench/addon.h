// The parts of the addon. src/lib/bench/native.ts gives their types in JavaScript.
#pragma once

#include <node_api.h>

namespace bench {

void ExportDot(napi_env env, napi_value exports);
void ExportLoops(napi_env env, napi_value exports);
void ExportWeighted(napi_env env, napi_value exports);

}  // namespace bench
