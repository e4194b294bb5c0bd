#pragma once

#include <vector>

namespace bench {

// An instruction set is safe only if the operating system also saves its registers when it switches tasks.
struct Feature {
  const char* name;
  bool inProcessor;
  bool enabledBySystem;
};

// The vector instruction sets of this architecture.
const std::vector<Feature>& listFeatures();

// The cores that this process may run on.
unsigned countCores();

}  // namespace bench
