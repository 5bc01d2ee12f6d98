// Ultimate states at fixed neutral-axis angles: at a depth, or under an N.
//
// Where the path meets each N once, the cases take a fixed number of Newton steps that compute only N and its slope.
// They then compute the forces, which also show whether the steps were enough. The few cases that need more go on to
// the general solver, `carry`.
#include "simd/interleaved.hpp"
#include "solvers/analyses/entries.hpp"
#include "solvers/ultimate/factored_seeker.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// From the fitted guess, this many steps settle 99 capacities in 100.
constexpr int fixed_steps = 3;

class DepthSeeker {
 public:
  explicit DepthSeeker(const Model& model) : path(model), evaluation(&path.integrator()) {}  // NOLINT(*-member-init)
  Integrator& integrator() { return path.integrator(); }

  RCSECTION_INLINE void start(const Level& level, Mask valid) {
    n = level.n;
    s = 1.0 - (path.model().compression[0] - n) / level.scale;
    eligible = valid & level.single & level.reachable & ~level.at_tension & ~level.at_compression;
    steps_.start(path.model().traits.shallowest);
  }

  RCSECTION_INLINE void propose() {
    at = path.plane(s);
    at.put_into(evaluation);
  }

  RCSECTION_INLINE void step(bool first) {
    const Probe now = path.nominal_n(at, evaluation.response);
    s = steps_.next(s, {now.value - n, now.slope}, first);
  }

  UltimatePath path;
  Evaluation evaluation;
  PathPlane at;
  V n;
  V s;  ///< The path's s. Until `guess_depth` sets it, it holds N's share of the axial range.
  Mask eligible;

 private:
  DepthSteps steps_;
};

Mask is_valid(const Cases& cases) { return is_finite(cases.argument(0)) & is_angle(cases.argument(1)); }

/// The capacities by the general solver. `guess` is a first s, or NaN where there is none.
Answer solve_surely(UltimatePath& path, const Cases& cases, V guess) {
  const Mask valid = is_valid(cases);
  Level level(path.model(), keep(valid, cases.argument(0)));
  level.guess = select(is_finite(guess), guess, level.guess);
  path.aim(from_degrees(keep(valid, cases.argument(1))));
  Answer answer = carry(path, level, valid);
  answer.mark(~valid, Status::invalid_input);
  return answer;
}

void run_factored(const Model& model, const Chunk& chunk) {
  Stragglers<2> stragglers(model, chunk);
  for (InterleavedBatch<FactoredSeeker> batch(model, chunk); batch.more(); batch.next()) {
    batch.each([](FactoredSeeker& one, const Cases& cases) {
      one.integrator().point(from_degrees(keep(is_valid(cases), cases.argument(1))));
    });
    batch.orient(Extents::levels);
    batch.each([&](FactoredSeeker& one, const Cases& cases) {
      one.path.follow();
      one.start(Level(model, keep(is_valid(cases), cases.argument(0))), is_valid(cases));
    });
    while (batch.integrate_busy<Need::axial>()) {
      batch.each([](FactoredSeeker& one, const Cases&) {
        if (one.is_busy()) one.step();
      });
    }
    batch.integrate<Need::forces>();
    batch.each([&](const FactoredSeeker& one, const Cases& cases) {
      Mask settled;
      cases.store(one.finish(settled));
      stragglers.add(cases, ~settled, {cases.argument(0), cases.argument(1)});
    });
  }
  UltimatePath path(model);
  stragglers.finish([&](const Cases& cases) { return solve_surely(path, cases, nan); });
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
  if (FactoredSeeker::suits(model)) return run_factored(model, chunk);
  const Traits& traits = model.traits;
  UltimatePath path(model);
  if (!traits.one_crest || traits.unbounded || model.factoring) {
    for (Cases cases(model, chunk); cases.more(); cases.next()) cases.store(solve_surely(path, cases, nan));
    return;
  }
  const double tolerance = aimed_error * force_scale(model);
  const double steel_share = -model.tension[0] / force_scale(model);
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
      one.s = guess_depth(one.path, one.s, steel_share);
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
