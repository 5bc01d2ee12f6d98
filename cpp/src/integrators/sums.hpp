// What the integrators accumulate, in the frame of the neutral axis.
//
// u runs up the strain's gradient and v along the neutral axis: u = c*y + s*x and v = c*x - s*y for the direction (c,
// s). So strain = e0 + k*u, and a piece of a law covers a band lo <= u < hi. Shapes are cut by clamping u. Every edge
// sees the same cuts, however small k is, and k = 0 needs no case of its own.
//
// In the integrators, a point's "level" is its u, and an argument called `reach` is Model::reach: a length that exceeds
// every |u|.
#pragma once

#include <cstdint>
#include <tuple>

#include "geometry/area.hpp"
#include "integrators/moments.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// How much of the response is wanted.
enum class Need : std::uint8_t {
  axial,   ///< N, and its change with e0 and with the size of the curvature.
  forces,  ///< N, Mx and My.
  all,     ///< The forces and the whole tangent.
};

/// How many rows of the tangent are needed.
constexpr std::size_t rows_of(Need need) { return need == Need::all ? 3 : (need == Need::axial ? 1 : 0); }

struct Local {
  V u;
  V v;
};

RCSECTION_INLINE V level_of(Point p, const Direction& d) { return d.c * p.y + d.s * p.x; }
RCSECTION_INLINE Local to_local(Point p, const Direction& d) { return {level_of(p, d), d.c * p.x - d.s * p.y}; }

/// The integrals of stress times (1, u, v), and of its slope times their products. Where a sum is about the
/// section's own axes, u stands for y and v for x.
struct Sums {
  V n = 0.0;
  V u = 0.0;
  V v = 0.0;
  V k = 0.0;
  V ku = 0.0;
  V kv = 0.0;
  V kuu = 0.0;
  V kuv = 0.0;
  V kvv = 0.0;

  template <Need need>
  RCSECTION_INLINE void add(const Sums& other, V weight) {
    n += weight * other.n;
    if constexpr (need != Need::axial) {
      u += weight * other.u;
      v += weight * other.v;
    }
    if constexpr (need != Need::forces) {
      k += weight * other.k;
      ku += weight * other.ku;
      kv += weight * other.kv;
    }
    if constexpr (need == Need::all) {
      kuu += weight * other.kuu;
      kuv += weight * other.kuv;
      kvv += weight * other.kvv;
    }
  }

  template <Need need>
  RCSECTION_INLINE void set(const Sums& other) {
    n = other.n;
    if constexpr (need != Need::axial) std::tie(u, v) = std::tie(other.u, other.v);
    if constexpr (need != Need::forces) std::tie(k, ku, kv) = std::tie(other.k, other.ku, other.kv);
    if constexpr (need == Need::all) std::tie(kuu, kuv, kvv) = std::tie(other.kuu, other.kuv, other.kvv);
  }

  /// Adds stiffness that is concentrated at a point.
  template <Need need>
  RCSECTION_INLINE void add_stiffness(V weight, V at_u, V at_v) {
    k += weight;
    ku += weight * at_u;
    kv += weight * at_v;
    if constexpr (need == Need::all) {
      kuu += (weight * at_u) * at_u;
      kuv += (weight * at_u) * at_v;
      kvv += (weight * at_v) * at_v;
    }
  }
};

/// Where a piece of a law acts.
struct Band {
  V lo;
  V hi;
  V x0;  ///< The strain at u = 0, less the piece's origin.
  V k;

  [[nodiscard]] RCSECTION_INLINE V cut(V u) const { return clamp(u, lo, hi); }
  [[nodiscard]] RCSECTION_INLINE V x(V u) const { return x0 + k * u; }
};

/// mid + half*t, for t in -1..1.
struct Ramp {
  V mid;
  V half;
};

/// Adds a strip whose level `u`, `width` and centre `v` are linear in t, over which the law has the
/// moments `m`. Its area is `length` times its mean width.
template <Need need, class Law>
RCSECTION_INLINE void add_strip(Sums& sums, const LawMoments& m, V length, Ramp u, Ramp width, Ramp v) {
  const V mid = length * width.mid;
  const V half = length * width.half;
  const V p0 = Law::constant ? mid * m.s[0] : mid * m.s[0] + half * m.s[1];
  sums.n += p0;
  if constexpr (need != Need::axial) {
    const V p1 = Law::constant ? half * m.s[2] : mid * m.s[1] + half * m.s[2];
    sums.u = (sums.u + u.mid * p0) + u.half * p1;
    sums.v = (sums.v + v.mid * p0) + v.half * p1;
  }
  if constexpr (need != Need::forces && !Law::constant) {
    const V q0 = mid * m.t[0] + half * m.t[1];
    const V q1 = mid * m.t[1] + half * m.t[2];
    const V qu = u.mid * q0 + u.half * q1;
    sums.k += q0;
    sums.ku += qu;
    if constexpr (need == Need::all) {
      const V q2 = mid * m.t[2] + half * m.t[3];
      const V qv = v.mid * q0 + v.half * q1;
      const V qv1 = v.mid * q1 + v.half * q2;
      sums.kv += qv;
      sums.kuu += u.mid * qu + u.half * (u.mid * q1 + u.half * q2);
      sums.kuv += u.mid * qv + u.half * qv1;
      sums.kvv += v.mid * qv + v.half * qv1;
    }
  }
}

/// 1/du, or zero for a stretch so nearly along the neutral axis that it holds no area.
RCSECTION_INLINE V per_rise(V du, double reach) { return keep(abs(du) > 1e-18 * reach, 1.0 / du); }

}  // namespace rcsection::detail::RCSECTION_TARGET
