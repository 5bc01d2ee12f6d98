#include "solvers/ultimate/depth.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// At the compression tip the solver aims at a slightly smaller N. A root whose s is above this is then taken to be
// uniform compression itself.
constexpr double nearly_uniform = 1 - 1e-4;

/// The first root of N less the level's. Lanes whose level is `single` take Newton's method from its guess, and the
/// others march along the path.
Root shallowest_root(const UltimatePath& path, const Level& level, Mask active) {
  // If the wanted N is below that of pure tension, the path meets it while N falls, so the function's sign is reversed.
  const V sign = select(level.below, -1.0, 1.0);
  const auto excess = [&](V s) {
    const Probe n = path.axial(s).n;
    return Probe{sign * (n.value - level.n), sign * n.slope};
  };
  const V tolerance = aimed_error * level.scale;
  const V from = path.model().traits.shallowest;
  const Mask marching = active & ~level.single;
  V guess = level.guess;
  Mask missed(false);
  if (any(marching)) {
    const auto stride = [&](V s, const Probe& at) {
      return path.stride(s, abs(at.slope) / max(abs(level.n), tolerance), -at.value / level.scale);
    };
    const Root root = first_root(excess, stride, from, 1.0, tolerance, marching);
    if (none(~marching)) return root;
    guess = select(marching, root.x, guess);
    missed = marching & ~is_finite(root.at.value);
  }
  Root root = bracketed(excess, guess, from, 1.0, tolerance, active & level.single);
  root.at.value = select(missed, nan, root.at.value);
  return root;
}

}  // namespace

Answer carry(const UltimatePath& path, const Level& level, Mask active) {
  active = active & level.reachable;
  const Root root = shallowest_root(path, level, active & ~level.at_tension);
  const Mask found = active & (level.at_tension | is_finite(root.at.value));
  const V s = select(level.at_compression & (root.x > nearly_uniform), 1.0, root.x);
  Answer answer = path.state(select(found & ~level.at_tension, s, -1.0));
  answer.mark(~(abs(answer.force[0] - level.wanted) <= accepted_error * level.scale), Status::not_converged);
  answer.mark(~found, Status::out_of_range);
  return answer;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
