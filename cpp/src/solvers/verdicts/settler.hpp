// The state under a given load, or the reason why there is none. Forces are nominal, and about the centroid.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solvers/crossings/cut.hpp"
#include "solvers/loading/tracer.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// The load from which radial checks measure: zero, unless prestress puts zero outside the surface. It is then the
/// middle of the contour half-way up the axial range, or NaN if even that is not inside.
Vector origin_of(const Model& model);

/// With `none`, a symmetric load counts as carried even if the slightest imperfection would not let it be.
enum class Imperfection : std::uint8_t { none, slight };

class Settler {
 public:
  explicit Settler(const Model& model) : model_(&model), tracer_(model), cutter_(model) {}

  Tracer& tracer() { return tracer_; }
  Cutter& cutter() { return cutter_; }

  /// The state under each load. With softening, it is the first state that carries the load as the load grows in
  /// proportion.
  std::vector<Outcome> settle(std::span<const Vector> loads, Imperfection imperfection = Imperfection::slight);
  Outcome settle(const Vector& load) { return settle(std::span(&load, 1)).front(); }
  /// The state under the load in each lane, from a guess at its plane. No law may soften.
  Answer settle_convex(const V3& load, const V3& guess, Mask active);
  /// Whether some stable state within the limits has these forces, as far as one descent from `start` shows.
  Mask finds_state(const V3& load, const V3& start, double iterations, Mask active = Mask(true));
  /// As `finds_state`, for one load, with all patience. Where many planes have these forces, it looks among them for
  /// one within the limits. The status is `out_of_range` if it found only planes beyond them.
  Outcome look_for_state(const Vector& load, std::span<const Vector> starts);

  /// The state under the axial force of each of `loads`, with no curvature.
  std::vector<Outcome> settle_straight(std::span<const Vector> loads);
  /// A state from which to trace the line from `base` along a direction of moment, where `base` itself is not carried.
  Outcome enter(const Vector& base, const Vector& moment);

 private:
  /// Follows a trace from the unloaded section to each load.
  std::vector<Outcome> settle_softening(std::span<const Vector> loads, Imperfection imperfection);
  /// The answer is ok where the balance is found, and within the limits.
  Answer judged(const Balance& balance, Mask tried);
  /// Settles a load that the minimiser's first try did not, because it lies on, near or beyond the surface. `tried` is
  /// the plane at which that try ended.
  Outcome settle_hard(const Vector& load, const Vector& tried);

  const Model* model_;
  Tracer tracer_;
  Cutter cutter_;
};

}  // namespace rcsection::detail::RCSECTION_TARGET
