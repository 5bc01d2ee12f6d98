#include "solvers/verdicts/settler.hpp"

#include <algorithm>

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// A plane that is not unique is moved inside the limits by each of these margins in turn, as shares of the limit. The
// last is for loads on the surface.
constexpr std::array margins{1e-6, 1e-6, 1e-8, 1e-8, 1e-10, 1e-12};
// The minimiser starts from this share of an ultimate plane, clear of the flat faces that the plane may lie on.
constexpr double short_of_ultimate = 0.9;

}  // namespace

Answer Settler::judged(const Balance& balance, Mask tried) {
  Answer answer{balance.response.force, balance.plane};
  answer.mark(tried & balance.found & (tracer_.minimiser().usage(balance.plane).ratio <= within_limits), Status::ok);
  return answer;
}

Mask Settler::finds_state(const V3& load, const V3& start, double iterations, Mask active) {
  Minimiser& minimiser = tracer_.minimiser();
  const Freedom free = minimiser.unconstrained();
  const Balance balance = minimiser.solve(load, free, start, {iterations, minimiser.accepted_residual()}, active);
  return judged(balance, active).ok() & ~minimiser.is_unstable(free.project(balance.response));
}

Answer Settler::settle_convex(const V3& load, const V3& guess, Mask active) {
  Minimiser& minimiser = tracer_.minimiser();
  Answer answer = judged(minimiser.solve(load, minimiser.unconstrained(), guess, {usual_iterations}, active), active);
  const Mask open = active & ~answer.ok();
  for (std::size_t lane = 0; lane < lanes && any(open); ++lane) {
    if (open.get(lane)) answer.set(lane, settle_hard(in_lane(load, lane), in_lane(answer.plane, lane)));
  }
  return answer;
}

// The crossings of the load's line say whether, and from where, it is worth looking further.
Outcome Settler::settle_hard(const Vector& load, const Vector& tried) {
  const Vector origin = origin_of(*model_);
  if (!model_->has_surface() || !is_finite(origin) || load == origin) return look_for_state(load, std::array{tried});
  const LoadLine line(*model_, origin, load - origin);
  const Crossings found = cutter_.crossings(line);
  if (const Crossing* on = found.at(line.length); on != nullptr && on->reach > same_reach && on->state.ok())
    return on->state;
  const auto beyond = found.beyond(line.length);
  if (beyond.empty() && !found.doubtful) return Outcome::refused(Status::out_of_range);
  if (beyond.empty() || !beyond.front().state.ok()) return look_for_state(load, std::array{tried});
  const Vector& plane = beyond.front().state.plane;
  return look_for_state(load, std::array{short_of_ultimate * line.length / beyond.front().reach * plane, plane, tried});
}

Outcome Settler::look_for_state(const Vector& load, std::span<const Vector> starts) {
  Minimiser& minimiser = tracer_.minimiser();
  const Freedom free = minimiser.unconstrained();
  const V3 wanted = in_all_lanes(load);
  const double enough = minimiser.accepted_residual();
  bool refuted = false;
  for (const Vector& start : starts) {
    Balance balance = minimiser.solve(wanted, free, in_all_lanes(start), {most_iterations, enough}, Mask(true));
    refuted = refuted || any(balance.found | (minimiser.size_of(balance.plane) > runaway_strain));
    for (std::size_t round = 0; any(balance.found); ++round) {
      if (const Answer answer = judged(balance, Mask(true)); any(answer.ok())) return Outcome::of(answer, 0);
      // A plane that is stiff in every direction is the only one with its forces.
      V3 force;
      if (round == 0 && any(minimiser.is_stable(balance.plane, force) & (minimiser.usage(balance.plane).ratio > 1.01)))
        return Outcome::refused(Status::out_of_range);
      if (round == margins.size()) break;
      balance = minimiser.solve(wanted, free, minimiser.slide_inside(balance, margins[round]),
                                {usual_iterations, enough}, Mask(true));
    }
  }
  return Outcome::refused(refuted ? Status::out_of_range : Status::not_converged);
}

std::vector<Outcome> Settler::settle(std::span<const Vector> loads, Imperfection imperfection) {
  if (model_->traits.softens) return settle_softening(loads, imperfection);
  std::vector<Outcome> outcomes;
  in_vectors(loads, [&](std::span<const Vector> some) {
    const Answer answer = settle_convex(gather(some, std::identity()), {0.0, 0.0, 0.0}, first_lanes(some.size()));
    for (std::size_t lane = 0; lane < some.size(); ++lane) outcomes.push_back(Outcome::of(answer, lane));
  });
  return outcomes;
}

std::vector<Outcome> Settler::settle_softening(std::span<const Vector> loads, Imperfection imperfection) {
  Minimiser& minimiser = tracer_.minimiser();
  const Vector origin = origin_of(*model_);
  const Balance unloaded =
      minimiser.solve(in_all_lanes(origin), minimiser.unconstrained(), {0.0, 0.0, 0.0}, {most_iterations}, Mask(true));
  Outcome start = Outcome::of(judged(unloaded, Mask(true)), 0);
  if (!start.ok() && !model_->has_surface()) start.status = Status::out_of_range;
  std::vector<Trace> traces;
  for (const Vector& load : loads) traces.push_back(Trace::towards(minimiser, start, origin, load));
  std::vector<Outcome> outcomes = tracer_.reach_goals(traces);
  if (imperfection == Imperfection::none) return outcomes;
  for (std::size_t i = 0; i < traces.size(); ++i) {
    if (!outcomes[i].ok()) continue;
    std::vector<Trace> twins = traces[i].imperfect(minimiser);
    if (twins.empty()) continue;
    for (const Outcome& swayed : tracer_.reach_goals(twins)) {
      if (!swayed.ok()) outcomes[i] = swayed;
    }
  }
  return outcomes;
}

std::vector<Outcome> Settler::settle_straight(std::span<const Vector> loads) {
  const Vector prestress = in_lane(tracer_.minimiser().forces({0.0, 0.0, 0.0}), 0);
  std::vector<Trace> traces;
  for (const Vector& load : loads) {
    const Vector axial(load[0] < prestress[0] ? -1 : 1, 0, 0);
    traces.push_back({.loading = {prestress, axial, axial},
                      .start = {.status = Status::ok},
                      .goal = std::abs(load[0] - prestress[0])});
  }
  return tracer_.reach_goals(traces);
}

Outcome Settler::enter(const Vector& base, const Vector& moment) {
  const Crossings found = cutter_.crossings({*model_, base, moment});
  const auto ahead = found.beyond(-2 * same_reach);
  if (!model_->traits.softens && !ahead.empty()) return ahead.front().state;
  // An ultimate plane may be unstable. So try the point of the line that is nearest to the forces of the state without
  // curvature, and then the point half-way between the last two crossings.
  std::vector<Vector> trials;
  const Outcome straight = settle_straight(std::span(&base, 1)).front();
  if (straight.ok() && model_->traits.softens) {
    const Whitening& whiten = tracer_.minimiser().whitening();
    const double share = dot(whiten(straight.force - base), whiten(moment)) / dot(whiten(moment), whiten(moment));
    if (share > 0) trials.push_back(base + share * moment);
  }
  if (ahead.size() > 1) trials.push_back(0.5 * (ahead.back().state.force + ahead[ahead.size() - 2].state.force));
  for (const Outcome& outcome : settle(trials)) {
    if (outcome.ok()) return outcome;
  }
  return Outcome::refused(straight.ok() || found.meets_level ? Status::no_solution : Status::out_of_range);
}

}  // namespace rcsection::detail::RCSECTION_TARGET
