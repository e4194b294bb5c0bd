// The loops of `columns store`.
#include "arguments.h"

namespace columns {

void registerStore(Napi::Env, Napi::Object) {}

}  // namespace columns
