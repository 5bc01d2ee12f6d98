#include "solvers/check.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

/// A line with no crossing fails for certain, unless the search was inconclusive.
V without_crossing(const Answer& state) { return select(state.status == code(Status::not_converged), nan, unlimited); }

bool is_irregular(const Model& model) {
  const auto eccentric = [&](const Forces& tip) {
    return std::abs(tip[1]) + std::abs(tip[2]) > 1e-6 * std::abs(tip[0]) * model.reach;
  };
  return eccentric(model.tension) || eccentric(model.compression) || model.traits.softens || model.traits.prestressed ||
         model.traits.undershoots;
}

}  // namespace

Checking::Checking(const Model& model) : model_(&model), solver_(model), irregular_(is_irregular(model)) {
  if (model.traits.prestressed) stands_unloaded_ = any(at_constant_n(0.0, 0.0, 0.0, Mask(true)).utilisation == 0.0);
}

Verdict Checking::radial(const V3& load, Pick pick, Mask active) {
  const Model& model = *model_;
  // A zero load takes the direction of pure compression. Any other is brought to a size that can be squared.
  const V size = max(abs(load[0]), max(abs(load[1]), abs(load[2])) / model.reach);
  const Mask loaded = size > 0.0;
  const V3 centric{1.0, -model.offset.y, -model.offset.x};
  const V3 way = select(loaded, {load[0] / size, load[1] / size, load[2] / size}, centric);
  const Ray ray = Ray::through(model, solver_.whitening(), way);

  const bool plain = !(model.tension[0] < 0);
  const Mask possible = active & Mask(stands_unloaded_) & (plain ? ray.cone.c > 0.0 : Mask(true));
  const Mask at_tip = possible & (ray.cone.s <= 1e-12);
  const Hit hit = solver_.search(ray, possible & ~at_tip);
  Answer state = hit.state;
  V factor = keep(hit.found() & (hit.reach > 0.0), hit.reach / ray.load);
  if (any(at_tip)) {
    const Answer tip = solver_.tip(ray.cone.c < 0.0);
    state.take(at_tip, tip);
    factor = select(at_tip, abs(tip.force[0]) / ray.load, factor);
  }
  for_each_lane(possible & (Mask(irregular_) | (factor == 0.0)), [&](std::size_t lane, Mask here) {
    const double from = pick == Pick::bounding ? in_lane(size, lane) * (1 - on_surface) : 0;
    if (!atlas_) atlas_.emplace(model);
    const Atlas::Crossing picked =
        atlas_->first_from(in_lane(way, lane), from, {state.only(lane), in_lane(factor, lane)});
    state.take(here, picked.state);
    factor = select(here, picked.factor, factor);
  });
  const Mask capped = factor * way[0] > model.cap;
  if (any(capped)) {
    factor = select(capped, model.cap / way[0], factor);
    state.take(capped, {scaled(factor, way), state.plane, state.status, code(Limit::axial_cap)});
  }
  // Towards unbounded tension there is a crossing, but no ultimate state.
  const Mask unbounded = possible & (factor > 0.0) & ~state.ok();
  state.mark(unbounded, Status::no_solution);
  // Only without steel can a line from zero miss the surface.
  state.mark(factor == 0.0, plain ? Status::out_of_range : Status::not_converged);
  state.mark(~possible, Status::out_of_range);
  const V utilisation = select(state.ok(), size / factor, without_crossing(state));
  return {state, keep(~unbounded & (loaded | Mask(!stands_unloaded_)), utilisation)};
}

Verdict Checking::at_constant_n(V n, V mx, V my, Mask active) {
  const V size = max(abs(mx), abs(my));
  const Direction moment = unit({keep(size > 0.0, mx / size), keep(size > 0.0, my / size)});
  Ray ray = Ray::level_with(*model_, solver_.whitening(), n, moment);
  ray.load = (mx * moment.c + my * moment.s) * length_of(solver_.whitening()(moment.c, moment.s));
  Hit hit = solver_.solve(ray, Pick::bounding, active);
  solver_.take_nearer(ray, hit, active);
  // At a tip the contour is a point, give or take the solver's error.
  const V slack = accepted_error * ray.level.scale;
  const V utilisation = select(hit.reach > slack, ray.load / hit.reach, keep(ray.load > slack, unlimited));
  return {hit.state, select(hit.state.ok(), utilisation, without_crossing(hit.state))};
}

namespace {

template <class Judge>
void run_check(const Model& model, const Chunk& chunk, Judge judge) {
  Checking checking(model);
  for (Cases cases(model, chunk); cases.more(); cases.next()) {
    const Mask valid = is_finite(cases.load());
    Verdict verdict = judge(checking, cases, valid);
    verdict.state.mark(~valid, Status::invalid_input);
    cases.store(verdict.state, select(valid, verdict.utilisation, nan));
  }
}

}  // namespace

void run_check_radial(const Model& model, const Chunk& chunk) {
  run_check(model, chunk, [](Checking& checking, const Cases& cases, Mask valid) {
    return checking.radial(select(valid, cases.load(), {0.0, 0.0, 0.0}), Pick::nearest, valid);
  });
}

void run_check_constant_n(const Model& model, const Chunk& chunk) {
  run_check(model, chunk, [](Checking& checking, const Cases& cases, Mask valid) {
    const auto argument = [&](std::size_t index) { return keep(valid, cases.argument(index)); };
    return checking.at_constant_n(argument(0), argument(1), argument(2), valid);
  });
}

}  // namespace rcsection::detail::RCSECTION_TARGET
