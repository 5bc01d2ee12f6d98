#include "solvers/equilibrium.hpp"

#include <cmath>

#include "solvers/check.hpp"
#include "solvers/team.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

/// Of the plane e0 + k*u, once the integrator has its levels.
RCSECTION_INLINE V usage_of(const Integrator& integrator, V e0, V k, V& limit) {
  V worst = 0.0;
  limit = code(Limit::none);
  for (const Bound& bound : integrator.model().bounds) {
    if (bound.limit == Limit::none) continue;
    const V ratio = (e0 + k * integrator.extent(bound.outline).u_at(bound.level)) * bound.inverse;
    limit = select(ratio > worst, code(bound.limit), limit);
    worst = max(worst, ratio);
  }
  return worst;
}

}  // namespace

Balancer::Balancer(const Model& model) : integrator_(model), whiten_(model.gross) {
  for (const Group& group : model.groups) {
    const Curve& curve = model.materials[group.material].curve;
    if (group.role == Group::Role::region) stiffness_ += 500 * curve.strength * model.gross.area;
    prestress_ += std::abs(group.prestrain) * curve.modulus * model.steel_area;
  }
}

V Balancer::size_of(const V3& plane) const {
  const Moments& gross = integrator_.model().gross;
  const V square = plane[1] * (gross.yy * plane[1] + 2 * gross.xy * plane[2]) + gross.xx * plane[2] * plane[2];
  return abs(plane[0]) + sqrt(square * (4 / gross.area));
}

// Forces that cancel inside the section leave their rounding behind.
V Balancer::tolerance(V loading, V size) const { return 1e-12 * (loading + min(size, 2e-3) * (1e-3 * stiffness_)); }

// L*D*L' with each pivot replaced by its size, and kept from zero.
V3 Balancer::respond_to(const V3& wanted, const Response& response, const Freedom& free, Mask& stable) const {
  const V3 k0 = free.project(response.tangent[0]);
  const V3 k1 = free.project(response.along({0.0, free.first.c, free.first.s}));
  const V3 k2 = free.project(response.along({0.0, free.second.c, free.second.s}));
  const double least = 1e-14 * stiffness_;
  const auto inverse = [&](V pivot) { return 1.0 / max(abs(pivot), least); };
  const V i0 = inverse(k0[0]);
  const V l1 = k0[1] * i0;
  const V l2 = k0[2] * i0;
  const V d1 = k1[1] - l1 * k0[1];
  const V i1 = inverse(d1);
  const V coupling = k1[2] - l1 * k0[2];
  const V l3 = coupling * i1;
  const V d2 = k2[2] - l2 * k0[2] - l3 * coupling;
  stable = min(k0[0], min(d1, d2)) > -1e-9 * stiffness_;
  const V y1 = wanted[1] - l1 * wanted[0];
  const V x2 = (wanted[2] - l2 * wanted[0] - l3 * y1) * inverse(d2);
  const V x1 = y1 * i1 - l3 * x2;
  return free.expand({wanted[0] * i0 - l1 * x1 - l2 * x2, x1, x2});
}

Balance Balancer::solve(const V3& load, const Freedom& free, const V3& start, Effort effort, Mask active) {
  const bool softens = integrator_.model().traits.softens;
  const V force = loading(load);
  V3 plane = start;
  V3 base = start;
  V3 step{0.0, 0.0, 0.0};
  // The search along `step`: the share tried, its bracket, and the energy's slope at the base.
  V share = 1.0;
  V lo = 0.0;
  V hi = 1.0;
  V descent = 0.0;
  Mask settled(true);
  for (int iteration = 0;; ++iteration) {
    const Response response = integrator_.respond<Need::all>(plane);
    const V3 missing = advance(load, -1.0, response.force);
    const V3 wanted = free.project(missing);
    const V error = largest(wanted);
    const V size = size_of(plane);
    const V fine = tolerance(force, size);
    active = active & (error > max(fine, effort.enough)) & (size < 1e10);
    const bool last = none(active) || iteration == effort.iterations;
    Mask stable(true);
    const V3 newton = last && !softens ? step : respond_to(wanted, response, free, stable);
    if (last) return {plane, response, stable & (error <= max(100.0 * fine, effort.enough))};

    const V slope = -dot(missing, step);
    const V overshoot = iteration < 8 ? 0.5 * descent : 0.01 * descent;
    settled = (iteration == 0 ? Mask(true) : slope <= overshoot) & ((share == 1.0) | (slope >= -0.9 * descent));
    settled = settled | (hi - lo < 1e-12);
    const Mask searching = active & ~settled;
    V next = 1.0;
    if (any(searching)) {
      lo = select(slope < 0.0, share, lo);
      hi = select(slope < 0.0, hi, share);
      const V guess = share - slope / dot(step, response.along(step));
      const V width = hi - lo;
      const Mask sound = (guess > lo + 1e-3 * width) & (guess < hi - 0.05 * width);
      next = select(searching, select(sound, guess, lo + 0.4 * width), 1.0);
    }
    const V3 fresh = scaled(min(1.0, effort.boldness * max(size, 1e-3) / size_of(newton)), newton);
    step = select(settled, fresh, step);
    base = select(settled, plane, base);
    descent = select(settled, dot(missing, fresh), descent);
    lo = keep(~settled, lo);
    hi = select(settled, 1.0, hi);
    share = next;
    plane = select(active, advance(base, share, step), plane);
  }
}

V Balancer::usage(const V3& plane, V& limit) {
  const Polar polar = polar_of(plane);
  integrator_.orient(polar.direction, Extents::levels);
  return usage_of(integrator_, plane[0], polar.k, limit);
}

V3 Balancer::slide_inside(const Balance& balance, double margin) {
  const Freedom free = unconstrained();
  V3 plane = balance.plane;
  for (int round = 0; round < 30; ++round) {
    V limit;
    const V now = usage(plane, limit);
    if (none(now > 1.0)) break;
    const V nudge = 1e-7 * size_of(plane);
    V3 slope;
    for (std::size_t i = 0; i < 3; ++i) {
      V3 along{0.0, 0.0, 0.0};
      along[i] = nudge;
      slope[i] = (usage(advance(plane, 1.0, free.expand(along)), limit) - now) / nudge;
    }
    Mask stable;
    const V3 way = respond_to(slope, balance.response, free, stable);
    const V3 unit_way = scaled(nudge / size_of(way), way);
    const V gain = usage(advance(plane, 1.0, unit_way), limit) - now;
    plane = select((now > 1.0) & (gain > 0.0), advance(plane, (1 - margin - now) / gain, unit_way), plane);
  }
  return plane;
}

namespace {

constexpr double within_limits = 1 + 1e-11;

/// Finds a state or a reason for every load.
class Settler {
 public:
  explicit Settler(const Model& model) : model_(&model), balancer_(model) {}

  [[nodiscard]] const Balancer& balancer() const { return balancer_; }

  Answer solve(const Cases& cases, const V3& from) {
    const Model& model = *model_;
    const bool softens = model.traits.softens;
    const bool limited = model.traits.limited && model.compression[0] > 0;
    const Freedom free = balancer_.unconstrained();
    const V3 zero{0.0, 0.0, 0.0};
    const Mask valid = is_finite(cases.load());
    const V3 load = select(valid, cases.load(), zero);
    Answer answer;
    // Takes what is within the limits, and returns the lanes that are still open.
    const auto accept = [&](const Balance& balance, Mask tried) {
      V limit;
      const Mask within = balancer_.usage(balance.plane, limit) <= within_limits;
      answer.take(tried & balance.found & within, {balance.response.force, balance.plane, code(Status::ok)});
      return tried & ~answer.ok();
    };
    const Balance first = balancer_.solve(load, free, from, {30, softens ? 0.5 : 2}, valid);
    Mask open = accept(first, valid);

    // Where the plane is not unique, another may be within the limits. The load is then on the surface.
    V3 start = first.plane;
    if (limited && any(open)) {
      if (!checking_) checking_.emplace(model);
      const Verdict verdict = checking_->radial(load, softens ? Pick::nearest : Pick::bounding, open);
      Mask ultimate = open & (abs(verdict.utilisation - 1.0) <= on_surface);
      if (softens && any(ultimate)) {
        ultimate = ultimate & balancer_.solve(verdict.state.force, free, verdict.state.plane, {0, 0}, ultimate).found;
      }
      answer.take(ultimate, verdict.state);
      open = open & ~ultimate;
      answer.mark(open & (verdict.utilisation > 1.0), Status::out_of_range);
      // A softening section may carry more before it crushes than when it does. And a ridge can stand just proud of
      // the last crossing that was found.
      open = open & ~(verdict.utilisation > (softens ? 1.5 : 1.001));
      start = select(verdict.state.ok(), scaled(0.9 * verdict.utilisation, verdict.state.plane), start);
    }
    const double enough = limited ? accepted_error * force_scale(model) : 0;
    if (softens && any(open)) {
      const Balance cautious = balancer_.solve(load, free, zero, {600, 0.1, enough}, open);
      open = accept(cautious, open);
      if (!limited)
        answer.mark(open & (cautious.found | (balancer_.size_of(cautious.plane) > 1e3)), Status::out_of_range);
      open = open & (answer.status == code(Status::not_converged));
    }
    if (any(open)) {
      const Balance last = balancer_.solve(load, free, start, {6000, 2, enough}, open);
      open = accept(last, open);
      Balance other = last;
      for (const double margin : {1e-6, 1e-6, 1e-8, 1e-8, 1e-10, 1e-12}) {
        const Mask beyond = open & other.found;
        if (none(beyond)) break;
        other = balancer_.solve(load, free, balancer_.slide_inside(other, margin), {30, 0.1, enough}, beyond);
        other.found = other.found & beyond;
        open = accept(other, beyond) | (open & ~beyond);
      }
      const Mask ran_away = Mask(!limited) & (balancer_.size_of(last.plane) > 1e3);
      answer.mark(open & (ran_away | (last.found & Mask(!softens))), Status::out_of_range);
    }
    answer.mark(~valid, Status::invalid_input);
    return answer;
  }

 private:
  const Model* model_;
  Balancer balancer_;
  std::optional<Checking> checking_;
};

struct Walker : Planar {
  using Planar::Planar;
  V3 plane;
};

}  // namespace

// Without softening the answer is unique, and a few plain Newton steps find most. The rest go on with safeguards.
void run_equilibrium(const Model& model, const Chunk& chunk) {
  constexpr int steps = 5;
  const V3 zero{0.0, 0.0, 0.0};
  Settler settler(model);
  if (model.traits.softens) {
    for (Cases cases(model, chunk); cases.more(); cases.next()) cases.store(settler.solve(cases, zero));
    return;
  }
  const Balancer& balancer = settler.balancer();
  const Freedom free = balancer.unconstrained();
  const auto step = [&](Walker& one, const Cases& cases, const Response& response) RCSECTION_INLINE_LAMBDA {
    Mask stable;
    const V3 newton =
        balancer.respond_to(free.project(advance(cases.load(), -1.0, response.force)), response, free, stable);
    one.plane =
        advance(one.plane, min(1.0, 2.0 * max(balancer.size_of(one.plane), 1e-3) / balancer.size_of(newton)), newton);
  };
  const Response unstrained = Integrator(model).respond<Need::all>(zero);
  Stragglers<6> stragglers(model, chunk);
  for (Team<Walker> team(model, chunk); team.more(); team.next()) {
    team.each([&](Walker& one, const Cases& cases) {
      one.plane = zero;
      step(one, cases, unstrained);
    });
    for (int taken = 0;; ++taken) {
      team.each([](Walker& one, const Cases&) { one.set(one.plane); });
      team.orient(taken == steps ? Extents::levels : Extents::none);
      if (taken == steps) break;
      team.integrate<Need::all>();
      team.each([&](Walker& one, const Cases& cases) { step(one, cases, one.evaluation.response); });
    }
    team.integrate<Need::forces>();
    team.each([&](Walker& one, const Cases& cases) {
      const V3& force = one.evaluation.response.force;
      const V error = largest(free.project(advance(cases.load(), -1.0, force)));
      const V loading = balancer.loading(cases.load());
      V limit;
      const Mask admissible = usage_of(one.integrator(), one.plane[0], one.evaluation.k, limit) <= within_limits;
      const Mask sound = admissible & is_finite(one.plane) & is_finite(cases.load());
      cases.store(Answer{force, one.plane, code(Status::ok)});
      const V3 from = select(sound & (error < 0.01 * loading), one.plane, zero);
      stragglers.add(cases, ~(sound & (error <= balancer.tolerance(loading, balancer.size_of(one.plane)))),
                     {cases.argument(0), cases.argument(1), cases.argument(2), from[0], from[1], from[2]});
    });
  }
  stragglers.finish([&](const Cases& cases) {
    return settler.solve(cases, {cases.argument(3), cases.argument(4), cases.argument(5)});
  });
}

}  // namespace rcsection::detail::RCSECTION_TARGET
