// Smeared lines. They hold steel even where they lie along the neutral axis, so they are cut by their own
// parameter and not by u.
#pragma once

#include "integrators/sums.hpp"
#include "model/model.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

template <Need need, class Law>
RCSECTION_INLINE void add_line(Sums& sums, const Law& law, const Band& band, const Line& line, const Direction& d,
                               double reach) {
  const Local a = to_local(line.start, d);
  const Local b = to_local(line.end, d);
  const V inverse = per_rise(b.u - a.u, reach);
  const auto reached = [&](V u) {
    return select(inverse == 0.0, keep(u > a.u, 1.0), clamp((u - a.u) * inverse, 0.0, 1.0));
  };
  const V from = reached(band.lo);
  const V half = 0.5 * (reached(band.hi) - from);
  if (Law::costly && none(half != 0.0)) return;
  const Ramp u{a.u + (b.u - a.u) * (from + half), (b.u - a.u) * half};
  const Ramp v{a.v + (b.v - a.v) * (from + half), (b.v - a.v) * half};
  const LawMoments m = law.moments(law.node(band.x(u.mid - u.half)), law.node(band.x(u.mid + u.half)));
  add_strip<need, Law>(sums, m, abs(half), u, {2 * line.area, 0.0}, v);
}

/// Adds the line's area per unit of u at the level `u`, as stiffness.
inline void add_line_chord(Sums& sums, V u, const Line& line, const Direction& d, double reach) {
  const Local a = to_local(line.start, d);
  const Local b = to_local(line.end, d);
  const V inverse = per_rise(b.u - a.u, reach);
  const V density = keep((a.u <= u) ^ (b.u <= u), line.area * abs(inverse));
  sums.add_stiffness<Need::all>(density, u, a.v + (b.v - a.v) * (u - a.u) * inverse);
}

}  // namespace rcsection::detail::RCSECTION_TARGET
