#include "solvers/loading/minimiser.hpp"

#include <algorithm>
#include <cmath>

#include "solvers/loading/viscous.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// Without softening, a step is at most this many times the plane's size.
constexpr double bold_step = 2;
// With softening, a step is at most this share of the plane's size, so that it does not leap from one stable branch to
// another.
constexpr double cautious_step = 0.25;
// The steps of a gentle descent, whitened, are at most this share of the plane's size.
constexpr double gentle_step = 0.03;
// Its steps are also no longer than this share of the way that it has come, so that a short snap is not overshot.
constexpr double growing_share = 0.5;
// But they may always be this share of the plane's size.
constexpr double least_gentle_step = 1e-4;
// It is gentle for this many iterations.
constexpr int gentle_iterations = 150;
// The least pivot that is divided by, as a share of the section's stiffness.
constexpr double least_pivot = 1e-14;
// Forces that cancel inside the section leave their rounding behind. The tolerance allows for that by adding up to this
// share of the section's strength to the load.
constexpr double cancelling_share = 1e-3;
// When the iterations run out, an error of this many times the tolerance is accepted.
constexpr double grace = 100;
// The search gives up on a plane of this size, which is beyond the cap on the strains of ultimate planes.
constexpr double hopeless_strain = 1e10;

/// The search for a share of one step at which the energy has stopped falling.
struct LineSearch {
  // The search may end past the least energy if the slope there is at most this share of `descent`.
  static constexpr double loose_overshoot = 0.5;
  // Replaces `loose_overshoot` after `loose_iterations`. Otherwise the search could swing across a kink for ever.
  static constexpr double tight_overshoot = 0.01;
  // The search may end short of the least energy if the downhill slope there is at most this share of `descent`.
  static constexpr double undershoot = 0.9;
  static constexpr int loose_iterations = 8;
  // Newton's guess must keep these shares of the bracket from its near and its far end. Otherwise the search tries the
  // point at the share `cut` of the bracket.
  static constexpr double near_margin = 1e-3;
  static constexpr double far_margin = 0.05;
  static constexpr double cut = 0.4;
  // A bracket narrower than this share of the step has closed.
  static constexpr double closed = 1e-12;

  V3 base{0.0, 0.0, 0.0};
  V3 step{0.0, 0.0, 0.0};
  V descent = 0.0;  ///< Minus the slope at the base.
  V share = 1.0;
  V lo = 0.0;
  V hi = 0.0;

  [[nodiscard]] Mask is_done(V slope, int iteration) const {
    const double overshoot = iteration < loose_iterations ? loose_overshoot : tight_overshoot;
    return ((slope <= overshoot * descent) & ((share == 1.0) | (slope >= -undershoot * descent))) | (hi - lo < closed);
  }

  void narrow(V slope, V bend) {
    lo = select(slope < 0.0, share, lo);
    hi = select(slope < 0.0, hi, share);
    const V guess = share - slope / bend;
    const V width = hi - lo;
    share = select((guess > lo + near_margin * width) & (guess < hi - far_margin * width), guess, lo + cut * width);
  }

  void restart(Mask where, const V3& from, const V3& along, V falling) {
    base = select(where, from, base);
    step = select(where, along, step);
    descent = select(where, falling, descent);
    share = select(where, 1.0, share);
    lo = keep(~where, lo);
    hi = select(where, 1.0, hi);
  }
};

/// `viscous_step` in each lane of `where`.
V3 viscous_steps(const Matrix& stiffness, const V3& push, V radius, Mask where) {
  std::array<Vector, lanes> steps;
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    const auto row = [&](std::size_t i) { return in_lane(stiffness[i], lane); };
    if (where.get(lane))
      steps[lane] = viscous_step({row(0), row(1), row(2)}, in_lane(push, lane), in_lane(radius, lane));
  }
  return gather(std::span<const Vector>(steps), std::identity());
}

}  // namespace

Minimiser::Minimiser(const Model& model)
    : integrator_(model),
      whiten_(model),
      small_strain_(typical_strain / 2),
      boldness_(model.traits.softens ? cautious_step : bold_step) {
  for (const Group& group : model.groups) {
    const Curve& law = model.materials[group.material].curve;
    if (group.role == Group::Role::region) stiffness_ += law.strength / typical_strain * model.gross.area;
    const double area = group.role == Group::Role::region ? model.gross.area : model.steel_area;
    prestress_ += (std::abs(group.prestrain) + group.spread) * law.modulus * area;
    if (law.softens_in_tension) small_strain_ = std::min(small_strain_, law.cracking);
  }
}

V Minimiser::tolerance(const V3& force, V size) const {
  return aimed_error *
         (largest(whiten_(force)) + prestress_ + min(size, typical_strain) * (cancelling_share * stiffness_));
}

// Factorises the stiffness as L*D*L', with each pivot replaced by its absolute value and kept away from zero.
V3 Minimiser::newton_step(const Matrix& stiffness, const V3& wanted, V& least) const {
  const auto& [k0, k1, k2] = stiffness;
  const auto inverse = [&](V pivot) { return 1.0 / max(abs(pivot), least_pivot * stiffness_); };
  const V i0 = inverse(k0[0]);
  const V l1 = k0[1] * i0;
  const V l2 = k0[2] * i0;
  const V d1 = k1[1] - l1 * k0[1];
  const V i1 = inverse(d1);
  const V coupling = k1[2] - l1 * k0[2];
  const V l3 = coupling * i1;
  const V d2 = k2[2] - l2 * k0[2] - l3 * coupling;
  least = min(k0[0], min(d1, d2));
  const V y1 = wanted[1] - l1 * wanted[0];
  const V x2 = (wanted[2] - l2 * wanted[0] - l3 * y1) * inverse(d2);
  const V x1 = y1 * i1 - l3 * x2;
  return {wanted[0] * i0 - l1 * x1 - l2 * x2, x1, x2};
}

Balance Minimiser::solve(const V3& load, const Freedom& free, const V3& start, Effort effort, Mask active) {
  V3 plane = start;
  LineSearch search;
  Mask forked(false);
  Mask broke(false);
  for (int iteration = 0;; ++iteration) {
    const Response response = integrator_.respond<Need::all>(plane);
    const V3 missing = advance(load, -1.0, response.force);
    const V3 wanted = free.project(missing);
    const V error = largest(wanted);
    const V size = size_of(plane);
    const V fine = tolerance(response.force, size);
    active = active & (error > max(fine, effort.enough)) & (size < hopeless_strain) & (effort.iterations > iteration);
    if (none(active)) return {plane, response, error <= max(grace * fine, effort.enough), forked, broke};

    const V slope = -dot(missing, search.step);
    const Mask done = search.is_done(slope, iteration);
    if (any(active & ~done)) search.narrow(slope, dot(search.step, response.along(search.step)));
    V least;
    const Matrix stiffness = free.project(response);
    V3 step = newton_step(stiffness, wanted, least);
    const Mask unstable = active & (least < -firm_pivot * stiffness_);
    forked = forked | unstable;
    if (effort.gentle && iteration < gentle_iterations) {
      const V gone = size_of(advance(plane, -1.0, start));
      const V radius = min(max(max(*effort.gentle, growing_share * gone), least_gentle_step * size),
                           gentle_step * max(size, small_strain_));
      const Mask snaps = done & (unstable | (active & (norm(step) > radius)));
      if (any(snaps)) {
        step = select(snaps, viscous_steps(stiffness, wanted, radius, snaps), step);
        broke = broke | (snaps & (usage(plane).ratio > within_limits));
      }
    }
    step = limited(free.expand(step), size);
    search.restart(done, plane, step, dot(missing, step));
    plane = select(active, advance(search.base, search.share, search.step), plane);
  }
}

V3 Minimiser::forces(const V3& plane) { return integrator_.respond<Need::forces>(plane).force; }

Mask Minimiser::is_stable(const V3& plane, V3& force) {
  const Response response = integrator_.respond<Need::all>(plane);
  force = response.force;
  V least;
  newton_step(whitened(whiten_, response.tangent), force, least);
  return least > firm_pivot * stiffness_;
}

Mask Minimiser::is_unstable(const Matrix& stiffness) const {
  V least;
  newton_step(stiffness, {0.0, 0.0, 0.0}, least);
  return least < -firm_pivot * stiffness_;
}

Usage Minimiser::usage(const V3& plane) {
  const Polar polar = polar_of(plane);
  integrator_.orient(polar.direction, Extents::levels);
  return usage_of(integrator_, plane[0], polar.k);
}

V3 Minimiser::slide_inside(const Balance& balance, double margin) {
  // Bounds the rounds, each of which meets one limit or one corner.
  constexpr int most_slides = 30;
  // The usage's slope is found by finite differences over this share of the plane's size.
  constexpr double nudge_share = 1e-7;
  const Freedom free = unconstrained();
  V3 plane = balance.plane;
  for (int round = 0; round < most_slides; ++round) {
    const V now = usage(plane).ratio;
    if (none(now > 1.0)) break;
    const V nudge = nudge_share * size_of(plane);
    V3 slope;
    for (std::size_t i = 0; i < 3; ++i) slope[i] = (usage(advance(plane, nudge, free.changes[i])).ratio - now) / nudge;
    V least;
    const V3 way = free.expand(newton_step(free.project(balance.response), slope, least));
    const V3 short_way = scaled(nudge / size_of(way), way);
    const V gain = usage(advance(plane, 1.0, short_way)).ratio - now;
    plane = select((now > 1.0) & (gain > 0.0), advance(plane, (1 - margin - now) / gain, short_way), plane);
  }
  return plane;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
