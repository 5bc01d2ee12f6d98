// Discs and rings. Let z = sin(angle) be the level above the centre, in radii. Both shapes are weighted sums of
//
//   S[j] = integral of stress * z^j d(angle),   T[j] = integral of slope * z^j d(angle).
//
// For a polynomial piece these follow from A[j], the integral of z^j, by
// j*A[j] = (j - 1)*A[j - 2] - [z^(j-1) * cos(angle)]. In a band far thinner than the circle the terms of that
// polynomial cancel, and a Gauss rule, exact to rounding there, takes over. Sargin's law and real exponents
// have no elementary integral over a circle, and take a tanh-sinh rule. Popovics' curve takes a Gauss rule on
// each of its spans.
#pragma once

#include <numbers>
#include <span>
#include <type_traits>

#include "integrators/rules.hpp"
#include "integrators/sums.hpp"
#include "model/model.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

struct CircleMoments {
  std::array<V, 4> s{0.0, 0.0, 0.0, 0.0};
  std::array<V, 5> t{0.0, 0.0, 0.0, 0.0, 0.0};
};

/// The part of a circle within a band.
struct Arc {
  Arc(const Band& band, V centre, double radius)
      : z{clamp((band.lo - centre) * (1 / radius), -1.0, 1.0), clamp((band.hi - centre) * (1 / radius), -1.0, 1.0)},
        angle{xsimd::asin(z[0]), xsimd::asin(z[1])},
        x{band.x(centre), band.k * radius} {}
  std::array<V, 2> z;
  std::array<V, 2> angle;
  Ramp x;  ///< The piece's argument x, as a linear function of z.
};

RCSECTION_INLINE V cosine_of(V z) { return sqrt((1.0 - z) * (1.0 + z)); }

template <Need need>
RCSECTION_INLINE void add_point(CircleMoments& out, V z, V stress, V slope) {
  for (V& sum : out.s) {
    sum += stress;
    stress *= z;
  }
  if constexpr (need != Need::forces) {
    for (V& sum : out.t) {
      sum += slope;
      slope *= z;
    }
  }
}

template <Need need, class Law>
CircleMoments by_tanh_sinh(const Law& law, const Piece& piece, const Arc& arc) {
  const V half = 0.5 * (arc.angle[1] - arc.angle[0]);
  CircleMoments out;
  for (const RulePoint& point : tanh_sinh_rule()) {
    const V z = small_angle(arc.angle[0] + half + half * point.x).s;
    const V x = within(piece, arc.x.mid + arc.x.half * z);
    const V weight = half * (point.weight * law.scale());
    add_point<need>(out, z, weight * law.ramp(x), need == Need::forces ? V(0.0) : weight * law.slope(x));
  }
  return out;
}

/// The span of Popovics' curve that the piece covers. On the first, the points crowd towards zero strain.
template <Need need>
CircleMoments by_formula(const Popovics& law, const Piece& piece, const Arc& arc) {
  const V width = arc.angle[1] - arc.angle[0];
  const std::span<const RulePoint> rule = gauss_rule();
  const auto share = [&](std::size_t i) { return 0.5 * (1 + rule[i].x); };
  // Each step is taken at all the points before the next, so that their long chains overlap.
  std::array<V, gauss_points> z;
  std::array<V, gauss_points> x;
  std::array<V, gauss_points> power;
  for (std::size_t i = 0; i < gauss_points; ++i) {
    z[i] = small_angle(arc.angle[0] + width * (piece.lo == 0 ? share(i) * share(i) : share(i))).s;
    x[i] = within(piece, arc.x.mid + arc.x.half * z[i]) * (1 / law.at);
  }
  for (std::size_t i = 0; i < gauss_points; ++i) power[i] = law.r * xsimd::log(max(x[i], 1e-100));
  for (V& each : power) each = xsimd::exp(clamp(each, -200.0, 200.0));
  CircleMoments out;
  for (std::size_t i = 0; i < gauss_points; ++i) {
    const V inverse = 1.0 / (law.r - 1 + power[i]);
    const V secant = width * (rule[i].weight * (piece.lo == 0 ? share(i) : 0.5) * law.peak * law.r) * inverse;
    add_point<need>(out, z[i], secant * x[i], secant * inverse * (1.0 - power[i]) * ((law.r - 1) / law.at));
  }
  return out;
}

/// For a polynomial piece. Each of Horner's steps waits for the last, so it is taken at a few points before the next.
template <Need need>
CircleMoments by_gauss(const Piece& piece, const Arc& arc) {
  constexpr std::size_t few = 4;
  static_assert(gauss_points % few == 0);
  const std::span<const RulePoint> rule = gauss_rule();
  const V half = 0.5 * (arc.angle[1] - arc.angle[0]);
  std::array<V, gauss_points> z;
  for (std::size_t i = 0; i < gauss_points; ++i) z[i] = small_angle(arc.angle[0] + half + half * rule[i].x).s;
  CircleMoments out;
  for (std::size_t first = 0; first < gauss_points; first += few) {
    std::array<V, few> x;
    std::array<V, few> stress;
    std::array<V, few> slope;
    for (std::size_t i = 0; i < few; ++i) {
      x[i] = within(piece, arc.x.mid + arc.x.half * z[first + i]);
      stress[i] = piece.c[piece.degree];
      slope[i] = 0.0;
    }
    for (std::size_t power = piece.degree; power-- > 0;) {
      for (std::size_t i = 0; i < few; ++i) {
        slope[i] = slope[i] * x[i] + stress[i];
        stress[i] = stress[i] * x[i] + piece.c[power];
      }
    }
    for (std::size_t i = 0; i < few; ++i) {
      const V weight = half * rule[first + i].weight;
      add_point<need>(out, z[first + i], weight * stress[i], weight * slope[i]);
    }
  }
  return out;
}

/// The sum of the sizes of a polynomial's terms in z, which bounds their cancellation. `c` is about the circle's
/// centre.
RCSECTION_INLINE V size_of_terms(const Coefficients& c, std::size_t degree, const Arc& arc) {
  V size = 0.0;
  for (std::size_t i = degree + 1; i-- > 0;) size = size * abs(arc.x.half) + abs(c[i]);
  return size;
}

template <Need need>
CircleMoments in_closed_form(const Piece& piece, const Coefficients& c, const Arc& arc) {
  std::array<V, max_degree + 4> a;
  V lower = cosine_of(arc.z[0]);
  V upper = cosine_of(arc.z[1]);
  a[0] = arc.angle[1] - arc.angle[0];
  a[1] = lower - upper;
  for (std::size_t j = 2; j <= piece.degree + 3; ++j) {
    lower *= arc.z[0];
    upper *= arc.z[1];
    a[j] = (static_cast<double>(j - 1) * a[j - 2] + (lower - upper)) * (1 / static_cast<double>(j));
  }
  CircleMoments out;
  V power = 1.0;
  for (std::size_t i = 0; i <= piece.degree; ++i) {
    if (i > 0) {
      if constexpr (need != Need::forces) {
        const V rise = c[i] * power * static_cast<double>(i);
        for (std::size_t j = 0; j < out.t.size(); ++j) out.t[j] += rise * a[i - 1 + j];
      }
      power *= arc.x.half;
    }
    const V term = c[i] * power;
    for (std::size_t j = 0; j < out.s.size(); ++j) out.s[j] += term * a[i + j];
  }
  return out;
}

template <Need need, class Law>
CircleMoments circle_moments(const Law& law, const Piece& piece, const Band& band, V centre, double radius,
                             double strength) {
  const Mask met = (band.lo < centre + radius) & (band.hi > centre - radius) & (band.lo < band.hi);
  if (none(met)) return {};
  const Arc arc(band, centre, radius);
  CircleMoments out;
  if constexpr (std::is_same_v<Law, Popovics>) {
    out = by_formula<need>(law, piece, arc);
  } else if constexpr (Law::polynomial) {
    Coefficients c;
    expand(piece, arc.x.mid, c);
    const Mask cancels = Law::constant ? Mask(false) : ~(size_of_terms(c, piece.degree, arc) <= 500 * strength);
    if (any(met & ~cancels)) out = in_closed_form<need>(piece, c, arc);
    if (any(met & cancels)) {
      const CircleMoments ruled = by_gauss<need>(piece, arc);
      for (std::size_t j = 0; j < out.s.size(); ++j) out.s[j] = select(cancels, ruled.s[j], out.s[j]);
      for (std::size_t j = 0; j < out.t.size(); ++j) out.t[j] = select(cancels, ruled.t[j], out.t[j]);
    }
  } else {
    out = by_tanh_sinh<need>(law, piece, arc);
  }
  // A lane whose band misses the circle must get exactly zero, as it does above when all the lanes miss it.
  for (V& sum : out.s) sum = keep(met, sum);
  for (V& sum : out.t) sum = keep(met, sum);
  return out;
}

/// Adds a round shape. `m` holds its integrals of stress and of slope times 1, z and z*z. `across` is the integral of
/// the slope times the square of v from the centre, in radii.
template <Need need>
RCSECTION_INLINE void add_round(Sums& total, const CircleMoments& m, V across, Local centre, double radius,
                                double weight) {
  Sums sums;
  sums.n = m.s[0];
  sums.u = centre.u * m.s[0] + radius * m.s[1];
  sums.v = centre.v * m.s[0];
  sums.add_stiffness<need>(m.t[0], centre.u, centre.v);
  const V first = radius * m.t[1];
  sums.ku += first;
  sums.kuu += 2.0 * centre.u * first + radius * radius * m.t[2];
  sums.kuv += centre.v * first;
  sums.kvv += radius * radius * across;
  total.add<need>(sums, weight);
}

template <Need need, class Law>
void add_disc(Sums& sums, const Law& law, const Piece& piece, const Band& band, const Disc& disc, const Direction& d,
              double strength) {
  const Local centre = to_local(disc.centre, d);
  CircleMoments m = circle_moments<need>(law, piece, band, centre.u, disc.radius, strength);
  // The disc's area is 2*r*r*(1 - z*z) d(angle).
  for (std::size_t j = 0; j < 2; ++j) m.s[j] -= m.s[j + 2];
  for (std::size_t j = 0; j < 3; ++j) m.t[j] -= m.t[j + 2];
  add_round<need>(sums, m, (m.t[0] - m.t[2]) * (1.0 / 3), centre, disc.radius,
                  2 * disc.sign * disc.radius * disc.radius);
}

template <Need need, class Law>
void add_ring(Sums& sums, const Law& law, const Piece& piece, const Band& band, const Ring& ring, const Direction& d,
              double strength) {
  const Local centre = to_local(ring.centre, d);
  const CircleMoments m = circle_moments<need>(law, piece, band, centre.u, ring.radius, strength);
  add_round<need>(sums, m, m.t[0] - m.t[2], centre, ring.radius, ring.area / std::numbers::pi);
}

/// Adds the disc's chord at the level `u`, as stiffness of unit density.
inline void add_disc_chord(Sums& sums, V u, const Disc& disc, const Direction& d) {
  const Local centre = to_local(disc.centre, d);
  const V half = disc.radius * cosine_of(clamp((u - centre.u) * (1 / disc.radius), -1.0, 1.0));
  sums.add_stiffness<Need::all>(2 * disc.sign * half, u, centre.v);
  sums.kvv += (2 * disc.sign / 3) * half * half * half;
}

/// Adds the ring's area per unit of u at the level `u`, as stiffness.
inline void add_ring_chord(Sums& sums, V u, const Ring& ring, const Direction& d) {
  const Local centre = to_local(ring.centre, d);
  const V half = ring.radius * cosine_of(clamp((u - centre.u) * (1 / ring.radius), -1.0, 1.0));
  const V density = keep(half > 0.0, (ring.area / std::numbers::pi) / half);
  sums.add_stiffness<Need::all>(density, u, centre.v);
  sums.kvv += density * half * half;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
