#pragma once

#include <cstddef>

namespace bench {

// Counts the values at or above a threshold. No value may be NaN.
using CountFunction = size_t (*)(const float* values, size_t size, float threshold);

// The scenario named 'A' to 'J', or null.
CountFunction findScenario(char letter);

// The float `t` for which `value >= t` equals `value >= threshold` for every float. `threshold` must be in float range.
float narrowThreshold(double threshold);

}  // namespace bench
