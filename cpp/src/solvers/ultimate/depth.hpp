// Finding the depth at which the path carries a given N.
#pragma once

#include "solvers/scales.hpp"
#include "solvers/ultimate/path.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// An N that lies within this share of the axial range from a tip or a cap counts as lying on it. That is well inside
/// `accepted_error`.
inline constexpr double on_level = 1e-11;

/// A level: an N that the path is to carry, with what follows from its place in the axial range.
struct Level {
  Level(const Model& model, V force) : wanted(force), n(force) {
    // A path may overshoot a tip, but never by this many axial ranges.
    constexpr double farthest = 1e3;
    const Traits& traits = model.traits;
    const double low = model.tension[0];
    const double high = model.compression[0];
    scale = force_scale(model);
    if (traits.unbounded) scale = max(scale, abs(force));
    const V near = on_level * scale;
    at_tension = abs(force - low) <= near;
    at_compression = abs(force - high) <= near;
    // N may be constant along the last stretch of the path. Aiming just below the tip finds where that stretch begins.
    n = select(at_compression, high - near, force);
    const Mask above = force > high + near;
    below = force < low - near;
    reachable = (traits.undershoots ? force > low - farthest * scale : ~below) &
                (traits.overshoots ? force < high + farthest * scale : ~above) & (force >= model.least_n - near) &
                (force <= model.greatest_n + near);
    single = traits.monotonic ? ~above : (force < high - near) & Mask(traits.one_crest);
    if (model.factoring) single = Mask(false);
    // The compressed depth grows roughly in step with N, from s = 0.1 to 0.58 over the axial range.
    guess = 0.1 + 0.48 * clamp(1.0 - (high - force) / scale, 0.0, 1.0);
  }

  V wanted;
  V n;  ///< The N at which the solver aims: `wanted`, or slightly less at the compression tip.
  V scale;
  V guess;
  Mask at_tension;
  Mask at_compression;
  Mask below;
  Mask reachable;  ///< False where the path certainly never has this N.
  Mask single;     ///< The path has this N only once.
};

/// The shallowest ultimate state that carries the level's N, at the angle where the path is aimed.
Answer carry(const UltimatePath& path, const Level& level, Mask active);

}  // namespace rcsection::detail::RCSECTION_TARGET
