// The root finders on functions of one variable whose roots are known, with the evaluations that they may take.
#define RCSECTION_TARGET toy
#include "solvers/ultimate/roots.hpp"

#include <cmath>
#include <numbers>

#include "expect.hpp"

int main() {
  using namespace rcsection::detail::toy;
  int count = 0;
  const auto square = [&](V x) { return ++count, Probe{x * x - 2.0, 2.0 * x}; };
  expect(std::abs(in_lane(bracketed(square, 1.0, 0.0, 2.0, 1e-14, Mask(true)).x, 0) - std::numbers::sqrt2) < 1e-14);
  expect(count <= 6);

  // Without a slope to go by, the bracket is halved until it closes on the jump.
  count = 0;
  const auto jump = [&](V x) { return ++count, Probe{sign_of(x - 0.3), 0.0}; };
  expect(std::abs(in_lane(bracketed(jump, 0.9, 0.0, 1.0, 1e-14, Mask(true)).x, 0) - 0.3) < 1e-15);
  expect(count <= 60);

  // A crest of height 1e-6 at 0.37 lies between two strides. Its first root is 1e-3 before it.
  const auto stride = [](V x, const Probe&) { return x + 0.25; };
  for (const double height : {1e-6, -1e-6}) {
    count = 0;
    const auto crest = [&](V x) { return ++count, Probe{height - (x - 0.37) * (x - 0.37), -2.0 * (x - 0.37)}; };
    const Root root = first_root(crest, stride, 0.0, 1.0, 1e-15, Mask(true));
    expect(height > 0 ? std::abs(in_lane(root.x, 0) - 0.369) < 1e-11 : std::isnan(in_lane(root.at.value, 0)));
    expect(count <= 50);
  }
  return failures == 0 ? 0 : 1;
}
