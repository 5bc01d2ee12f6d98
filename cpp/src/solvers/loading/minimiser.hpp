// The plane under given forces.
//
// The plane minimises the strain energy less the work of the load, which is convex unless a law softens. Each step is
// Newton's, on a tangent whose pivots are kept positive. Its length is limited in proportion to the plane's size, and
// it is shortened until the energy's slope along it has nearly vanished. Where all has cracked or yielded, such steps
// walk along the flat direction to the next kink. With softening the energy only ever falls, so the search ends on a
// stable branch.
#pragma once

#include <optional>

#include "integrators/integrator.hpp"
#include "simd/cases.hpp"
#include "solvers/scales.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// A plane whose greatest ratio of strain to limit is at most this keeps the limits.
inline constexpr double within_limits = 1 + 1e-11;
/// Concrete and steel both reach their strength at about this strain.
inline constexpr double typical_strain = 2e-3;
/// No section holds a load at a strain as large as this: it is running away.
inline constexpr double runaway_strain = 1e3;

/// The least pivot that is more than rounding, and so counts as stable, as a share of the section's stiffness.
inline constexpr double firm_pivot = 1e-12;

// Limits on the minimiser's iterations.
inline constexpr double few_iterations = 20;     ///< For a step of a trace that stays on its branch.
inline constexpr double usual_iterations = 30;   ///< Enough for nearly any load.
inline constexpr double many_iterations = 400;   ///< For a long way in short steps.
inline constexpr double most_iterations = 6000;  ///< For a walk across flat faces of the energy.

using Matrix = std::array<V3, 3>;

RCSECTION_INLINE Matrix whitened(const Whitening& whiten, const Matrix& tangent) {
  const Matrix rows{whiten(tangent[0]), whiten(tangent[1]), whiten(tangent[2])};
  const auto column = [&](std::size_t j) { return whiten(V3{rows[0][j], rows[1][j], rows[2][j]}); };
  return {column(0), column(1), column(2)};
}

/// The directions in which the plane may change, each scaled to about unit strain. A freedom that is held is zero.
struct Freedom {
  Matrix changes;

  [[nodiscard]] RCSECTION_INLINE V3 project(const V3& force) const {
    return {dot(changes[0], force), dot(changes[1], force), dot(changes[2], force)};
  }
  [[nodiscard]] RCSECTION_INLINE V3 expand(const V3& step) const {
    return advance(advance(scaled(step[0], changes[0]), step[1], changes[1]), step[2], changes[2]);
  }
  [[nodiscard]] RCSECTION_INLINE Matrix project(const Response& response) const {
    return {project(response.along(changes[0])), project(response.along(changes[1])),
            project(response.along(changes[2]))};
  }
};

/// A plane with its response.
struct Balance {
  V3 plane;
  Response response;
  Mask found;  ///< It is in equilibrium.
  /// The search came by a plane at which the energy curves downwards, and so may have had a choice of branches.
  Mask forked = Mask(false);
  Mask broke = Mask(false);  ///< A gentle descent came by a plane beyond the limits.
};

/// The greatest ratio of a strain to its limit, and that limit.
struct Usage {
  V ratio = 0.0;
  V limit = code(Limit::none);
};

/// The usage of the plane e0 + k*u. The integrator must have been oriented with Extents::levels.
RCSECTION_INLINE Usage usage_of(const Integrator& integrator, V e0, V k) {
  Usage usage;
  for (const Bound& bound : integrator.model().bounds) {
    if (bound.limit == Limit::none) continue;
    const V ratio = (e0 + k * integrator.extent(bound.outline).u_at(bound.level)) * bound.inverse;
    usage = {max(usage.ratio, ratio), select(ratio > usage.ratio, code(bound.limit), usage.limit)};
  }
  return usage;
}

class Minimiser {
 public:
  struct Effort {
    V iterations;
    double enough = 0;  ///< An error in force that will do, however small the load.
    /// If given, the descent keeps to the steepest path in short steps, and so ends on the branch that a snap would.
    /// It is the length of the first of those steps.
    std::optional<V> gentle = {};
  };

  explicit Minimiser(const Model& model);

  [[nodiscard]] const Model& model() const { return integrator_.model(); }
  [[nodiscard]] const Whitening& whitening() const { return whiten_; }
  [[nodiscard]] Freedom unconstrained() const {
    return {{whiten_(V3{1.0, 0.0, 0.0}), whiten_(V3{0.0, 1.0, 0.0}), whiten_(V3{0.0, 0.0, 1.0})}};
  }

  /// The size of a plane, given as a Vector or a V3: roughly its largest strain.
  template <class Triple>
  [[nodiscard]] RCSECTION_INLINE auto size_of(const Triple& plane) const {
    using std::abs, std::sqrt;
    const Moments& gross = model().gross;
    const auto square = plane[1] * (gross.yy * plane[1] + 2 * gross.xy * plane[2]) + gross.xx * plane[2] * plane[2];
    return abs(plane[0]) + sqrt(square * (4 / gross.area));
  }
  /// No law softens or yields at much less strain than this.
  [[nodiscard]] double small_strain() const { return small_strain_; }
  /// The error in force that counts as none, at these forces and at a plane of this size.
  [[nodiscard]] V tolerance(const V3& force, V size) const;
  /// The error in force that will do for a hard case. It is zero for a section with no surface, which has no scale for
  /// it.
  [[nodiscard]] double accepted_residual() const {
    return model().has_surface() ? accepted_error * force_scale(model()) : 0;
  }

  Balance solve(const V3& load, const Freedom& free, const V3& start, Effort effort, Mask active);
  /// Newton's step for projected forces and stiffness. `least` receives the least pivot.
  V3 newton_step(const Matrix& stiffness, const V3& wanted, V& least) const;
  /// The step, cut to a length over which the tangent may still hold. `size` is the plane's.
  [[nodiscard]] RCSECTION_INLINE V3 limited(const V3& step, V size) const {
    return scaled(min(1.0, boldness_ * max(size, small_strain_) / size_of(step)), step);
  }
  void hold_blocks(const V3& plane, V blur) { integrator_.hold_blocks(plane, blur); }
  V3 forces(const V3& plane);
  /// Whether the tangent at a plane is stiff in all directions. `force` receives the plane's forces.
  Mask is_stable(const V3& plane, V3& force);
  /// Whether the energy curves downwards in some direction of this projected stiffness.
  [[nodiscard]] Mask is_unstable(const Matrix& stiffness) const;
  Usage usage(const V3& plane);
  /// Moves a plane that exceeds the limits to a usage of 1 - `margin`, in the direction of least stiffness. Where the
  /// tangent is singular, that changes no force.
  V3 slide_inside(const Balance& balance, double margin);

 private:
  Integrator integrator_;
  Whitening whiten_;
  double stiffness_ = 0;  ///< A scale for the pivots.
  double prestress_ = 0;  ///< A scale for the forces inside an unloaded section.
  double small_strain_;
  double boldness_;  ///< A step is at most this many times the plane's size.
};

}  // namespace rcsection::detail::RCSECTION_TARGET
