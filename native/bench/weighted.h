#pragma once

#include <cmath>

namespace bench {

// A value and its weight. Every step is rounded to `Number`.
template <typename Number>
struct Weighted {
  Number value;
  Number weight = 1;

  Weighted operator+(Weighted other) const { return {value + other.value, weight + other.weight}; }
  Weighted operator-(Weighted other) const { return {value - other.value, weight - other.weight}; }
  Weighted operator*(Weighted other) const { return {value * other.value, weight * other.weight}; }
  Weighted operator/(Weighted other) const { return {value / other.value, weight / other.weight}; }

  Weighted operator+(Number scalar) const { return {value + scalar, weight + 1}; }
  Weighted operator-(Number scalar) const { return {value - scalar, weight - 1}; }
  Weighted operator*(Number scalar) const { return {value * scalar, weight * scalar}; }
  Weighted operator/(Number scalar) const { return {value / scalar, weight / scalar}; }

  // -1, 0 or 1, and NaN when the two have no order.
  double compare(Weighted other) const {
    const Number left = value * other.weight, right = other.value * weight;
    return left < right ? -1 : left > right ? 1 : left == right ? 0 : NAN;
  }
};

}  // namespace bench
