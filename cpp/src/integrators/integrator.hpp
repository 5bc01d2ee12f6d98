// The response of a whole section to a strain plane in each lane.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "integrators/polygons.hpp"
#include "integrators/slabs.hpp"
#include "integrators/sums.hpp"
#include "model/model.hpp"
#include "simd/scratch.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// Forces and tangent about the centroid, in the section's own axes. Only the parts that the Need asks for are set.
struct Response {
  V3 force;
  std::array<V3, 3> tangent;

  /// The change of the forces with this change of the plane.
  [[nodiscard]] RCSECTION_INLINE V3 along(const V3& step) const {
    return {dot(tangent[0], step), dot(tangent[1], step), dot(tangent[2], step)};
  }
};

/// The levels u of an outline's most and least compressed points.
struct Extent {
  V top;
  V bottom;
  V top_across;  ///< The top point's v, or the middle of a top edge. Set only for stress blocks.

  [[nodiscard]] RCSECTION_INLINE V u_at(double level) const { return bottom * (1 - level) + top * level; }
};

RCSECTION_INLINE void find_levels(Extent& extent, const Outline& outline, const Direction& d) {
  V top = -unlimited;
  V bottom = unlimited;
  for (const Disc& point : outline) {
    const V u = level_of(point.centre, d);
    top = max(top, u + point.radius);
    bottom = min(bottom, u - point.radius);
  }
  extent.top = top;
  extent.bottom = bottom;
}

/// The v of an outline's top point, or with a `sign` of -1 its bottom one; or that of the middle of an edge there.
RCSECTION_INLINE V across_of(const Model& model, std::size_t outline, const Extent& extent, const Direction& d,
                             double sign) {
  const V level = (sign > 0 ? extent.top : -extent.bottom) - 4e-15 * model.reach;
  V least = unlimited;
  V most = -unlimited;
  for (const Disc& point : model.outlines[outline]) {
    const Local p = to_local(point.centre, d);
    const Mask there = sign * p.u + point.radius >= level;
    least = min(least, select(there, p.v, unlimited));
    most = max(most, select(there, p.v, -unlimited));
  }
  return 0.5 * (least + most);
}

/// Whether the outlines' extents are wanted.
enum class Extents : std::uint8_t { none, levels };

/// Stands for 1/0, and stays finite in products with strains.
inline constexpr double per_zero_curvature = 1e250;

/// A plane's curvature as a size and a direction.
struct Polar {
  V k;
  V per_k;
  Direction direction;
};

RCSECTION_INLINE Polar polar_of(const V3& plane) {
  const V square = plane[1] * plane[1] + plane[2] * plane[2];
  const Mask bent = square > 1e-280;
  const V k = sqrt(square);
  const V inverse = select(bent, k * (1.0 / square), per_zero_curvature);  // The root and the quotient overlap in time.
  return {keep(bent, k), inverse, {select(bent, plane[1] * inverse, 1.0), keep(bent, plane[2] * inverse)}};
}

/// A stress block as an ordinary law, whose energy is convex: the stress rises evenly from one strain to another.
struct HeldBlock {
  V from;
  V to;
  V factor;  ///< On the stress, for a block that narrows.
};

class Integrator;

/// How many vectors this thread has integrated. Tests hold the solvers to their budgets by it.
std::size_t integrations();

/// The most Evaluations that are integrated together.
inline constexpr std::size_t most_interleaved = 8;

/// A plane, strain = e0 + k*u with k >= 0, on its way to its response.
struct Evaluation {
  explicit Evaluation(const Integrator* on) : integrator(on) {}  // NOLINT(*-member-init)
  const Integrator* integrator;
  V e0;
  V k;
  V per_k;
  Response response;
};

/// Holds the geometry for one direction in each lane, so that a solver pays for it once per angle.
class Integrator {
 public:
  explicit Integrator(const Model& model);

  void orient(const Direction& direction, Extents extents);

  /// The response to strain = e0 + k*u, with k >= 0. `per_k` is 1/k, or `per_zero_curvature`.
  template <Need need>
  [[nodiscard]] RCSECTION_INLINE Response integrate(V e0, V k, V per_k) const {
    Evaluation one(this);
    one.e0 = e0;
    one.k = k;
    one.per_k = per_k;
    integrate<need>(one);
    return one.response;
  }
  template <Need need>
  static void integrate(Evaluation& one);

  /// Integrates several Evaluations of one model, taking each step for all of them in turn.
  template <Need need>
  static void integrate(std::span<Evaluation* const> all);
  static void orient(std::span<Integrator* const> all, Extents extents);
  /// Only sets the direction. The static `orient` then works out the geometry of several integrators together.
  void point(const Direction& direction) { direction_ = direction; }

  /// Orients, and integrates.
  template <Need need>
  Response respond(const V3& plane, Extents extents = Extents::none) {
    const Polar polar = polar_of(plane);
    orient(polar.direction, extents);
    return integrate<need>(plane[0], polar.k, polar.per_k);
  }

  /// From now on, each block keeps the strain at its edge and the stress that it has at this plane. Its step is spread
  /// to either side by the share `blur` of that strain.
  void hold_blocks(const V3& plane, V blur);

  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] const Direction& direction() const { return direction_; }
  [[nodiscard]] const Extent& extent(std::size_t outline) const { return extents_[outline]; }

 private:
  struct Pass;

  template <class All>
  static void orient_all(All all, Extents extents);
  template <Need need, std::size_t Most, class All>
  static void integrate_all(All all);

  template <Need need>
  [[nodiscard]] Sums sum_curve(const Pass& pass, const Group& group) const;
  /// Sums the group piece by piece. With `by_table`, the law's table stands in for the pieces that it covers; on
  /// circles, only Popovics' formula does.
  template <Need need>
  [[nodiscard]] Sums sum_pieces(const Pass& pass, const Group& group, bool by_table) const;
  template <Need need>
  [[nodiscard]] Sums sum_block(const Pass& pass, const Group& group, Response& out) const;
  template <Need need>
  [[nodiscard]] Sums sum_narrowing_block(const Pass& pass, const Group& group, Response& out) const;
  template <Need need>
  [[nodiscard]] Sums sum_block_cells(const Pass& pass, const Group& group, Response& out) const;
  template <Need need>
  [[nodiscard]] Sums sum_held_block(const Pass& pass, const Group& group) const;
  template <Need need, class Law>
  void add_round_shapes(Sums& sums, const Group& group, const Law& law, const Piece& piece, const Band& band) const;
  template <Need need, class Law>
  void add_straight_shapes(Sums& sums, const Pass& pass, const Group& group, const Law& law, const Band& band) const;
  /// Integrates the law's table. It returns the sums of the bars and fibres, and adds those of the straight shapes to
  /// `local`, which is in the frame of the neutral axis.
  template <Need need>
  [[nodiscard]] Sums sum_table(const Pass& pass, const Group& group, Sums& local) const;
  template <Need need>
  [[nodiscard]] Sums chords(const Pass& pass, const Group& group, V level) const;

  const Model* model_;
  Direction direction_;
  Scratch<Corner, 8> corners_;
  Scratch<Slab, 1> slabs_;
  Scratch<Extent, 3> extents_;
  std::vector<HeldBlock> held_;  ///< One for each material, or none.
};

}  // namespace rcsection::detail::RCSECTION_TARGET
