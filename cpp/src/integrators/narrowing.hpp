// The factor on the stress of a block whose zone narrows towards its extreme fibre.
//
// The zone's narrowness is the mean width of the top quarter of its depth over the mean width of all of it. At 1 or
// more the stress is whole, and at 0.8 or less it has lost the law's whole share; between them the loss is linear. So
// the factor has no jump as a rectangle's neutral axis turns off a face. It is 1 under uniform strain, where the top
// quarter holds all of the section. And it never falls fast enough to lower the block's force as the zone deepens.
#pragma once

#include "integrators/circles.hpp"
#include "integrators/integrator.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

inline constexpr double top_slice = 0.25;
inline constexpr double fully_narrowed = 0.8;

/// A number, with its derivatives by the plane's e0, kx and ky.
struct Sloped {
  V value;
  V3 slope;
};

/// The area that lies above `level`, as `n`, with the length and first moments of its chord, as `k`, `ku` and `kv`.
inline Sums area_above(const Area& area, const Direction& d, V level, double reach) {
  Sums sums;
  for (const Polygon& polygon : area.polygons) {
    for_each_edge(polygon, [&](Point start, Point end) {
      const Local a = to_local(start, d);
      const Local b = to_local(end, d);
      const V lean = (b.v - a.v) * per_rise(b.u - a.u, reach);
      const V crossing = a.v + lean * (level - a.u);
      const V sense = keep(b.u > level, 1.0) - keep(a.u > level, 1.0);
      const V from = select(a.u > level, a.v, crossing);
      const V to = select(b.u > level, b.v, crossing);
      sums.n += (max(b.u, level) - max(a.u, level)) * 0.5 * (from + to);
      sums.add_stiffness<Need::axial>(sense * crossing, level, 0.5 * crossing);
    });
  }
  const Piece unit{.strength = 1, .c = {1}};
  for (const Disc& disc : area.discs) {
    add_disc<Need::forces>(sums, ConstantPiece(unit.c.data()), unit, {level, reach, 0.0, 0.0}, disc, d, 1);
    add_disc_chord(sums, level, disc, d);
  }
  return sums;
}

/// For strain = e0 + k*u, on an integrator that has been oriented.
inline Sloped narrowing_factor(const Integrator& on, const Material& block, V e0, V k, V per_k) {
  const Direction& d = on.direction();
  const Extent& extent = on.extent(block.outline);
  const double reach = on.model().reach;
  const auto zone = [&](const Area& area, double ratio) {
    const V level = clamp(extent.top - ratio * (e0 + k * extent.top) * per_k, -reach, extent.top);
    const Sums above = area_above(area, d, level, reach);
    const V by_u = above.ku - (1 - ratio) * extent.top * above.k;
    const V by_v = above.kv - (1 - ratio) * extent.top_across * above.k;
    return Sloped{above.n,
                  scaled(keep(k > 0.0, per_k), {ratio * above.k, d.c * by_u - d.s * by_v, d.s * by_u + d.c * by_v})};
  };
  const double depth_ratio = block.curve.pieces.front().shape;
  const double rate = block.curve.narrowing / (1 - fully_narrowed);
  Sloped factor{1.0, {0.0, 0.0, 0.0}};
  for (const Area& area : block.zones) {
    const Sloped whole = zone(area, depth_ratio);
    const Sloped top = zone(area, top_slice * depth_ratio);
    const V per_whole = 1.0 / (top_slice * whole.value);
    const V narrowness = top.value * per_whole;
    const V own = 1.0 - rate * (1.0 - max(narrowness, fully_narrowed));
    const Mask lower = (whole.value > 0.0) & (own < factor.value);
    const V3 slope = scaled(rate * per_whole, advance(top.slope, -top_slice * narrowness, whole.slope));
    factor.value = select(lower, own, factor.value);
    factor.slope = select(lower, select(narrowness > fully_narrowed, slope, {0.0, 0.0, 0.0}), factor.slope);
  }
  return factor;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
