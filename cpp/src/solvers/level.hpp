// Finding the depth at which the path carries a given N.
#pragma once

#include "solvers/path.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

// As shares of the axial range. The promise to users is 1e-10.
inline constexpr double aimed_error = 1e-12;
inline constexpr double accepted_error = 5e-11;

/// A finite size for the section's axial forces.
inline double force_scale(const Model& model) {
  return model.traits.unbounded ? 2 * model.compression[0] : model.compression[0] - model.tension[0];
}

/// A first s for N at this share of the axial range: concrete fills the section about in step with N.
RCSECTION_INLINE V guess_depth(V share) { return 0.1 + 0.48 * clamp(share, 0.0, 1.0); }

/// An axial force to be carried, and what follows from its place in the axial range.
struct Level {
  Level(const Model& model, V force) : wanted(force), n(force) {
    const Traits& traits = model.traits;
    const double low = model.tension[0];
    const double high = model.compression[0];
    scale = force_scale(model);
    if (traits.unbounded) scale = max(scale, abs(force));
    const V near = 1e-11 * scale;
    at_tension = abs(force - low) <= near;
    at_compression = abs(force - high) <= near;
    // The path may be level at the top; from just below, the root is where that stretch begins.
    n = select(at_compression, high - near, force);
    const Mask above = force > high + near;
    below = force < low - near;
    reachable = (traits.undershoots ? force > low - 1e3 * scale : ~below) &
                (traits.overshoots ? force < high + 1e3 * scale : ~above) & (force <= model.cap + near);
    single = traits.monotonic ? ~above : (force < high - near) & Mask(traits.one_crest);
    if (model.factoring) single = Mask(false);
    guess = guess_depth(1.0 - (high - force) / scale);
  }

  V wanted;
  V n;  ///< What the solver aims at.
  V scale;
  V guess;
  Mask at_tension;
  Mask at_compression;
  Mask below;
  Mask reachable;  ///< False where the path certainly misses it.
  Mask single;     ///< The path meets it once, but for jumps.
};

/// The ultimate state that carries the level's N, at the angle where the path is aimed.
Answer carry(const Path& path, const Level& level, Mask active);

/// The s at which the path carries the level's N, or NaN if it never does.
V solve_level(const Path& path, const Level& level, Branch branch, V guess, Mask active);

}  // namespace rcsection::detail::RCSECTION_TARGET
