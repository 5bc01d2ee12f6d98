// Bars that displace a stress block. Each is a disc of its own area, so the forces have no jump as the block's edge
// passes it.
//
// If the centre lies x radii inside the edge, the block covers the share 1/2 + (asin(x) + x*c)/pi of the disc, with
// c = sqrt(1 - x*x). That part's first moment about the centre is 2/(3*pi) * c^3 times the area and the radius.
#pragma once

#include <numbers>

#include "integrators/circles.hpp"
#include "integrators/rows.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// A block's edge, in the frame of the neutral axis. The strain at the level u exceeds the edge's by `excess + k*u`.
struct BlockEdge {
  V excess;
  V k;
  V top;         ///< The level of the most compressed fibre. A disc that would stand out above it is made smaller.
  V blur = 0.0;  ///< Half of the strain over which the stress rises, if it does not step.

  /// The square of the strain between a disc's centre and the last place at which the edge cuts it.
  [[nodiscard]] RCSECTION_INLINE V squared_swing(V squared_radius) const {
    return k * k * squared_radius + blur * blur;
  }
};

/// Adds unit stress on the covered part of a disc, in the lanes of `cut`. `area` is negative.
template <Need need>
RCSECTION_INLINE void add_cut_disc(Sums& sums, const BlockEdge& edge, Local centre, double area, Mask cut) {
  const V radius = min(max(edge.top - centre.u, 0.0), std::sqrt(-area * std::numbers::inv_pi));
  const V per_swing = 1.0 / sqrt(max(edge.squared_swing(radius * radius), 1e-200));
  const V x = clamp((edge.excess + edge.k * centre.u) * per_swing, -1.0, 1.0);
  const V c = cosine_of(x);
  const V arm = edge.k * per_swing * radius * radius;  // The radius, unless the edge is blurred.
  const V weight = keep(cut, area * std::numbers::inv_pi);
  const V covered = weight * (std::numbers::pi / 2 + xsimd::asin(x) + x * c);
  Sums disc{covered, covered * centre.u + weight * (2.0 / 3) * arm * c * c * c, covered * centre.v};
  const V chord = 2.0 * weight * c * per_swing;
  disc.add_stiffness<need>(chord, centre.u - x * arm, centre.v);
  disc.kvv += chord * (1.0 / 3) * (arm * c) * (arm * c);
  sums.add<need>(disc, 1.0);
}

/// The sums of unit stress over what the block covers of the group's bars, in the frame of the neutral axis.
template <Need need>
Sums sum_displaced(const BlockEdge& edge, const Direction& d, const Group& group) {
  Sums sums;
  const auto add_whole = [&](V area, Local centre) {
    sums.add<Need::forces>({area, area * centre.u, area * centre.v}, 1.0);
  };
  for (const Fibre& bar : group.loose()) {
    const Local centre = to_local(bar.at, d);
    const V inside = edge.excess + edge.k * centre.u;
    const Mask cut = inside * inside < edge.squared_swing(-bar.area * std::numbers::inv_pi);
    add_whole(keep(~cut & (inside > 0.0), bar.area), centre);
    if (any(cut)) add_cut_disc<need>(sums, edge, centre, bar.area, cut);
  }
  for (const BarRow& row : group.rows) {
    // Bars are counted from the row's more compressed end.
    const StrainedRow down(row, {-edge.excess, -edge.k * d.c, -edge.k * d.s});
    const Local middle = to_local(row.middle, d);
    const Local step = to_local(row.step, d);
    const auto place = [&](V j) {
      const V steps = down.sign * (j - 0.5 * (down.count - 1));
      return Local{middle.u + steps * step.u, middle.v + steps * step.v};
    };
    const V swing = sqrt(edge.squared_swing(-row.area * std::numbers::inv_pi));
    const V whole = down.below(-swing);
    const V touched = down.below(swing);
    add_whole(row.area * whole, place(0.5 * (whole - 1.0)));
    for (V j = whole; any(j < touched); j += 1.0) add_cut_disc<need>(sums, edge, place(j), row.area, j < touched);
  }
  return sums;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
