// The addon's exports. src/lib/bench/native.ts gives their types in JavaScript.
// The bindings are headers, so that the compiler reads node-addon-api only once.
#include "bind-dot.h"
#include "bind-loops.h"
#include "bind-weighted.h"

namespace bench {

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  exportDot(env, exports);
  exportLoops(env, exports);
  exportWeighted(env, exports);
  return exports;
}

}  // namespace bench

using bench::initialize;
NODE_API_MODULE(bench, initialize)
