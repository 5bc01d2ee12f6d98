// The strength reduction factor of a state, as the model's Factoring defines it.
#pragma once

#include "model/model.hpp"
#include "simd/lanes.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// Phi, with its slopes by the deepest bar's tensile strain and by the nominal N.
struct Phi {
  V value;
  V by_strain = 0.0;
  V by_n = 0.0;
};

/// The values on which phi depends that are fixed by the neutral axis's angle alone.
struct PhiAnchors {
  V balanced = 0.0;  ///< The nominal N at which the deepest bar just yields.
  V bending = 1.0;   ///< Phi by strain in pure bending, at N = 0.
};

/// Adds to `value` and `slope` a ramp that climbs by `rise` from `from` to `to`.
RCSECTION_INLINE void add_ramp(V& value, V& slope, V x, V from, V to, V rise) {
  // Knots that coincide make a step.
  const V per_span = 1.0 / max(to - from, 1e-100);
  const V share = (x - from) * per_span;
  value += rise * clamp(share, 0.0, 1.0);
  slope += keep((share >= 0.0) & (share <= 1.0) & (to > from), rise * per_span);
}

RCSECTION_INLINE Phi phi_by_strain(const Factoring& factoring, V strain) {
  const auto& knots = factoring.by_strain;
  Phi phi{knots.front().phi};
  for (std::size_t i = 1; i < knots.size(); ++i) {
    add_ramp(phi.value, phi.by_strain, strain, knots[i - 1].strain, knots[i].strain, knots[i].phi - knots[i - 1].phi);
  }
  return phi;
}

/// Phi leaves that of pure bending over at least this share of the first knot's tension. A step there would tear the
/// surface just where beams are checked.
inline constexpr double least_ramp = 0.005;

RCSECTION_INLINE Phi phi_of(const Factoring& factoring, V strain, V n, const PhiAnchors& anchors) {
  const Phi strained = phi_by_strain(factoring, strain);
  const auto& knots = factoring.by_force;
  if (knots.empty()) return strained;
  const auto place = [&](std::size_t i) { return knots[i].n + knots[i].balanced * anchors.balanced; };
  const auto value = [&](std::size_t i) { return knots[i].phi == phi_of_bending ? anchors.bending : V(knots[i].phi); };
  Phi loaded{value(0)};
  V from = place(0);
  for (std::size_t i = 1; i < knots.size(); ++i) {
    // With much steel on one side, the balanced load can lie below the knot before it.
    const V to = max(from + (knots[i - 1].phi == phi_of_bending ? least_ramp * std::abs(knots[0].n) : 0), place(i));
    add_ramp(loaded.value, loaded.by_n, n, from, to, value(i) - value(i - 1));
    from = to;
  }
  const Mask counts = Mask(factoring.uses_bending) | (loaded.value < strained.value);
  return {select(counts, loaded.value, strained.value), keep(~counts, strained.by_strain), keep(counts, loaded.by_n)};
}

}  // namespace rcsection::detail::RCSECTION_TARGET
