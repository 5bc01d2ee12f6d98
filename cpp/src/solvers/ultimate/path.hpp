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
#include "solvers/cases.hpp"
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

/// To see the shallow side of a kink or a jump, a point is taken this far before it, in s.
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
  V displaced;  ///< The nominal N that steel takes out of stress blocks.
  V nominal;
  V phi;
  V phi_by_n = 0.0;  ///< It is zero unless a phi by N governs.
};

/// Where bars displace a stress block, the forces jump as its edge passes a bar. A sheet is the smooth surface that
/// results from one fixed set of displaced bars. `force` is what those bars add to the nominal forces of a state, and
/// `balanced` is what they add to the balanced N.
template <class Triple, class Number>
struct Sheet {
  Triple force{0.0, 0.0, 0.0};
  Number balanced = 0.0;
};

/// The forces of a state before its strength reduction, with all that the reduction depends on.
struct Nominal {
  V3 force;
  V bar_strain;  ///< The tensile strain of the deepest bar.
  PhiAnchors anchors;
  /// How far the state lies along a code's straight line from decompression to its squash load, from 0 to 1.
  /// It is 0 if the code has no such line.
  V straightened;

  /// The factored forces on this sheet. `phi` receives the factor.
  [[nodiscard]] RCSECTION_INLINE V3 factored(const Model& model, const Sheet<V3, V>& sheet, V& phi) const {
    V3 whole = advance(force, 1.0, sheet.force);
    phi = 1.0;
    if (!model.factoring) return whole;
    if (const auto& tip = model.factoring->straight_to) {
      whole = advance(scaled(1.0 - straightened, whole), straightened, in_all_lanes(Vector(*tip)));
    }
    phi = phi_of(*model.factoring, bar_strain, whole[0], {anchors.balanced + sheet.balanced, anchors.bending}).value;
    return scaled(phi, whole);
  }
};

/// A state's forces, with their derivatives by s and by the neutral axis's angle in radians. `block_edge_tangents` puts
/// a plane in place of the forces.
struct Tangents {
  V3 force;
  V3 by_depth;
  V3 by_turn;
};

class UltimatePath {
 public:
  /// The ratio of a strain to its limit is s*a + m*b.
  struct Ratio {
    V a;
    V b;
    V limit;
  };

  /// A `smooth` path leaves out the forces that bars displace from stress blocks, so that a Sheet can add them.
  explicit UltimatePath(const Model& model, bool smooth = false)
      : integrator_(model), ratios_(model.bounds.size()), smooth_(smooth) {}

  [[nodiscard]] const Model& model() const { return integrator_.model(); }
  [[nodiscard]] V height() const { return height_; }
  [[nodiscard]] const Scratch<Ratio, 4>& ratios() const { return ratios_; }
  /// A level u as its distance above the top of the concrete, in heights.
  [[nodiscard]] V above_top(V u) const { return u * per_height_ - top_; }
  [[nodiscard]] const Direction& direction() const { return integrator_.direction(); }
  [[nodiscard]] V ductile() const { return ductile_; }
  [[nodiscard]] V brittle() const { return brittle_; }
  /// The s at which the deepest bar just yields. It is set only if phi depends on the balanced N.
  [[nodiscard]] V balance() const { return balance_; }

  void aim(const Direction& direction);

  /// The greatest s to which a march along the path may step from `s`. `steepness` is |dN/ds| over |N| there, and
  /// `shortfall` is how far N is from the wanted one, as a share of the axial range.
  [[nodiscard]] V stride(V s, V steepness, V shortfall) const;
  /// Where a block hardly grows, as when its edge crosses an opening, the surface can fold: only the bars change, and a
  /// falling phi makes N fall. Such a band can be narrower than any step, but it ends at a kink, where the edge passes
  /// a corner or where phi stops falling. This gives the s just before the next kink, or infinity if there is none.
  [[nodiscard]] V next_kink(V s) const;
  /// As `next_kink`, but towards smaller depths. Minus infinity stands for none.
  [[nodiscard]] V last_kink(V s) const;
  /// The factored N at `s`. If `frozen` is given, steel is taken to displace just that much N from the blocks, so that
  /// neither N nor phi has jumps.
  [[nodiscard]] Axial axial(V s, const V* frozen = nullptr) const;
  [[nodiscard]] Nominal nominal(V s, const PathPlane& at) const;
  /// The factored forces at `s`, on one sheet of a smooth path.
  [[nodiscard]] V3 on_sheet(V s, const Sheet<V3, V>& sheet) const {
    V phi;
    return nominal(s, plane(s)).factored(model(), sheet, phi);
  }
  /// The factored state at `s`, where `m` is 1 - |s|. Its status is ok, unless the forces are unbounded there.
  [[nodiscard]] Answer state(V s, V m) const;
  [[nodiscard]] Answer state(V s) const { return state(s, 1.0 - abs(s)); }
  /// The factored forces and their derivatives. `response` must hold the whole tangent, and `balanced` is what a sheet
  /// adds to the balanced N. The derivatives treat the phi of pure bending as constant, and ignore a code's straight
  /// line to its squash load.
  [[nodiscard]] Tangents tangents(V s, const PathPlane& at, const Response& response, V balanced = 0.0) const;
  /// The rate at which `balance` moves as the neutral axis turns.
  [[nodiscard]] V balance_by_turn() const;
  [[nodiscard]] Phi phi(const PathPlane& at, V n, V balanced = 0.0) const {
    if (!model().factoring) return {1.0};
    return phi_of(*model().factoring, -(at.e0 + at.k * bar_), n, {anchors_.balanced + balanced, anchors_.bending});
  }
  /// A linear function of position, given as a plane, that is positive within this material's block and zero on its
  /// edge. Its gradient is about 1/height.
  [[nodiscard]] V3 block_edge(V s, std::size_t material) const;
  /// The level u of that edge.
  [[nodiscard]] V block_level(V s, std::size_t material) const {
    return -block_edge(s, material)[0] * height_ / (1.0 - abs(s));
  }
  [[nodiscard]] Tangents block_edge_tangents(V s, std::size_t material) const;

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
  [[nodiscard]] Axial factored(const PathPlane& at, const Probe& n, V displaced) const;
  [[nodiscard]] Answer answer(const PathPlane& at, const V3& force) const;

 private:
  /// The force that bars displace from a block, if each begins to do so a diameter before the edge reaches its centre.
  /// The depth of pure bending then has no jump as the neutral axis turns, and is never too shallow.
  [[nodiscard]] Probe displaced_gradually(V s) const;
  /// The greatest s to which a step from `s` may go, if a law softens in compression and this share of a full step
  /// is allowed.
  [[nodiscard]] V stride_to_crest(V s, V share) const;
  template <class Visit>
  void for_each_kink(Visit visit) const;
  /// The level u at which the bars' tension acts, if they are elastic and then level. It ignores smeared rings.
  [[nodiscard]] V tension_level(const PathPlane& at) const;
  void find_anchors(const Factoring& factoring);
  /// The v of the point at this level of an outline, from 0 at its bottom to 1 at its top.
  [[nodiscard]] V across(std::size_t outline, double level) const;
  /// As `tangents`, for the nominal forces. `turn` receives the derivatives of e0 and k by the angle.
  [[nodiscard]] Tangents nominal_tangents(V s, const PathPlane& at, const Response& response,
                                          std::array<V, 2>& turn) const;
  /// Whether a code's straight line to its squash load replaces the path at any of these s.
  [[nodiscard]] bool straightens(V s) const {
    return model().factoring && model().factoring->straight_to && any(s > decompression);
  }

  Integrator integrator_;
  Scratch<Ratio, 4> ratios_;
  V top_ = 0.0;  ///< The level u of the top of the concrete, in heights.
  V height_ = 0.0;
  V per_height_ = 0.0;
  // These, down to `anchors_`, are set only if the model has a phi.
  V bar_ = 0.0;      ///< The level u of the deepest bar.
  V ductile_ = 0.0;  ///< The s up to which phi by strain has its value for tension.
  V brittle_ = 0.0;  ///< The s from which phi by strain has its value for compression.
  V balance_ = 0.0;
  PhiAnchors anchors_;
  bool smooth_;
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

// The place of the edge does not depend on the size of the plane, so this uses the plane before it is divided by the
// largest ratio.
RCSECTION_INLINE V3 UltimatePath::block_edge(V s, std::size_t material) const {
  const Material& block = model().materials[material];
  const double rest = 1 - block.curve.pieces.front().shape;
  const V m = 1.0 - abs(s);
  const V level = rest * above_top(integrator_.extent(block.outline).top) + top_;
  return {(1 - rest) * s - m * level, m * per_height_ * direction().c, m * per_height_ * direction().s};
}

RCSECTION_INLINE Axial UltimatePath::factored(const PathPlane& at, const Probe& n, V displaced) const {
  if (!model().factoring) return {n, displaced, n.value, 1.0};
  const Phi phi = this->phi(at, n.value);
  const V change = phi.by_n * n.slope - phi.by_strain * (at.de0 + at.dk * bar_);
  return {{phi.value * n.value, phi.value * n.slope + change * n.value}, displaced, n.value, phi.value, phi.by_n};
}

RCSECTION_INLINE Answer UltimatePath::answer(const PathPlane& at, const V3& force) const {
  const Direction& d = integrator_.direction();
  Answer out{force, {at.e0, at.k * d.c, at.k * d.s}, code(Status::ok), at.limit};
  if (model().traits.unbounded) out.mark(at.limit == code(Limit::none), Status::out_of_range);
  return out;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
