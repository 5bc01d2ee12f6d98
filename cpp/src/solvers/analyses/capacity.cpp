// Ultimate states at fixed neutral-axis angles: at a depth, or under an N.
//
// Where N is met once, the cases take a few fixed steps on N and its slope alone, and then compute the forces, which
// also show whether the steps were enough. The few cases for which they were not go on in the bracketed solver.
#include "solvers/analyses/entries.hpp"
#include "solvers/interleaved.hpp"
#include "solvers/ultimate/depth.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// From the fitted guess, this many steps settle 99 capacities in 100.
constexpr int fixed_steps = 3;
// The fit holds up to this share of steel in the axial range.
constexpr double most_steel_share = 0.45;
// A correction for the bend that is larger than this share of the step is not to be trusted.
constexpr double most_correction = 0.5;

class DepthSeeker {
 public:
  explicit DepthSeeker(const Model& model) : path(model), evaluation(&path.integrator()) {}  // NOLINT(*-member-init)
  Integrator& integrator() { return path.integrator(); }

  RCSECTION_INLINE void start(const Level& level, Mask valid) {
    n = level.n;
    s = 1.0 - (path.model().compression[0] - n) / level.scale;
    eligible = valid & level.single & level.reachable & ~level.at_tension & ~level.at_compression;
    lo_ = path.model().traits.shallowest;
    hi_ = 1.0;
  }

  /// From N's share of the axial range, which `s` holds, to a first s. It is a least-squares fit over rectangular and
  /// round columns with little to much steel, within 0.015 for most. A poor guess costs time alone.
  RCSECTION_INLINE void guess(double steel_share) {
    const Moments& gross = path.model().gross;
    const Direction& d = integrator().direction();
    const V inertia = d.c * (d.c * gross.yy + d.s * (2 * gross.xy)) + d.s * d.s * gross.xx;
    // Zero for a rectangle that is bent about an axis, and more the more pointed the shape is.
    const V pointed = clamp(1.0 - sqrt(inertia * (12 / gross.area)) / path.height(), -0.05, 0.3);
    const V x = clamp(s, 0.0, 1.0);
    s = 0.023 + x * (1.035 + x * (0.496 * x - 0.935)) + pointed * (0.387 - 0.645 * x) +
        steel_share * (0.204 * x - 0.188);
    s = max(s, 0.5 * x + 1e-3);
  }

  RCSECTION_INLINE void propose() {
    at = path.plane(s);
    evaluation.e0 = at.e0;
    evaluation.k = at.k;
    evaluation.per_k = at.per_k;
  }

  /// Newton's step, after the first corrected for the bend of the cubic through this point and the last.
  RCSECTION_INLINE void step(bool first) {
    const Probe now = path.nominal_n(at, evaluation.response);
    const V excess = now.value - n;
    const V per_slope = 1.0 / now.slope;
    V move = -excess * per_slope;
    if (!first) {
      const V per_span = 1.0 / (s - last_s_);
      const V bend = (2.0 * now.slope + last_.slope - 3.0 * (now.value - last_.value) * per_span) * per_span;
      const V correction = bend * move * per_slope;
      move -= move * keep(abs(correction) < most_correction, correction);
    }
    lo_ = select(excess < 0.0, s, lo_);
    hi_ = select(excess > 0.0, s, hi_);
    last_ = now;
    last_s_ = s;
    const V next = s + move;
    s = select((next >= lo_) & (next <= hi_), next, 0.5 * (lo_ + hi_));
  }

  UltimatePath path;
  Evaluation evaluation;
  PathPlane at;
  V n;
  V s;
  Mask eligible;

 private:
  V lo_;
  V hi_;
  V last_s_;
  Probe last_;
};

Mask is_valid(const Cases& cases) { return is_finite(cases.argument(0)) & is_angle(cases.argument(1)); }

/// `guess` is NaN where there is none.
Answer solve_surely(UltimatePath& path, const Cases& cases, V guess) {
  const Mask valid = is_valid(cases);
  Level level(path.model(), keep(valid, cases.argument(0)));
  level.guess = select(is_finite(guess), guess, level.guess);
  path.aim(from_degrees(keep(valid, cases.argument(1))));
  Answer answer = carry(path, level, valid);
  answer.mark(~valid, Status::invalid_input);
  return answer;
}

}  // namespace

void find_tips(Model& model) {
  UltimatePath path(model);
  path.aim({1.0, 0.0});
  Spread ends(V(1.0));
  ends.at[0] = -1;
  const V3 force = path.state(ends.load()).force;
  model.tension = in_lane(force, 0).at;
  model.compression = in_lane(force, 1).at;
}

void run_ultimate(const Model& model, const Chunk& chunk) {
  UltimatePath path(model);
  for (Cases cases(model, chunk); cases.more(); cases.next()) {
    const V depth = cases.argument(0);
    const V angle = cases.argument(1);
    const Mask valid = (abs(depth) >= 0.0) & is_angle(angle);
    path.aim(from_degrees(keep(valid, angle)));
    const Mask finite = is_finite(depth);
    const V whole = path.height() + abs(depth);
    Answer answer = path.state(select(finite, depth / whole, sign_of(depth)), keep(finite, path.height() / whole));
    answer.mark(~valid, Status::invalid_input);
    cases.store(answer);
  }
}

void run_capacity(const Model& model, const Chunk& chunk) {
  const Traits& traits = model.traits;
  UltimatePath path(model);
  if (!traits.one_crest || traits.jumps || traits.unbounded || model.factoring) {
    for (Cases cases(model, chunk); cases.more(); cases.next()) cases.store(solve_surely(path, cases, nan));
    return;
  }
  const double tolerance = aimed_error * force_scale(model);
  const double steel_share = std::min(most_steel_share, -model.tension[0] / force_scale(model));
  Stragglers<3> stragglers(model, chunk);
  for (InterleavedBatch<DepthSeeker> batch(model, chunk); batch.more(); batch.next()) {
    batch.each([&](DepthSeeker& one, const Cases& cases) {
      const Mask valid = is_valid(cases);
      one.start(Level(model, keep(valid, cases.argument(0))), valid);
      one.integrator().point(from_degrees(keep(valid, cases.argument(1))));
    });
    batch.orient(Extents::levels);
    batch.each([&](DepthSeeker& one, const Cases&) {
      one.path.follow();
      one.guess(steel_share);
    });
    batch.each([](DepthSeeker& one, const Cases&) { one.propose(); });
    for (int step = 0; step < fixed_steps; ++step) {
      batch.integrate<Need::axial>();
      batch.each([&](DepthSeeker& one, const Cases&) { one.step(step == 0); });
      batch.each([](DepthSeeker& one, const Cases&) { one.propose(); });
    }
    batch.integrate<Need::forces>();
    batch.each([&](const DepthSeeker& one, const Cases& cases) {
      const V3& force = one.evaluation.response.force;
      cases.store(one.path.answer(one.at, force));
      const Mask settled = one.eligible & (abs(force[0] - one.n) <= tolerance);
      stragglers.add(cases, ~settled, {cases.argument(0), cases.argument(1), select(one.eligible, one.s, nan)});
    });
  }
  stragglers.finish([&](const Cases& cases) { return solve_surely(path, cases, cases.argument(2)); });
}

}  // namespace rcsection::detail::RCSECTION_TARGET
