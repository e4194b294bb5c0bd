// The loops of `columns stats`.
#include "arguments.h"

namespace columns {

void registerStats(Napi::Env, Napi::Object) {}

}  // namespace columns
