// Polygons by Green's theorem: each edge adds the signed strip between itself and v = 0.
#pragma once

#include <span>

#include "integrators/sums.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

struct Corner {
  V u;
  V v;
  V slope;  ///< dv/du of the edge that ends here.
};

RCSECTION_INLINE void orient_polygon(std::span<const Point> polygon, const Direction d, double reach, Corner* corner) {
  Local a = to_local(polygon.back(), d);
  for (const Point p : polygon) {
    const Local b = to_local(p, d);
    *corner++ = {b.u, b.v, (b.v - a.v) * per_rise(b.u - a.u, reach)};
    a = b;
  }
}

template <Need need, class Law>
RCSECTION_INLINE void add_polygon(Sums& total, const Law& law, const Band& band, std::span<const Corner> corners) {
  Sums sums;
  V from = band.cut(corners.back().u);
  const V start = from;
  const Node first = law.node(band.x(from));
  Node a = first;
  for (const Corner& corner : corners) {
    const V to = band.cut(corner.u);
    if (Law::costly && none(to != from)) continue;
    const Node b = Law::costly && none(to != start) ? first : law.node(band.x(to));
    const V half = 0.5 * (to - from);
    const V mid = from + half;
    const Ramp v{corner.v + corner.slope * (mid - corner.u), corner.slope * half};
    if constexpr (Law::constant) {  // The stress is factored out.
      const V area = half * v.mid;
      const V skew = half * v.half * (1.0 / 3);
      sums.n += area;
      sums.u += area * mid;
      sums.v += area * v.mid;
      sums.u += skew * half;
      sums.v += skew * v.half;
    } else {
      add_strip<need, Law>(sums, law.moments(a, b), half, {mid, half}, v, v);
    }
    from = to;
    a = b;
  }
  // The strip's centre is at v/2, and its mean square of v is v*v/3.
  sums.v *= 0.5;
  sums.kv *= 0.5;
  sums.kuv *= 0.5;
  sums.kvv *= 1.0 / 3;
  if constexpr (!Law::constant) {
    total.add<need>(sums, 2.0);
  } else if constexpr (need == Need::axial) {
    total.n += 2 * law.c0 * sums.n;
  } else {
    total.add<Need::forces>(sums, 2 * law.c0);
  }
}

/// Adds the polygon's chords at the level `u`, as stiffness of unit density.
inline void add_polygon_chords(Sums& sums, V u, std::span<const Corner> corners) {
  V below = keep(corners.back().u <= u, 1.0);
  for (const Corner& corner : corners) {
    const V now = keep(corner.u <= u, 1.0);
    const V v = corner.v + corner.slope * (u - corner.u);
    const V length = (below - now) * v;
    sums.add_stiffness<Need::all>(length, u, 0.5 * v);
    sums.kvv += length * v * v * (1.0 / 12);
    below = now;
  }
}

}  // namespace rcsection::detail::RCSECTION_TARGET
