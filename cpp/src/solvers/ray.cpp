#include "solvers/ray.hpp"

#include <cmath>

namespace rcsection::detail::RCSECTION_TARGET {

// The square root of a 2 x 2 matrix A is (A + r*I)/sqrt(trace + 2*r), with r*r its determinant.
Whitening::Whitening(const Moments& gross) {
  const double a = gross.yy / gross.area;
  const double b = gross.xy / gross.area;
  const double c = gross.xx / gross.area;
  const double root = std::sqrt(a * c - b * b);
  const double factor = 1 / (root * std::sqrt(a + c + 2 * root));
  yy = (c + root) * factor;
  xy = -b * factor;
  xx = (a + root) * factor;
}

V Whitening::aim(Path& path, const Direction& angle, Extents extents) const {
  const Direction curvature = (*this)(angle.c, angle.s);
  const V inverse = 1.0 / length_of(curvature);
  path.aim({curvature.c * inverse, curvature.s * inverse}, extents);
  return (yy * xx - xy * xy) * inverse * inverse;
}

Ray Ray::level_with(const Model& model, const Whitening& whiten, V n, const Direction& moment) {
  const Level level(model, n);
  return {false, level, {-model.offset.y, -model.offset.x}, unit(whiten(moment.c, moment.s)), {0.0, 1.0}, level.guess};
}

Ray Ray::through(const Model& model, const Whitening& whiten, const V3& load) {
  const Mask pulls = load[0] < 0.0;
  const auto eccentricity = [&](std::size_t i) {
    const double pulled = model.tension[0] < 0 ? model.tension[i] / model.tension[0] : 0;
    return select(pulls, pulled, model.compression[i] / model.compression[0]);
  };
  const Direction axis{eccentricity(1), eccentricity(2)};
  const Direction moment = whiten(load[1] - load[0] * axis.c, load[2] - load[0] * axis.s);
  const Direction cone = unit({load[0], length_of(moment)});
  // Start where the line meets a parabola through the tips, as wide as most sections' diagrams are.
  const double below = 1 - model.compression[0] / force_scale(model);
  const V a = 1.6 * cone.c;
  const V b = cone.s - a;
  const V root = sqrt(b * b + 4 * below * a * cone.s);
  const V share = select(b > 0.0, 2 * below * cone.s / (b + root), (root - b) / (a + a));
  return {
      true, Level(model, 0.0), axis, unit(moment), cone, guess_depth(share), length_of({load[0], length_of(moment)})};
}

Ray Ray::only(const Model& model, std::size_t lane) const {
  const auto one = [lane](V x) { return V(in_lane(x, lane)); };
  const auto both = [&](const Direction& d) { return Direction{one(d.c), one(d.s)}; };
  return {radial, Level(model, one(level.wanted)), both(axis), both(way), both(cone), one(guess), one(load)};
}

void Hit::take(Mask where, const Hit& other) {
  state.take(where, other.state);
  angle = {select(where, other.angle.c, angle.c), select(where, other.angle.s, angle.s)};
  for (V Hit::* member : {&Hit::s, &Hit::excess, &Hit::aside, &Hit::reach, &Hit::along, &Hit::turning, &Hit::sinking}) {
    this->*member = select(where, other.*member, this->*member);
  }
}

/// The two distances from the line, with their derivatives by s and by the whitened angle.
struct RaySolver::Residuals {
  Answer state;
  V3 excess;
  V3 aside;
  V reach;
  V along;

  [[nodiscard]] Hit hit(V s, const Direction& angle) const {
    const V ratio = -excess[2] / excess[1];
    const V sinking = keep(is_finite(ratio), ratio);
    return {state, s, angle, excess[0], aside[0], reach, along, aside[2] + aside[1] * sinking, sinking};
  }
};

RaySolver::Residuals RaySolver::residuals(const Ray& ray, V s, V rate) const {
  const Sample sample = path_.sample(s);
  const V3& force = sample.state.force;
  // Index 0 is the value, 1 and 2 the derivatives.
  const V3 n{force[0], sample.deeper[0], rate * sample.turned[0]};
  const V3 mx{force[1], sample.deeper[1], rate * sample.turned[1]};
  const V3 my{force[2], sample.deeper[2], rate * sample.turned[2]};
  V3 along;
  V3 aside;
  for (std::size_t i = 0; i < 3; ++i) {
    const Direction moment = whiten_(mx[i] - n[i] * ray.axis.c, my[i] - n[i] * ray.axis.s);
    along[i] = ray.way.c * moment.c + ray.way.s * moment.s;
    aside[i] = ray.way.c * moment.s - ray.way.s * moment.c;
  }
  if (!ray.radial) {
    const V inverse = 1.0 / ray.level.scale;
    return {sample.state,
            {(n[0] - ray.level.n) * inverse, n[1] * inverse, n[2] * inverse},
            {aside[0] * inverse, aside[1] * inverse, aside[2] * inverse},
            along[0],
            along[0] * inverse};
  }
  const V square = along[0] * along[0] + aside[0] * aside[0];
  const V moment = sqrt(square);
  const V per_moment = keep(moment > 0.0, 1.0 / moment);
  const V size = sqrt(square + n[0] * n[0]);
  const V inverse = keep(size > 0.0, 1.0 / size);
  Residuals out{sample.state, {}, {}, select(along[0] < -1e-10 * size, -size, size), along[0] * inverse};
  // A section that carries nothing yet is on the tension side.
  out.excess[0] = select(size > 0.0, (n[0] * ray.cone.s - moment * ray.cone.c) * inverse, -1.0);
  out.aside[0] = aside[0] * inverse;
  for (std::size_t i = 1; i < 3; ++i) {
    const V half_square = along[0] * along[i] + aside[0] * aside[i];
    const V growth = (half_square + n[0] * n[i]) * inverse * inverse;
    out.excess[i] = (n[i] * ray.cone.s - half_square * per_moment * ray.cone.c) * inverse - out.excess[0] * growth;
    out.aside[i] = aside[i] * inverse - out.aside[0] * growth;
  }
  return out;
}

Hit RaySolver::newton(const Ray& ray, V s, Direction angle, Mask active) {
  const double shallowest = path_.model().traits.shallowest;
  V previous = 0.3;
  V widest = 0.25;
  V last_turn = 0.0;
  for (int iteration = 0;; ++iteration) {
    const Residuals at = residuals(ray, s, aim(angle));
    active = active & ~(max(abs(at.excess[0]), abs(at.aside[0])) <= aimed_error);
    if (none(active) || iteration == 13) return at.hit(s, angle);
    const V determinant = at.excess[1] * at.aside[2] - at.excess[2] * at.aside[1];
    const V deeper = (at.excess[2] * at.aside[0] - at.excess[0] * at.aside[2]) / determinant;
    const V turned = (at.excess[0] * at.aside[1] - at.excess[1] * at.aside[0]) / determinant;
    // Where all has yielded there is no slope to follow: go back.
    const Mask sloped = determinant > 1e-14;
    const V next = clamp(s + deeper, max(s - 0.15, 0.3 * s + 0.7 * shallowest), min(s + 0.15, 0.5 + 0.5 * s));
    const V before = s;
    s = select(active, select(sloped, next, 0.5 * (s + previous)), s);
    previous = select(sloped, before, previous);
    // Where the compressed zone jumps from one leg of a section to another, full steps would swing across for ever.
    widest = select(turned * last_turn < 0.0, max(0.5 * abs(last_turn), 0.002), widest);
    last_turn = clamp(0.5 * turned, -widest, widest);
    const Direction moved = turn(angle, last_turn);
    angle = {select(active & sloped, moved.c, angle.c), select(active & sloped, moved.s, angle.s)};
  }
}

Hit RaySolver::on_contour(const Ray& ray, Branch branch, const Direction& angle, V guess, Mask active) {
  const Model& model = path_.model();
  const V rate = aim(angle);
  V s;
  if (ray.radial) {
    const auto excess = [&](V at) {
      const V3 value = residuals(ray, at, rate).excess;
      return Probe{value[0], value[1]};
    };
    const double from = least_radial_depth(model);
    s = bracketed(excess, max(guess, from), from, 1.0, aimed_error, active).x;
  } else {
    s = solve_level(path_, ray.level, branch, guess, active);
  }
  const Mask met = is_finite(s);
  s = select(met, s, 0.5);
  Hit hit = residuals(ray, s, rate).hit(s, angle);
  hit.excess = select(met, hit.excess, nan);
  hit.aside = select(met, hit.aside, nan);
  return hit;
}

Hit RaySolver::between(const Ray& ray, Branch branch, const Direction& base, V span, V x, V sign, V guess,
                       Mask active) {
  const double shallowest = path_.model().traits.shallowest;
  Hit hit;
  hit.s = guess;
  V last = x;
  Mask moving = active;
  const auto aside = [&](V at) {
    const V rate = 2.0 / (1.0 + at * at);
    const V predicted = hit.s + clamp(hit.sinking * rate * (at - last), -0.05, 0.05);
    moving = moving | (at != last);
    const V start = select((predicted > shallowest) & (predicted < 1.0), predicted, hit.s);
    hit.take(moving, on_contour(ray, branch, turn(base, at), start, moving));
    moving = Mask(false);
    last = at;
    return Probe{sign * hit.aside, sign * hit.turning * rate};
  };
  bracketed(aside, x, -span, span, aimed_error, active);
  // The contour breaks where a root of the path appears or a bar enters a block. The sheets on its two sides
  // overlap there, so one of them meets the line nearby.
  const Traits& traits = path_.model().traits;
  Mask broken = active & ~hit.found() & is_finite(hit.aside);
  if (!traits.jumps && !traits.softens) return hit;
  for (const double nudge : {0.0, 2e-3, -2e-3, 1e-2, -1e-2}) {
    if (none(broken)) break;
    const Hit near = newton(ray, min(hit.s * (1 + nudge), 1.0), turn(hit.angle, nudge), broken);
    const Mask mended = broken & near.found() & (sign * near.turning > 0.0);
    hit.take(mended, near);
    broken = broken & ~mended;
  }
  return hit;
}

// A contour is far from convex near a tip, where single bars unload, and where a flange that softens, or
// whose phi falls, lies along the neutral axis. That matters only if the line starts well off the contour's middle, or
// grazes it.
Mask RaySolver::doubtful(const Ray& ray, const Hit& hit) const {
  const Model& model = path_.model();
  const Traits& traits = model.traits;
  const V below_top = (model.compression[0] - ray.level.n) / ray.level.scale;
  const V share = traits.unbounded ? V(0.0) : clamp(below_top, 0.0, 1.0);
  const auto middle = [&](std::size_t i) {
    return model.compression[i] + share * (model.tension[i] - model.compression[i]);
  };
  const V off = length_of(whiten_(middle(1) - ray.level.n * ray.axis.c, middle(2) - ray.level.n * ray.axis.s));
  const V ahead = ray.way.c * hit.angle.c + ray.way.s * hit.angle.s;
  const Mask near_tip = (below_top < 0.15) | (below_top > 0.85);
  const V allowed = select(near_tip, traits.softens ? 0.01 : 0.1, 0.4);
  const Mask centred = off <= allowed * hit.reach + accepted_error * ray.level.scale;
  return ~centred | (Mask(traits.undershoots) & (ray.level.below | ray.level.at_tension)) |
         Mask((traits.softens || model.factoring) && !traits.compact) | ((ahead < 0.3) & (off > 0.01 * hit.reach));
}

Answer RaySolver::capacity(const Ray& ray, Mask active) {
  Hit hit = solve(ray, Pick::outermost, active);
  hit.state.mark(hit.state.ok() & (hit.reach < -accepted_error * ray.level.scale), Status::no_solution);
  return hit.state;
}

Answer RaySolver::tip(Mask tension) {
  path_.aim({1.0, 0.0}, Extents::levels);
  return path_.state(select(tension, -1.0, 1.0));
}

Hit RaySolver::search(const Ray& ray, Mask active) {
  const Level& level = ray.level;
  const Mask at_tip = ray.radial ? Mask(false) : level.at_tension | level.at_compression;
  Hit hit = newton(ray, ray.guess, ray.way, active & ~at_tip);
  const V ahead = ray.way.c * hit.angle.c + ray.way.s * hit.angle.s;
  const Mask forwards = ray.radial ? hit.reach > 0.0 : ~at_tip;
  const Mask close = hit.found() & forwards & (hit.turning > 0.0) & (ahead > 0.0);
  const Mask single = ray.radial ? Mask(true) : level.single & Mask(!path_.model().traits.jumps);
  const Mask open = active & ~(close & single & (max(abs(hit.excess), abs(hit.aside)) <= aimed_error));
  if (any(open)) {
    const V x = keep(close, (ray.way.c * hit.angle.s - ray.way.s * hit.angle.c) / (1.0 + ahead));
    hit.take(open, between(ray, Branch::shallowest, ray.way, 1.0, x, 1.0, select(close, hit.s, ray.guess), open));
  }
  return hit;
}

Hit RaySolver::solve(const Ray& ray, Pick pick, Mask active) {
  const Mask reachable = active & ray.level.reachable;
  Hit hit = search(ray, reachable);
  const Mask settled = reachable & hit.found();
  const Mask open = reachable & (~settled | doubtful(ray, hit));
  if (any(open)) {
    // The scan may miss a crossing that Newton's method fell upon.
    const Hit scanned = scan(ray, pick, open);
    const Mask better = pick == Pick::outermost ? hit.reach > scanned.reach : hit.reach < scanned.reach;
    const Mask stands = pick == Pick::bounding ? Mask(false) : settled & (better | ~scanned.state.ok());
    hit.take(open & ~stands, scanned);
  }
  hit.state.mark(~reachable, Status::out_of_range);
  return hit;
}

void RaySolver::take_nearer(const Ray& ray, Hit& hit, Mask active) {
  const Model& model = path_.model();
  if (model.factoring) {
    // Where phi*N falls with depth, the level is met again deeper down, with less moment.
    const Mask open = active & hit.state.ok() & (ray.level.n > 0.0) & (hit.s < 0.5);
    const Hit inner = none(open) ? Hit() : between(ray, Branch::deepest, ray.way, 1.0, 0.0, 1.0, hit.s, open);
    // The sheets of a block's surface are not such a fold.
    hit.take(open & inner.found() & (inner.s > hit.s + 0.01) & (inner.reach < hit.reach) & (inner.reach > 0.0), inner);
  }
  if (!model.traits.softens) return;
  // The fold is where the path falls back to uniform compression from above.
  active = active & hit.state.ok() & (hit.state.force[0] > model.compression[0]);
  if (none(active)) return;
  const Hit nearest = scan(ray, Pick::nearest, active);
  hit.take(active & nearest.state.ok() & (nearest.reach < hit.reach), nearest);
}

namespace {

void run_level_rays(const Model& model, const Chunk& chunk, bool backwards_too) {
  RaySolver solver(model);
  for (Cases cases(model, chunk); cases.more(); cases.next()) {
    const Mask valid = is_finite(cases.argument(0)) & is_angle(cases.argument(1));
    const Ray ray = Ray::level_with(model, solver.whitening(), keep(valid, cases.argument(0)),
                                    from_degrees(keep(valid, cases.argument(1))));
    Answer answer = backwards_too ? solver.solve(ray, Pick::outermost, valid).state : solver.capacity(ray, valid);
    answer.mark(~valid, Status::invalid_input);
    cases.store(answer);
  }
}

}  // namespace

void run_capacity_along(const Model& model, const Chunk& chunk) { run_level_rays(model, chunk, false); }
void run_cut(const Model& model, const Chunk& chunk) { run_level_rays(model, chunk, true); }

}  // namespace rcsection::detail::RCSECTION_TARGET
