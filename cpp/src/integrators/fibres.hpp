// Bars and fibres, about the section's own axes.
//
// A continuous law through zero is the sum of its pieces' ramps, each with the strain clamped to the piece,
// so constant pieces cost nothing and no lane needs a branch.
#pragma once

#include <span>

#include "integrators/sums.hpp"
#include "model/model.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

template <Need need>
RCSECTION_INLINE void add_force(Sums& sums, V stress, const Fibre& fibre) {
  const V force = stress * fibre.area;
  sums.n += force;
  if constexpr (need != Need::axial) {
    sums.u += force * fibre.at.y;
    sums.v += force * fibre.at.x;
  }
}

/// The sums of `law.ramp` and `law.slope`, at x = plane . (1, y, x) clamped to lo..hi.
template <Need need, class Law>
RCSECTION_INLINE Sums sum_fibres(const Law& law, const V3& plane, V lo, V hi, std::span<const Fibre> fibres) {
  Sums sums;
  for (const Fibre& fibre : fibres) {
    const V x = plane[0] + plane[1] * fibre.at.y + plane[2] * fibre.at.x;
    const V held = clamp(x, lo, hi);
    add_force<need>(sums, law.ramp(held), fibre);
    if constexpr (need != Need::forces) {
      sums.add_stiffness<need>(keep((x >= lo) & (x < hi), law.slope(held) * fibre.area), fibre.at.y,
                               fibre.at.x);
    }
  }
  return sums;
}

/// The sums of unit stress over the points whose strain exceeds `threshold`.
template <Need need>
Sums sum_fibres_beyond(const V3& plane, V threshold, std::span<const Fibre> fibres) {
  Sums sums;
  for (const Fibre& fibre : fibres) {
    add_force<need>(sums, keep(plane[0] + plane[1] * fibre.at.y + plane[2] * fibre.at.x > threshold, 1.0),
                    fibre);
  }
  return sums;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
