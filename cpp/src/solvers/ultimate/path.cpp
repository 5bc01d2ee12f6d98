#include "solvers/ultimate/path.hpp"

#include "errors.hpp"
#include "solvers/scales.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// One step of a march multiplies the depth by at most this. The crests of N that flanges cause lie farther apart.
constexpr double deepening = 1.6;
// That rule alone would creep at both ends of the path. So a step may always add this share of the height to the depth.
constexpr double least_stride = 0.1;
// For the same reason, one step may go from any s above this to the end of the path.
constexpr double last_stride_from = 0.96;
// While all the concrete is in tension, a step in s is at most this long.
constexpr double tension_stride = 0.5;
// Such a step also stops at this s, just after the concrete has begun to take compression.
constexpr double first_compression = 0.02;
// Where a law softens in compression, N can have a crest each time that a flange, a cover or a row of bars passes the
// law's own crest. So a step adds at most this share of that strain to any fibre near the neutral axis.
constexpr double crest_share = 0.5;
// To bound the work, such a step may still add this share of the depth, or `least_crest_stride` of the height.
constexpr double least_deepening = 0.04;
constexpr double least_crest_stride = 0.003;
// Single bars add low crests between those. So the step shrinks in proportion once N falls short of the wanted one by
// less than `ripple_height`, down to this share of itself.
constexpr double ripple_stride_share = 1.0 / 32;
// Concrete that cracks carries tension only close to the neutral axis, so N changes on the scale of s itself. The steps
// in s then shrink towards s = 0, but to no less than this.
constexpr double finest_stride = 1e-4;
// While phi falls, N can stay nearly constant, and then each bar that yields makes a small crest. So the steps shrink
// in proportion where, at its present slope, N would change by less than this share of itself over the whole fall of
// phi.
constexpr double level_change = 0.05;
// They shrink to no less than this share of a full step.
constexpr double level_stride_share = 0.125;
// At a neck, N can rise steeply to a low crest, as where a phi by N gives way to a phi by strain. So this replaces
// `ripple_height` there.
constexpr double neck_ripple_height = 0.02;
// A corner that lies less than this below the top, in heights, is at the top itself and makes no kink.
constexpr double at_top = 1e-3;
// A limit on the depth leaves at least this share of the moment in pure bending, so that the surface stays open around
// zero.
constexpr double least_share_of_bending = 0.01;

}  // namespace

void UltimatePath::aim(const Direction& direction) {
  integrator_.orient(direction, Extents::levels);
  follow();
}

void UltimatePath::follow() {
  const Extent& concrete = integrator_.extent(0);
  height_ = concrete.top - concrete.bottom;
  per_height_ = 1.0 / height_;
  top_ = concrete.top * per_height_;
  Ratio* ratio = ratios_.data();
  for (const Bound& bound : model().bounds) {
    const V level = (integrator_.extent(bound.outline).u_at(bound.level) - concrete.top) * per_height_;
    *ratio++ = {bound.inverse, bound.inverse * level, code(bound.limit)};
  }
  if (const auto& factoring = model().factoring; factoring && factoring->bars != 0) find_anchors(*factoring);
}

V UltimatePath::tension_level(const PathPlane& at) const {
  V force = smallest_number;
  V moment = force * bar_;
  for (const Group& group : model().groups) {
    const Curve& law = model().materials[group.material].curve;
    if (group.role != Group::Role::steel) continue;
    const auto add = [&](Point p, double area) {
      const V u = level_of(p, direction());
      const V own = area * law.modulus * clamp(-(at.e0 + at.k * u), 0.0, law.yield_in_tension);
      force += own;
      moment += own * u;
    };
    for (const Fibre& bar : group.fibres) add(bar.at, bar.area);
    for (const auto& line : group.lines) {
      for (const double t : {0.1, 0.3, 0.5, 0.7, 0.9})
        add({std::lerp(line.start.x, line.end.x, t), std::lerp(line.start.y, line.end.y, t)}, line.area / 5);
    }
  }
  return moment / force;
}

void UltimatePath::find_anchors(const Factoring& factoring) {
  bar_ = integrator_.extent(factoring.bars).bottom;
  const V effective = max(integrator_.extent(0).top - bar_, 0.0);
  const auto crushing_with = [&](double bar_strain) {
    const V depth = effective * (factoring.crushing / (factoring.crushing + bar_strain));
    return depth / (depth + height_);
  };
  ductile_ = crushing_with(factoring.by_strain.back().strain);
  brittle_ = crushing_with(factoring.by_strain.front().strain);
  V3 balanced{0.0, 0.0, 0.0};
  const PathPlane balance = plane(crushing_with(factoring.yield));
  if (factoring.uses_balance)
    balanced = integrator_.integrate<Need::forces>(balance.e0, balance.k, balance.per_k).force;
  anchors_.balanced = balanced[0];
  anchors_.bending = 1.0;
  if (factoring.limits_depth && none(balanced[0] < 0.0)) return;
  if (factoring.uses_bending) {
    const auto n = [&](V s) {
      const PathPlane at = plane(s);
      return nominal_n(at, integrator_.integrate<Need::axial>(at.e0, at.k, at.per_k));
    };
    const V tolerance = aimed_error * force_scale(model());
    const PathPlane at = plane(bracketed(n, ductile_, model().traits.shallowest, 1.0, tolerance, Mask(true)).x);
    anchors_.bending = phi_by_strain(factoring, -(at.e0 + at.k * bar_)).value;
    if (!factoring.limits_depth) return;
    // The tension that the balanced state's compression cannot hold does not count, so moments are about its centre.
    const V3 about{-tension_level(balance), direction().c, direction().s};
    const V share = dot(balanced, about) / dot(integrator_.integrate<Need::forces>(at.e0, at.k, at.per_k).force, about);
    anchors_.bending = select(balanced[0] < 0.0, clamp(share, least_share_of_bending, 1.0), 1.0);
  }
}

template <class Visit>
RCSECTION_INLINE void UltimatePath::for_each_kink(Visit visit) const {
  if (model().factoring) visit(brittle_ - just_before, ductile_ < brittle_);
  for (const auto& [at, material] : model().block_corners) {
    const Material& block = model().materials[material];
    const double ratio = block.curve.pieces.front().shape;
    const V edge =
        (1 - ratio) * above_top(integrator_.extent(block.outline).top) - above_top(level_of(at, direction()));
    visit(edge / (edge + ratio) - just_before, edge > at_top);
  }
}

V UltimatePath::next_kink(V s) const {
  V next = unlimited;
  for_each_kink([&](V kink, Mask counts) { next = select(counts & (kink > s), min(next, kink), next); });
  return next;
}

V UltimatePath::last_kink(V s) const {
  V last = -unlimited;
  for_each_kink([&](V kink, Mask counts) { last = select(counts & (kink < s), max(last, kink), last); });
  return last;
}

V UltimatePath::stride_to_crest(V s, V share) const {
  const V depth = s / (1.0 - s);  // In heights.
  // Once the neutral axis has left the section, the nearest fibre is the bottom one, whose strain changes more slowly.
  const V step = crest_share * model().traits.crest * plane(s).per_k * per_height_ * max(depth, 1.0);
  return 1.0 - 1.0 / (1.0 + depth + share * max(step, max(least_deepening * depth, least_crest_stride)));
}

V UltimatePath::stride(V s, V steepness, V shortfall) const {
  const V depth = max(deepening * s, s + least_stride * (1.0 - s));  // depth/(1 - s) is the new depth, in heights.
  V far = select(s > last_stride_from, 1.0, depth / (depth + 1.0 - s));
  far = select(s < 0.0, min(s + tension_stride, first_compression), far);
  if (model().traits.softens_in_tension) far = min(far, s + max(abs(s) * (1 - 1 / deepening), finest_stride));
  const auto share_below = [&](double height) { return clamp(shortfall * (1 / height), ripple_stride_share, 1.0); };
  if (model().traits.crest != unlimited)
    far = select(s > last_stride_from, far,
                 min(far, stride_to_crest(clamp(s, 0.0, last_stride_from), share_below(ripple_height))));
  if (!model().factoring) return far;
  const V transition = brittle_ - ductile_;
  V share = clamp(steepness * transition * (1 / level_change), level_stride_share, 1.0);
  if (model().has_necks()) share = min(share, share_below(neck_ripple_height));
  const V careful = select(s < ductile_, ductile_, s + share * transition * (1 / steps_in_transition));
  return select(s < brittle_, min(min(far, careful), next_kink(max(s, ductile_))), far);
}

Axial UltimatePath::axial(V s) const {
  const Mask straight = is_straightened(s);
  const PathPlane at = stressed_plane(s, 1.0 - abs(s));
  Probe n = nominal_n(at, integrator_.integrate<Need::axial>(at.e0, at.k, at.per_k));
  if (any(straight)) {
    const V slope = (straight_to_[0] - n.value) * (1 / (1 - decompression));
    n = {n.value + keep(straight, slope * (s - decompression)), select(straight, slope, n.slope)};
  }
  return factored(at, n);
}

Answer UltimatePath::state(V s, V m) const {
  const PathPlane at = stressed_plane(s, m);
  V3 force = integrator_.integrate<Need::forces>(at.e0, at.k, at.per_k).force;
  if (!model().factoring) return answer(at, force);
  const V share = keep(is_straightened(s), (s - decompression) * (1 / (1 - decompression)));
  force = advance(scaled(1.0 - share, force), share, in_all_lanes(straight_to_));
  return answer(plane(s, m), scaled(phi(at, force[0]).value, force));
}

}  // namespace rcsection::detail::RCSECTION_TARGET
