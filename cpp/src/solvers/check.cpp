#include "solvers/check.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

/// A line with no crossing fails for certain, unless the search was inconclusive.
V without_crossing(const Answer& state) { return select(state.status == code(Status::not_converged), nan, unlimited); }

}  // namespace

Checking::Checking(const Model& model) : model_(&model), solver_(model) {
  if (model.traits.prestressed) stands_unloaded_ = any(at_constant_n(0.0, 0.0, 0.0, Mask(true)).utilisation == 0.0);
}

Verdict Checking::radial(const V3& load, Mask active) {
  const Model& model = *model_;
  // A zero load takes the direction of pure compression. Any other is brought to a size that can be squared.
  const V size = max(abs(load[0]), max(abs(load[1]), abs(load[2])) / model.reach);
  const Mask loaded = size > 0.0;
  const V3 centric{1.0, -model.offset.y, -model.offset.x};
  const Ray ray = Ray::through(model, solver_.whitening(),
                               select(loaded, {load[0] / size, load[1] / size, load[2] / size}, centric));

  const bool plain = !(model.tension[0] < 0);
  const Mask possible = active & Mask(stands_unloaded_) & (plain ? ray.cone.c > 0.0 : Mask(true));
  const Mask at_tip = possible & (ray.cone.s <= 1e-12);
  Hit hit = solver_.solve(ray, Pick::nearest, possible & ~at_tip);
  solver_.take_nearer(ray, hit, possible & ~at_tip);
  if (any(at_tip)) {
    const Answer tip = solver_.tip(ray.cone.c < 0.0);
    hit.state.take(at_tip, tip);
    hit.reach = select(at_tip, abs(tip.force[0]), hit.reach);
  }
  // Only without steel can a line from zero miss the surface.
  if (!plain) hit.state.mark(~hit.state.ok() & ~(hit.reach > 0.0), Status::not_converged);
  if (plain) hit.state.mark(~hit.state.ok(), Status::out_of_range);
  hit.state.mark(~possible, Status::out_of_range);
  // Towards unbounded tension there is a reach, but no ultimate state.
  const Mask unbounded = possible & Mask(model.traits.unbounded) & ~hit.state.ok() & (hit.reach > 0.0);
  hit.state.mark(unbounded, Status::no_solution);
  const V utilisation = select(hit.state.ok(), size * (ray.load / hit.reach), without_crossing(hit.state));
  return {hit.state, keep(~unbounded & (loaded | Mask(!stands_unloaded_)), utilisation)};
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
    return checking.radial(select(valid, cases.load(), {0.0, 0.0, 0.0}), valid);
  });
}

void run_check_constant_n(const Model& model, const Chunk& chunk) {
  run_check(model, chunk, [](Checking& checking, const Cases& cases, Mask valid) {
    const auto argument = [&](std::size_t index) { return keep(valid, cases.argument(index)); };
    return checking.at_constant_n(argument(0), argument(1), argument(2), valid);
  });
}

}  // namespace rcsection::detail::RCSECTION_TARGET
