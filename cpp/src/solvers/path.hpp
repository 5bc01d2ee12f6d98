// The path of ultimate planes at one neutral-axis angle, from pure tension to uniform compression.
//
// For s in -1..1 and m = 1 - |s|, take the plane with the strain s at the top of the concrete and s - m at
// its bottom: its neutral axis is height*s/m deep. Each limit is a linear bound on the plane, so the largest
// ratio of strain to limit, s*a + m*b, says by how much to divide it. One formula covers every pivot.
#pragma once

#include <vector>

#include "integrators/integrator.hpp"
#include "solvers/entries.hpp"
#include "solvers/roots.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// An ultimate state, and how its forces change along the path and with the angle, in radians.
struct Sample {
  Answer state;
  V3 deeper;
  V3 turned;
  V displaced;
};

/// N on the path.
struct Axial {
  Probe n;
  V displaced;
};

class Path {
 public:
  explicit Path(const Model& model) : integrator_(model), ratios_(model.bounds.size()) {}

  [[nodiscard]] const Model& model() const { return integrator_.model(); }
  [[nodiscard]] V height() const { return height_; }

  /// `Extents::points` is needed for `sample` alone.
  void aim(const Direction& direction, Extents extents);

  [[nodiscard]] Axial axial(V s) const;
  /// The status is ok, unless the forces are unbounded there.
  [[nodiscard]] Answer state(V s) const { return state(s, 1.0 - abs(s)); }
  [[nodiscard]] Answer state(V s, V m) const;
  [[nodiscard]] Sample sample(V s) const;

 private:
  /// A bound's ratio is s*a + m*b, and it changes with the angle by m*turn.
  struct Ratio {
    V a;
    V b;
    V turn;
    V limit;
  };
  struct Spot;

  [[nodiscard]] Spot spot(V s, V m) const;
  [[nodiscard]] Answer answer(const Spot& at, const V3& force) const;

  Integrator integrator_;
  std::vector<Ratio> ratios_;
  V top_ = 0.0;  ///< In heights.
  V height_ = 0.0;
  V per_height_ = 0.0;
};

/// The farthest that a march down the path may step from `s`: 1.6 times the depth.
RCSECTION_INLINE V deeper_stride(V s) {
  const V depth = max(1.6 * s, 0.9 * s + 0.1);  // Over 1 - s.
  return select(s < 0.0, min(s + 0.5, 0.02), select(s > 0.96, 1.0, depth / (depth + 1.0 - s)));
}

/// Which root to take where the path meets a target more than once.
enum class Branch : std::uint8_t { shallowest, deepest };

/// The root of `function` along the path, where it is negative at pure tension. `guess` is used only where
/// the root is known to be `single`.
template <class Function>
RCSECTION_INLINE Root along_path(Function function, Branch branch, Mask single, V from, V guess, V tolerance,
                                 Mask active) {
  if (branch == Branch::deepest) {
    // Just short of uniform strain, which sits on a kink.
    constexpr double start = 1e-9;
    const V sign = -sign_of(function(1 - start).value);
    const auto reversed = [&](V x) {
      const Probe at = function(1.0 - x);
      return Probe{sign * at.value, -sign * at.slope};
    };
    const Root root =
        first_root(reversed, [](V x) { return x + 0.05; }, start, 1.0 - max(from, 0.0), tolerance, active);
    return {1.0 - root.x, {sign * root.at.value, -sign * root.at.slope}};
  }
  const Mask marching = active & ~single;
  Mask missed(false);
  if (any(marching)) {
    const Root root = first_root(function, deeper_stride, from, 1.0, tolerance, marching);
    if (none(~marching)) return root;
    guess = select(marching, root.x, guess);
    missed = marching & ~is_finite(root.at.value);
  }
  Root root = bracketed(function, guess, from, 1.0, tolerance, active & single);
  root.at.value = select(missed, nan, root.at.value);
  return root;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
