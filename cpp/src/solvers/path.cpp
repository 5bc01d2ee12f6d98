#include "solvers/path.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

void Path::aim(const Direction& direction, Extents extents) {
  integrator_.orient(direction, extents);
  follow(extents);
}

void Path::follow(Extents extents) {
  const Extent& concrete = integrator_.extent(0);
  height_ = concrete.top.u - concrete.bottom.u;
  per_height_ = 1.0 / height_;
  top_ = concrete.top.u * per_height_;
  Ratio* ratio = ratios_.data();
  for (const Bound& bound : model().bounds) {
    const Extent& extent = integrator_.extent(bound.outline);
    const V level = (extent.u_at(bound.level) - concrete.top.u) * per_height_;
    V turn = 0.0;
    if (extents == Extents::points) {
      turn = (extent.v_at(bound.level) - concrete.top.v - level * (concrete.top.v - concrete.bottom.v)) * per_height_;
    }
    *ratio++ = {bound.inverse, bound.inverse * level, bound.inverse * turn, code(bound.limit)};
  }
  if (model().factoring) aim_factoring(extents);
}

V Path::stride(V s) const {
  const V depth = max(1.6 * s, 0.9 * s + 0.1);  // 1.6 times the depth, over 1 - s.
  const V far = select(s < 0.0, min(s + 0.5, 0.02), select(s > 0.96, 1.0, depth / (depth + 1.0 - s)));
  if (!model().factoring) return far;
  // Only while phi falls can N fall with it.
  const V careful = max(ductile_, s + 0.25 * (brittle_ - ductile_));
  return select(s < brittle_, min(far, select(s < ductile_, ductile_, careful)), far);
}

/// `turning` is the change of e0 and k with the angle.
RCSECTION_INLINE Sample Path::nominal_sample(const Spot& at, std::array<V, 2>& turning) const {
  const Direction& d = integrator_.direction();
  const Extent& concrete = integrator_.extent(0);
  const Response response = integrator_.integrate<Need::all>(at.e0, at.k, at.per_k);
  // As the angle turns, a point's u changes by its v.
  const V taller = concrete.top.v - concrete.bottom.v;
  const V de0 = at.k * (top_ * taller - concrete.top.v) - at.e0 * at.turn;
  const V dk = -at.k * (taller * per_height_ + at.turn);
  turning = {de0, dk};
  return {answer(at, response.force), response.along({at.de0, at.dk * d.c, at.dk * d.s}),
          response.along({de0, dk * d.c - at.k * d.s, dk * d.s + at.k * d.c}), response.displaced};
}

void Path::aim_factoring(Extents extents) {
  const Factoring& factoring = *model().factoring;  // NOLINT(bugprone-unchecked-optional-access)
  if (factoring.bars == 0) return;
  const Extent& concrete = integrator_.extent(0);
  bar_ = integrator_.extent(factoring.bars).bottom;
  const V effective = max(concrete.top.u - bar_.u, 0.0);
  const double share = factoring.crushing / (factoring.crushing + factoring.yield);
  const V shallow = effective * (factoring.crushing / (factoring.crushing + factoring.yield + transition));
  const V whole = share * effective + height_;
  ductile_ = shallow / (shallow + height_);
  brittle_ = share * effective / whole;
  if (!factoring.rule.by_axial_load) return;
  const Spot at = spot(brittle_, 1.0 - brittle_);
  if (extents != Extents::points) {
    balanced_.value = integrator_.integrate<Need::axial>(at.e0, at.k, at.per_k).force[0];
    return;
  }
  std::array<V, 2> turning;
  const Sample sample = nominal_sample(at, turning);
  const V sinking = share * ((concrete.top.v - bar_.v) * height_ - effective * (concrete.top.v - concrete.bottom.v));
  balanced_ = {sample.state.force[0], sample.turned[0] + sample.deeper[0] * sinking / (whole * whole)};
}

Path::Phi Path::phi(const Spot& at, V n) const {
  const Factoring& factoring = *model().factoring;  // NOLINT(bugprone-unchecked-optional-access)
  const double least = factoring.rule.compression;
  const double range = factoring.bars == 0 ? 0 : factoring.rule.tension - least;
  const V ductility = (-(at.e0 + at.k * bar_.u) - factoring.yield) * (1 / transition);
  const V share = clamp(ductility, 0.0, 1.0);
  const V by_strain = keep(share == ductility, -range / transition);
  if (!factoring.rule.by_axial_load) return {least + range * share, by_strain, 0.0, 0.0};
  const V span = balanced_.value - factoring.low_load;
  const V line = (balanced_.value - n) / span;
  const Mask lower = (span > 0.0) & (line < share);
  const V by_n = keep(lower & (line > 0.0), -range / span);
  return {least + range * select(lower, max(line, 0.0), share), keep(~lower, by_strain), by_n,
          keep(lower, by_n * (line - 1.0))};
}

Axial Path::axial(V s, const V* frozen) const {
  const Spot at = spot(s, 1.0 - abs(s));
  const Response response = integrator_.integrate<Need::axial>(at.e0, at.k, at.per_k);
  Probe n = nominal_n(at, response);
  if (frozen != nullptr) n.value += response.displaced - *frozen;
  if (!model().factoring) return {n, response.displaced};
  const Phi f = phi(at, n.value);
  const V change = f.by_strain * (at.de0 + at.dk * bar_.u) + f.by_n * n.slope;
  return {{f.value * n.value, f.value * n.slope + change * n.value}, response.displaced};
}

Answer Path::state(V s, V m) const {
  const Spot at = spot(s, m);
  const V3 force = integrator_.integrate<Need::forces>(at.e0, at.k, at.per_k).force;
  return answer(at, model().factoring ? scaled(phi(at, force[0]).value, force) : force);
}

Sample Path::sample(V s) const {
  const Spot at = spot(s, 1.0 - abs(s));
  std::array<V, 2> turning;
  Sample out = nominal_sample(at, turning);
  if (!model().factoring) return out;
  V3& force = out.state.force;
  const Phi f = phi(at, force[0]);
  const V deeper = f.by_strain * (at.de0 + at.dk * bar_.u) + f.by_n * out.deeper[0];
  const V turned = f.by_strain * (turning[0] + turning[1] * bar_.u + at.k * bar_.v) + f.by_n * out.turned[0] +
                   f.by_balanced * balanced_.slope;
  out.deeper = advance(scaled(f.value, out.deeper), deeper, force);
  out.turned = advance(scaled(f.value, out.turned), turned, force);
  force = scaled(f.value, force);
  return out;
}

void find_tips(Model& model) {
  Path path(model);
  path.aim({1.0, 0.0}, Extents::levels);
  Spread ends(V(1.0));
  ends.at[0] = -1;
  const V3 force = path.state(ends.load()).force;
  for (std::size_t i = 0; i < 3; ++i) {
    model.tension[i] = Spread(force[i]).at[0];
    model.compression[i] = Spread(force[i]).at[1];
  }
}

void run_ultimate(const Model& model, const Chunk& chunk) {
  Path path(model);
  for (Cases cases(model, chunk); cases.more(); cases.next()) {
    const V depth = cases.argument(0);
    const V angle = cases.argument(1);
    const Mask valid = (abs(depth) >= 0.0) & is_angle(angle);
    path.aim(from_degrees(keep(valid, angle)), Extents::levels);
    const Mask finite = is_finite(depth);
    const V whole = path.height() + abs(depth);
    Answer answer = path.state(select(finite, depth / whole, sign_of(depth)), keep(finite, path.height() / whole));
    answer.mark(~valid, Status::invalid_input);
    cases.store(answer);
  }
}

}  // namespace rcsection::detail::RCSECTION_TARGET
