#pragma once

#include <vector>

namespace bench {

// An instruction set is safe only if the operating system also saves its registers when it switches tasks.
struct Feature {
  const char* name;
  bool in_processor;
  bool enabled_by_system;
};

// The vector instruction sets of this architecture.
const std::vector<Feature>& ListFeatures();

// The cores that this process may run on.
unsigned CountCores();

}  // namespace bench
