#include "solvers/level.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// Where steel displaces a stress block, N is a sawtooth: a rising function less a displaced force that grows
// in steps. With that force frozen at its value so far, the root is never deeper than the sawtooth's first,
// so repeating this from the tension side arrives at the first.
Root solve_sawtooth(const Path& path, const Level& level, V sign, V guess, V tolerance, Mask active) {
  constexpr int rounds = 16;
  V from = path.model().traits.shallowest;
  V frozen = 0.0;
  V displaced = 0.0;
  Root root{guess, {0.0, 0.0}};
  for (int round = 0; round <= rounds && any(active); ++round) {
    const auto excess = [&](V s) {
      const Axial at = path.axial(s, round < rounds ? &frozen : nullptr);
      displaced = at.displaced;
      return Probe{sign * (at.n.value - level.n), sign * at.n.slope};
    };
    const Root next = along_path(path, excess, Branch::shallowest, level.single, from, root.x, tolerance, active);
    root.x = select(active, next.x, root.x);
    root.at.value = select(active, next.at.value, root.at.value);
    active = active & is_finite(next.at.value) & (abs(displaced - frozen) > tolerance);
    frozen = displaced;
    from = root.x;
  }
  return root;
}

}  // namespace

V solve_level(const Path& path, const Level& level, Branch branch, V guess, Mask active) {
  const Traits& traits = path.model().traits;
  const V tolerance = aimed_error * level.scale;
  const bool deepest = branch == Branch::deepest;
  const Mask at_tension = level.at_tension & Mask(!(deepest && traits.undershoots));
  active = active & level.reachable & ~at_tension;
  // Below pure tension, the path first falls to the level.
  const V sign = select(level.below, -1.0, 1.0);
  const auto excess = [&](V s) {
    const Probe n = path.axial(s).n;
    return Probe{sign * (n.value - level.n), sign * n.slope};
  };
  const V from = select(level.below | level.at_tension | Mask(!deepest), traits.shallowest, 0.0);
  const Root root = traits.jumps && !deepest
                        ? solve_sawtooth(path, level, sign, guess, tolerance, active)
                        : along_path(path, excess, branch, level.single, from, guess, tolerance, active);
  const V s = select(level.at_compression & (root.x > 1 - 1e-4), 1.0, root.x);
  return select(at_tension, -1.0, select(active & is_finite(root.at.value), s, nan));
}

Answer carry(const Path& path, const Level& level, Mask active) {
  const V s = solve_level(path, level, Branch::shallowest, level.guess, active);
  const Mask found = is_finite(s);
  Answer answer = path.state(select(found, s, 0.5));
  answer.mark(~(abs(answer.force[0] - level.wanted) <= accepted_error * level.scale), Status::not_converged);
  answer.mark(~found, Status::out_of_range);
  return answer;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
