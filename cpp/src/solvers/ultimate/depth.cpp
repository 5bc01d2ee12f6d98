#include "solvers/ultimate/depth.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// At the compression tip the solver aims at a slightly smaller N. A root whose s is above this is then taken to be
// uniform compression itself.
constexpr double nearly_uniform = 1 - 1e-4;
// Bounds the rounds of `solve_level`. Each round passes at least one row of bars, and nearly always all that remain.
constexpr int most_sawtooth_rounds = 16;

/// The first root beyond `from` of a function that is negative there. Lanes whose level is `single` take Newton's
/// method from `guess`, and the others march along the path.
template <class Function>
RCSECTION_INLINE Root shallowest_root(const UltimatePath& path, Function function, const Level& level, V from, V guess,
                                      V tolerance, Mask active) {
  const Mask marching = active & ~level.single;
  Mask missed(false);
  if (any(marching)) {
    const auto stride = [&](V s, const Probe& at) {
      return path.stride(s, abs(at.slope) / max(abs(level.n), tolerance), -at.value / level.scale);
    };
    const Root root = first_root(function, stride, from, 1.0, tolerance, marching);
    if (none(~marching)) return root;
    guess = select(marching, root.x, guess);
    missed = marching & ~is_finite(root.at.value);
  }
  Root root = bracketed(function, guess, from, 1.0, tolerance, active & level.single);
  root.at.value = select(missed, nan, root.at.value);
  return root;
}

// Where steel displaces a stress block, N is a sawtooth: a rising function less a displaced force that grows in steps.
// Each round freezes the displaced force at its latest value and solves the smooth problem that remains. That root is
// never deeper than the sawtooth's first root, so rounds that start from the tension side arrive at the first root.
// Without such steel, one round is enough.
Root solve_level(const UltimatePath& path, const Level& level, Mask active) {
  const Traits& traits = path.model().traits;
  const int rounds = traits.jumps ? most_sawtooth_rounds : 0;
  const V tolerance = aimed_error * level.scale;
  // If the wanted N is below that of pure tension, the path meets it while N falls, so the function's sign is reversed.
  const V sign = select(level.below, -1.0, 1.0);
  V from = traits.shallowest;
  V frozen = 0.0;
  V displaced = 0.0;
  Root root{level.guess, {0.0, 0.0}};
  for (int round = 0; round <= rounds && any(active); ++round) {
    const auto excess = [&](V s) {
      const Axial at = path.axial(s, round < rounds ? &frozen : nullptr);
      displaced = at.displaced;
      return Probe{sign * (at.n.value - level.n), sign * at.n.slope};
    };
    const Root next = shallowest_root(path, excess, level, from, root.x, tolerance, active);
    root.x = select(active, next.x, root.x);
    root.at.value = select(active, next.at.value, root.at.value);
    active = active & is_finite(next.at.value) & (abs(displaced - frozen) > tolerance);
    frozen = displaced;
    from = root.x;
  }
  return root;
}

}  // namespace

Answer carry(const UltimatePath& path, const Level& level, Mask active) {
  active = active & level.reachable;
  const Root root = solve_level(path, level, active & ~level.at_tension);
  const Mask found = active & (level.at_tension | is_finite(root.at.value));
  const V s = select(level.at_compression & (root.x > nearly_uniform), 1.0, root.x);
  Answer answer = path.state(select(found & ~level.at_tension, s, -1.0));
  answer.mark(~(abs(answer.force[0] - level.wanted) <= accepted_error * level.scale), Status::not_converged);
  answer.mark(~found, Status::out_of_range);
  return answer;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
