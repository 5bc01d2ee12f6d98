// Where a line in (N, Mx, My) meets the surface of ultimate states.
//
// The line is where two surfaces meet. The path crosses the first, a level of N or a cone about the line from
// zero to a tip, at some depth; as the angle turns, that crossing traces a contour which passes through the
// second, a plane. Three searches, each slower and surer than the last, find the point:
//   1. Newton's method on depth and angle together;
//   2. a bracketed search on the angle, around a bracketed search on the depth;
//   3. for a level line, a scan of the whole contour; for one from zero, the atlas.
//
// Moments and curvatures are whitened by the section's inertia. In those terms a thin wall looks square, and
// its moment turns about as fast as its neutral axis.
#pragma once

#include "solvers/level.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// The symmetric matrix (inertia/area)^(-1/2), on (Mx, My) or (kx, ky).
struct Whitening {
  explicit Whitening(const Moments& gross);
  [[nodiscard]] RCSECTION_INLINE Direction operator()(V first, V second) const {
    return {yy * first + xy * second, xy * first + xx * second};
  }
  /// Aims a path by the whitened curvature's angle, and returns d(na_angle)/d(that angle).
  V aim(Path& path, const Direction& angle, Extents extents) const;
  double yy;
  double xy;
  double xx;
};

RCSECTION_INLINE V length_of(const Direction& d) { return sqrt(d.c * d.c + d.s * d.s); }

RCSECTION_INLINE Direction unit(const Direction& d) {
  const V length = length_of(d);
  const Mask some = length > 0.0;
  const V inverse = 1.0 / length;
  return {select(some, d.c * inverse, 1.0), keep(some, d.s * inverse)};
}

/// `d` turned by 2*atan(x).
RCSECTION_INLINE Direction turn(const Direction& d, V x) {
  const V inverse = 1.0 / (1.0 + x * x);
  const V c = (1.0 - x * x) * inverse;
  const V s = 2.0 * x * inverse;
  return {c * d.c - s * d.s, s * d.c + c * d.s};
}

/// Without steel the forces vanish with the depth, and their direction drowns in rounding.
inline double least_radial_depth(const Model& model) { return model.tension[0] < 0 ? model.traits.shallowest : 1e-7; }

/// A line in each lane, all of one kind.
struct Ray {
  /// Through (n, 0, 0) about the reference point, along the moment (c, s).
  static Ray level_with(const Model& model, const Whitening& whiten, V n, const Direction& moment);
  /// From zero through `load`, which is about the centroid.
  static Ray through(const Model& model, const Whitening& whiten, const V3& load);
  /// One lane's line, in every lane.
  [[nodiscard]] Ray only(const Model& model, std::size_t lane) const;

  bool radial;
  Level level;
  Direction axis;  ///< (Mx, My)/N of the line from which moments are measured.
  Direction way;   ///< The whitened moment's direction.
  Direction cone;  ///< A radial line's shares of N and of whitened moment.
  V guess;
  V load = 0.0;  ///< The reach of a load on the line.
};

/// Which crossing is wanted, where a line meets the surface more than once.
enum class Pick : std::uint8_t {
  outermost,  ///< Even if it lies behind the line's start.
  nearest,    ///< The first after the start.
  bounding,   ///< Where the line leaves the stretch that holds the load, or last left one before it.
};

/// A point of the surface, and how it lies to the line. Lengths are shares of the axial range, or for a
/// radial line of the point's own size.
struct Hit {
  Answer state;
  V s = 0.0;
  Direction angle{1.0, 0.0};  ///< Of the whitened curvature.
  V excess = nan;             ///< From the first surface. NaN where the path misses it.
  V aside = nan;              ///< From the second.
  V reach = 0.0;              ///< Along the line, in units of force.
  V along = 0.0;              ///< Along the moment's direction.
  V turning = 0.0;            ///< d(aside)/d(angle) along the contour.
  V sinking = 0.0;            ///< ds/d(angle) along the contour.

  void take(Mask where, const Hit& other);
  [[nodiscard]] Mask found() const { return (abs(excess) <= accepted_error) & (abs(aside) <= accepted_error); }
};

class RaySolver {
 public:
  explicit RaySolver(const Model& model) : path_(model), whiten_(model.gross) {}

  [[nodiscard]] const Whitening& whitening() const { return whiten_; }

  /// Some crossing near the line's own direction, if `Hit::found`.
  Hit search(const Ray& ray, Mask active);
  /// For level lines. The state's status says if there is no crossing.
  Hit solve(const Ray& ray, Pick pick, Mask active);
  /// The outer crossing of a level line, unless it lies behind the start.
  Answer capacity(const Ray& ray, Mask active);
  /// Pure tension, or uniform compression.
  Answer tip(Mask tension);
  /// Where a softening law or phi folds the surface, replaces `hit` by any crossing between a level line's start and
  /// it.
  void take_nearer(const Ray& ray, Hit& hit, Mask active);

 private:
  struct Residuals;
  class Scan;

  V aim(const Direction& angle) { return whiten_.aim(path_, angle, Extents::points); }
  [[nodiscard]] Residuals residuals(const Ray& ray, V s, V rate) const;
  Hit newton(const Ray& ray, V s, Direction angle, Mask active);
  /// The contour's point at this angle.
  Hit on_contour(const Ray& ray, Branch branch, const Direction& angle, V guess, Mask active);
  /// The crossing within `span` of `base`, as for `turn`, where `sign` times `aside` rises.
  Hit between(const Ray& ray, Branch branch, const Direction& base, V span, V x, V sign, V guess, Mask active);
  /// Where a level line may cross the contour again, or start outside it.
  [[nodiscard]] Mask doubtful(const Ray& ray, const Hit& hit) const;
  /// Scans the contour of each active lane.
  Hit scan(const Ray& ray, Pick pick, Mask active);

  Path path_;
  Whitening whiten_;
};

}  // namespace rcsection::detail::RCSECTION_TARGET
