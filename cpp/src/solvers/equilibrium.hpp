// The plane under given forces.
//
// It minimises the strain energy less the work of the load, which is convex unless a law softens. Each step is
// Newton's, on a tangent whose pivots are kept positive, no longer than the plane is large, and shortened until
// the energy's slope along it has nearly vanished. Where all has cracked or yielded, that walks along the flat
// direction to the next kink; with softening it only ever descends, and so ends on a stable branch.
#pragma once

#include "solvers/ray.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// The two changes of (kx, ky) that may be made, each of about unit strain. A zero one holds that part fixed.
/// e0 is always free.
struct Freedom {
  Direction first;
  Direction second;

  [[nodiscard]] RCSECTION_INLINE V3 project(const V3& force) const {
    return {force[0], first.c * force[1] + first.s * force[2], second.c * force[1] + second.s * force[2]};
  }
  [[nodiscard]] RCSECTION_INLINE V3 expand(const V3& step) const {
    return {step[0], first.c * step[1] + second.c * step[2], first.s * step[1] + second.s * step[2]};
  }
};

/// A plane with its response.
struct Balance {
  V3 plane;
  Response response;
  Mask found;  ///< It is in stable equilibrium.
};

class Balancer {
 public:
  explicit Balancer(const Model& model);

  [[nodiscard]] const Whitening& whitening() const { return whiten_; }
  [[nodiscard]] Freedom unconstrained() const { return {{whiten_.yy, whiten_.xy}, {whiten_.xy, whiten_.xx}}; }
  /// About the largest strain of a plane.
  [[nodiscard]] V size_of(const V3& plane) const;

  struct Effort {
    int iterations;
    double boldness;    ///< A step is at most this many times the plane's size.
    double enough = 0;  ///< An error in force that will do, however small the load.
  };
  Balance solve(const V3& load, const Freedom& free, const V3& start, Effort effort, Mask active);
  /// The free change of the plane that changes the projected forces by `wanted`.
  V3 respond_to(const V3& wanted, const Response& response, const Freedom& free, Mask& stable) const;
  /// The largest ratio of a strain to its limit, and that limit.
  V usage(const V3& plane, V& limit);
  /// Moves a plane to just within the limits, by the softest way. Where the tangent is singular, that changes no force.
  V3 slide_inside(const Balance& balance, double margin);
  /// The error in force that counts as none, under this load and at a plane of this size.
  [[nodiscard]] V tolerance(V loading, V size) const;
  [[nodiscard]] V loading(const V3& load) const { return largest(unconstrained().project(load)) + prestress_; }

 private:
  Integrator integrator_;
  Whitening whiten_;
  double stiffness_ = 0;  ///< A scale for the pivots.
  double prestress_ = 0;  ///< A scale for the forces inside an unloaded section.
};

}  // namespace rcsection::detail::RCSECTION_TARGET
