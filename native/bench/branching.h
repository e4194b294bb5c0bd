#pragma once

#include <cstddef>

namespace bench {

// Counts the values at or above a threshold. No value may be NaN.
using CountFunction = size_t (*)(const float* values, size_t size, float threshold);

// The scenario named 'A' to 'J', or null.
CountFunction FindScenario(char letter);

// The float that divides all floats just as `threshold` does, which must be within the range of floats.
float NarrowThreshold(double threshold);

}  // namespace bench
