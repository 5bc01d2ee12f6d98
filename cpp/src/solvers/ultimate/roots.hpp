// Roots of one variable, one problem in each lane. A finished lane keeps its x, so the last call of the
// function is always at the roots that are returned.
#pragma once

#include "simd/lanes.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

// A bracket has closed when its width is at most this share of |x|.
inline constexpr double closed_bracket = 4e-16;
// In that test, a smaller |x| counts as this.
inline constexpr double least_root = 1e-9;
// A safeguard on `bracketed`: bisection alone closes a bracket in under a hundred steps.
inline constexpr int most_bracket_steps = 150;
// A safeguard on `first_root`: a march takes under 200 full steps, and more short ones near crests (local maxima).
inline constexpr int most_march_steps = 2000;
// A crest between two points is taken to rise above either by at most this many times its slope times their distance.
inline constexpr double crest_allowance = 2;
// A crest that has been bracketed to less than this width in x is passed.
inline constexpr double narrowest_crest = 1e-13;
// A crest that nearly reached zero may be one of several, as bars yield one by one. So after a crest the steps start
// short again: from the width of its last bracket, or from this share of |x| if that is more.
inline constexpr double least_step_after_crest = 1e-4;
// The longest allowed step then grows by this factor at each step.
inline constexpr double lengthening = 2;

struct Probe {
  V value;
  V slope;
};

/// Whether a function that rose by `rise` over `width`, with these slopes at the ends, may have fallen in between.
RCSECTION_INLINE Mask may_have_turned(V rise, V width, V first_slope, V last_slope) {
  // A convex or concave function rises by at least the width times the lesser slope. Only this share of that rise is
  // required, to allow for rounding and for kinks.
  constexpr double least_share = 0.9;
  return (first_slope > 0.0) & ((last_slope < 0.0) | (rise < least_share * width * min(first_slope, last_slope)));
}

struct Root {
  V x;
  Probe at;
};

/// Newton's method within lo..hi, where the function is taken to rise through zero; it bisects whenever a
/// step leaves the bracket or fails to halve. A lane stops within `tolerance`, at NaN, or when its bracket
/// closes on a jump: the caller judges the value.
template <class Function>
RCSECTION_INLINE Root bracketed(Function function, V x, V lo, V hi, V tolerance, Mask active) {
  V last = hi - lo;
  V before = last + last;
  for (int iteration = 0;; ++iteration) {
    const Probe at = function(x);
    active = active & (abs(at.value) > tolerance);
    if (none(active) || iteration == most_bracket_steps) return {x, at};
    const Mask below = at.value < 0.0;
    lo = select(below, x, lo);
    hi = select(below, hi, x);
    const V step = at.value / at.slope;
    const V newton = x - step;
    const Mask sound = (newton > lo) & (newton < hi) & (abs(step) <= 0.5 * before);
    const V next = select(sound, newton, 0.5 * (lo + hi));
    active = active & (hi - lo > closed_bracket * max(abs(x), least_root));
    before = last;
    last = abs(next - x);
    x = select(active, next, x);
  }
}

/// The first root in from..end of a function that is negative at `from`. If there is none, the result's value is NaN.
///
/// It marches by Newton steps, which cannot pass a root where the function is concave, and never beyond
/// `stride(x, probe)`. Where the function turns down between two steps, it bisects towards the crest until the
/// crest clears zero or plainly cannot.
template <class Function, class Stride>
Root first_root(Function function, Stride stride, V from, V end, V tolerance, Mask active) {
  const Mask wanted = active;
  Root left{from, {-1.0, 0.0}};
  Root right = left;
  Root now{from, {}};
  Mask crest(false);
  Mask missed(false);
  V longest = end - from;
  for (int iteration = 0; iteration < most_march_steps; ++iteration) {
    now.at = function(now.x);
    active = active & (now.at.value < -tolerance);
    if (none(active)) break;
    const Mask turned =
        active & may_have_turned(now.at.value - left.at.value + tolerance, now.x - left.x, left.at.slope, now.at.slope);
    const auto move = [](Root& to, Mask where, const Root& source) {
      to = {select(where, source.x, to.x),
            {select(where, source.at.value, to.at.value), select(where, source.at.slope, to.at.slope)}};
    };
    move(right, turned, now);
    move(left, active & ~turned, now);
    crest = crest | turned;
    const V width = right.x - left.x;
    const V highest = max(left.at.value + crest_allowance * width * abs(left.at.slope),
                          right.at.value + crest_allowance * width * abs(right.at.slope));
    const Mask passed = active & crest & ((highest < -tolerance) | (width < narrowest_crest));
    move(left, passed, right);
    crest = crest & ~passed;
    longest =
        select(passed, max(width, least_step_after_crest * abs(left.x)), longest) * select(crest, 1.0, lengthening);
    missed = missed | (active & (left.x >= end));
    active = active & ~missed;
    const V newton = select(left.at.slope > 0.0, left.x - left.at.value / left.at.slope, end);
    const V ahead = min(max(newton, left.x + 2 * closed_bracket * abs(left.x)),
                        min(min(stride(left.x, left.at), left.x + longest), end));
    now.x = select(active, select(crest, 0.5 * (left.x + right.x), ahead), now.x);
  }
  const Mask beyond = wanted & (now.at.value > tolerance);
  if (any(beyond)) now = bracketed(function, now.x, left.x, now.x, tolerance, beyond);
  now.at.value = select(missed, nan, now.at.value);
  return now;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
