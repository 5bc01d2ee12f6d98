// The path of ultimate planes at one neutral-axis angle, from pure tension to uniform compression.
//
// For s in -1..1 and m = 1 - |s|, take the plane with the strain s at the top of the concrete and s - m at its bottom:
// its neutral axis is height*s/m deep. Each limit is a linear bound on the plane, so the ratio of a strain to its limit
// has the form s*a + m*b. Dividing the plane by the largest of those ratios gives the ultimate plane. One formula thus
// covers every pivot.
//
// A path is "aimed" when its angle has been set. "Deeper" means towards greater s.
#pragma once

#include "integrators/integrator.hpp"
#include "simd/cases.hpp"
#include "solvers/ultimate/phi.hpp"
#include "solvers/ultimate/roots.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// The s at which the neutral axis leaves the concrete.
inline constexpr double decompression = 0.5;

/// While phi falls, N can fall too. So the stretch of the path over which phi falls is taken in at least this many
/// steps.
inline constexpr double steps_in_transition = 4;

/// The crests of N that single bars cause are lower than this share of the axial range.
inline constexpr double ripple_height = 2e-3;

/// To see the shallow side of a kink, a point is taken this far before it, in s.
inline constexpr double just_before = 1e-10;

/// The plane e0 + k*u at one s, with its derivatives by s.
struct PathPlane {
  RCSECTION_INLINE void put_into(Evaluation& evaluation) const {
    evaluation.e0 = e0;
    evaluation.k = k;
    evaluation.per_k = per_k;
  }

  V e0;
  V k;
  V per_k;
  V de0;
  V dk;
  V limit;
};

/// The factored N on the path.
struct Axial {
  /// The factored N, and its slope by s.
  Probe n;
  V nominal;
  V phi;
  V phi_by_n = 0.0;  ///< It is zero unless a phi by N governs.
};

class UltimatePath {
 public:
  explicit UltimatePath(const Model& model) : integrator_(model), ratios_(model.bounds.size()) {
    if (model.factoring) straight_to_ = Vector(model.factoring->straight_to.value_or(Forces()));
  }

  [[nodiscard]] const Model& model() const { return integrator_.model(); }
  [[nodiscard]] V height() const { return height_; }
  /// A level u as its distance above the top of the concrete, in heights.
  [[nodiscard]] V above_top(V u) const { return u * per_height_ - top_; }
  [[nodiscard]] const Direction& direction() const { return integrator_.direction(); }
  [[nodiscard]] V ductile() const { return ductile_; }
  [[nodiscard]] V brittle() const { return brittle_; }

  void aim(const Direction& direction);
  /// Aims at the angle of this plane, and returns the s and the m of the ultimate plane that is a multiple of it.
  RCSECTION_INLINE std::array<V, 2> aim_through(const V3& plane) {
    const Polar polar = polar_of(plane);
    aim(polar.direction);
    const V top = plane[0] + polar.k * integrator_.extent(0).top;
    const V per_whole = 1.0 / (abs(top) + polar.k * height_);
    return {top * per_whole, polar.k * height_ * per_whole};
  }

  /// The greatest s to which a march along the path may step from `s`. `steepness` is |dN/ds| over |N| there, and
  /// `shortfall` is how far N is from the wanted one, as a share of the axial range.
  [[nodiscard]] V stride(V s, V steepness, V shortfall) const;
  /// Where a block hardly grows, as when its edge crosses an opening, the surface can fold: only the bars change, and a
  /// falling phi makes N fall. Such a band can be narrower than any step, but it ends at a kink, where the edge passes
  /// a corner or where phi stops falling. This gives the s just before the next kink, or infinity if there is none.
  [[nodiscard]] V next_kink(V s) const;
  /// As `next_kink`, but towards smaller depths. Minus infinity stands for none.
  [[nodiscard]] V last_kink(V s) const;
  [[nodiscard]] Axial axial(V s) const;
  /// The factored state at `s`, where `m` is 1 - |s|. Its status is ok, unless the forces are unbounded there.
  [[nodiscard]] Answer state(V s, V m) const;
  [[nodiscard]] Answer state(V s) const { return state(s, 1.0 - abs(s)); }
  [[nodiscard]] Phi phi(const PathPlane& at, V n) const {
    if (!model().factoring) return {1.0};
    return phi_of(*model().factoring, -(at.e0 + at.k * bar_), n, anchors_);
  }
  /// (1, y, x) of the point whose strain is at its limit, over that limit: the gradient of the plane's usage.
  [[nodiscard]] V3 governing_point(const PathPlane& at) const;
  /// (1, y, x) of the bar by whose strain phi goes.
  [[nodiscard]] V3 deepest_bar() const { return point_of(model().factoring ? model().factoring->bars : 0, 0); }
  /// Whether a code's straight line to its squash load replaces the path at this s.
  [[nodiscard]] Mask is_straightened(V s) const {
    return Mask(model().factoring && model().factoring->straight_to) & (s > decompression);
  }
  /// The plane whose stresses count at this s: on that straight line, the plane at decompression.
  [[nodiscard]] RCSECTION_INLINE PathPlane stressed_plane(V s, V m) const {
    return plane(select(is_straightened(s), decompression, s), select(is_straightened(s), 1 - decompression, m));
  }

  // The separate steps of `aim`, `axial` and `state`, for callers that interleave several paths.
  Integrator& integrator() { return integrator_; }
  /// The rest of `aim`, for a caller that has oriented the integrator itself.
  void follow();
  [[nodiscard]] PathPlane plane(V s, V m) const;
  [[nodiscard]] PathPlane plane(V s) const { return plane(s, 1.0 - abs(s)); }
  [[nodiscard]] RCSECTION_INLINE Probe nominal_n(const PathPlane& at, const Response& response) const {
    const Direction& d = integrator_.direction();
    return {response.force[0], dot(response.tangent[0], {at.de0, at.dk * d.c, at.dk * d.s})};
  }
  [[nodiscard]] Axial factored(const PathPlane& at, const Probe& n) const;
  [[nodiscard]] Answer answer(const PathPlane& at, const V3& force) const;

 private:
  /// The ratio of a strain to its limit is s*a + m*b.
  struct Ratio {
    V a;
    V b;
    V limit;
  };

  /// The greatest s to which a step from `s` may go, if a law softens in compression and this share of a full step
  /// is allowed.
  [[nodiscard]] V stride_to_crest(V s, V share) const;
  template <class Visit>
  void for_each_kink(Visit visit) const;
  /// The level u at which the bars' tension acts, if they are elastic and then level. It ignores smeared rings.
  [[nodiscard]] V tension_level(const PathPlane& at) const;
  /// (1, y, x) of the point at this level of an outline, from 0 at its bottom to 1 at its top.
  [[nodiscard]] V3 point_of(std::size_t outline, double level) const;
  void find_anchors(const Factoring& factoring);

  Integrator integrator_;
  Scratch<Ratio, 4> ratios_;
  V top_ = 0.0;  ///< The level u of the top of the concrete, in heights.
  V height_ = 0.0;
  V per_height_ = 0.0;
  // These, down to `anchors_`, are set only if the model has a phi.
  V bar_ = 0.0;      ///< The level u of the deepest bar.
  V ductile_ = 0.0;  ///< The s up to which phi by strain has its value for tension.
  V brittle_ = 0.0;  ///< The s from which phi by strain has its value for compression.
  PhiAnchors anchors_;
  Vector straight_to_;  ///< Where a code's straight line ends, if it has one.
};

RCSECTION_INLINE PathPlane UltimatePath::plane(V s, V m) const {
  Ratio governing{0.0, 1 / model().traits.steepest, code(Limit::none)};
  V largest = m * governing.b;
  for (const Ratio& ratio : ratios_) {
    const V value = s * ratio.a + m * ratio.b;
    const Mask larger = value > largest;
    largest = max(largest, value);
    governing = {select(larger, ratio.a, governing.a), select(larger, ratio.b, governing.b),
                 select(larger, ratio.limit, governing.limit)};
  }
  const V per_m = 1.0 / m;
  const V scale = 1.0 / largest;
  const V sign = sign_of(s);
  const V growth = (governing.a - sign * governing.b) * scale;
  const V e0 = scale * (s - m * top_);
  const V k = scale * m * per_height_;
  return {e0,
          k,
          min(largest * height_ * per_m, per_zero_curvature),
          scale * (1.0 + sign * top_) - e0 * growth,
          -scale * sign * per_height_ - k * growth,
          governing.limit};
}

RCSECTION_INLINE V3 UltimatePath::point_of(std::size_t outline, double level) const {
  const Direction& d = direction();
  const Extent& extent = integrator_.extent(outline);
  V v = 0.0;
  if (level > 0) v += level * across_of(model(), outline, extent, d, 1);
  if (level < 1) v += (1 - level) * across_of(model(), outline, extent, d, -1);
  return {1.0, d.c * extent.u_at(level) - d.s * v, d.s * extent.u_at(level) + d.c * v};
}

RCSECTION_INLINE V3 UltimatePath::governing_point(const PathPlane& at) const {
  V3 point{0.0, 0.0, 0.0};
  V most = 0.0;
  for (const Bound& bound : model().bounds) {
    const V usage = (at.e0 + at.k * integrator_.extent(bound.outline).u_at(bound.level)) * bound.inverse;
    const Mask governs = (usage > most) & (at.limit == code(bound.limit));
    if (any(governs)) point = select(governs, scaled(bound.inverse, point_of(bound.outline, bound.level)), point);
    most = select(governs, usage, most);
  }
  return point;
}

RCSECTION_INLINE Axial UltimatePath::factored(const PathPlane& at, const Probe& n) const {
  if (!model().factoring) return {n, n.value, 1.0};
  const Phi phi = this->phi(at, n.value);
  const V change = phi.by_n * n.slope - phi.by_strain * (at.de0 + at.dk * bar_);
  return {{phi.value * n.value, phi.value * n.slope + change * n.value}, n.value, phi.value, phi.by_n};
}

RCSECTION_INLINE Answer UltimatePath::answer(const PathPlane& at, const V3& force) const {
  const Direction& d = integrator_.direction();
  Answer out{force, {at.e0, at.k * d.c, at.k * d.s}, code(Status::ok), at.limit};
  if (model().traits.unbounded) out.mark(at.limit == code(Limit::none), Status::out_of_range);
  return out;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
