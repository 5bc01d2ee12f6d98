// The path of ultimate planes at one neutral-axis angle, from pure tension to uniform compression.
//
// For s in -1..1 and m = 1 - |s|, take the plane with the strain s at the top of the concrete and s - m at
// its bottom: its neutral axis is height*s/m deep. Each limit is a linear bound on the plane, so the largest
// ratio of strain to limit, s*a + m*b, says by how much to divide it. One formula covers every pivot.
// Where the model has a strength reduction, all forces here are factored.
#pragma once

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

/// The plane e0 + k*u at one s, with its derivatives by s.
struct Spot {
  V e0;
  V k;
  V per_k;
  V de0;
  V dk;
  V turn;  ///< The governing ratio's relative change with the angle.
  V limit;
};

/// N on the path.
struct Axial {
  Probe n;
  V displaced;  ///< Never factored.
};

class Path {
 public:
  explicit Path(const Model& model) : integrator_(model), ratios_(model.bounds.size()) {}

  [[nodiscard]] const Model& model() const { return integrator_.model(); }
  [[nodiscard]] V height() const { return height_; }

  /// `Extents::points` is needed for `sample` alone.
  void aim(const Direction& direction, Extents extents);

  /// The farthest that a march down the path may step from `s`.
  [[nodiscard]] V stride(V s) const;

  /// Given `frozen`, N is as if steel displaced just that much of a block, and so has no jumps; nor then has phi.
  [[nodiscard]] Axial axial(V s, const V* frozen = nullptr) const;
  /// The status is ok, unless the forces are unbounded there.
  [[nodiscard]] Answer state(V s) const { return state(s, 1.0 - abs(s)); }
  [[nodiscard]] Answer state(V s, V m) const;
  [[nodiscard]] Sample sample(V s) const;

  // The same in steps, for a Team. These never factor.
  Integrator& integrator() { return integrator_; }
  /// `aim`, once the integrator is oriented.
  void follow(Extents extents);
  [[nodiscard]] Spot spot(V s, V m) const;
  [[nodiscard]] RCSECTION_INLINE Probe nominal_n(const Spot& at, const Response& response) const {
    const Direction& d = integrator_.direction();
    return {response.force[0], dot(response.tangent[0], {at.de0, at.dk * d.c, at.dk * d.s})};
  }
  [[nodiscard]] Answer answer(const Spot& at, const V3& force) const;

 private:
  /// A bound's ratio is s*a + m*b, and it changes with the angle by m*turn.
  struct Ratio {
    V a;
    V b;
    V turn;
    V limit;
  };
  /// Phi, with its slopes by the deepest bar's strain, by N and by the balanced N.
  struct Phi {
    V value;
    V by_strain;
    V by_n;
    V by_balanced;
  };

  [[nodiscard]] Sample nominal_sample(const Spot& at, std::array<V, 2>& turning) const;
  void aim_factoring(Extents extents);
  [[nodiscard]] Phi phi(const Spot& at, V n) const;

  Integrator integrator_;
  Scratch<Ratio, 4> ratios_;
  V top_ = 0.0;  ///< In heights.
  V height_ = 0.0;
  V per_height_ = 0.0;
  // Only where states are factored.
  Local bar_{0.0, 0.0};       ///< The deepest.
  V ductile_ = 0.0;           ///< The s up to which phi is that of tension,
  V brittle_ = 0.0;           ///< and from which it is that of compression.
  Probe balanced_{0.0, 0.0};  ///< The nominal N there, and its change with the angle.
};

RCSECTION_INLINE Spot Path::spot(V s, V m) const {
  Ratio governing{0.0, 1 / model().traits.steepest, 0.0, code(Limit::none)};
  V largest = m * governing.b;
  for (const Ratio& ratio : ratios_) {
    const V value = s * ratio.a + m * ratio.b;
    const Mask larger = value > largest;
    largest = max(largest, value);
    governing = {select(larger, ratio.a, governing.a), select(larger, ratio.b, governing.b),
                 select(larger, ratio.turn, governing.turn), select(larger, ratio.limit, governing.limit)};
  }
  const V per_m = 1.0 / m;
  const V scale = 1.0 / largest;
  const V sign = sign_of(s);
  const V growth = (governing.a - sign * governing.b) * scale;
  const V e0 = scale * (s - m * top_);
  const V k = scale * m * per_height_;
  return {e0,
          k,
          min(largest * height_ * per_m, 1e250),
          scale * (1.0 + sign * top_) - e0 * growth,
          -scale * sign * per_height_ - k * growth,
          m * governing.turn * scale,
          governing.limit};
}

RCSECTION_INLINE Answer Path::answer(const Spot& at, const V3& force) const {
  const Direction& d = integrator_.direction();
  Answer out{force, {at.e0, at.k * d.c, at.k * d.s}, code(Status::ok), at.limit};
  if (model().traits.unbounded) out.mark(at.limit == code(Limit::none), Status::out_of_range);
  return out;
}

/// Which root to take where the path meets a target more than once.
enum class Branch : std::uint8_t { shallowest, deepest };

/// The root of `function` along the path, where it is negative at pure tension. `guess` is used only where
/// the root is known to be `single`.
template <class Function>
RCSECTION_INLINE Root along_path(const Path& path, Function function, Branch branch, Mask single, V from, V guess,
                                 V tolerance, Mask active) {
  if (branch == Branch::deepest) {
    // Just short of uniform strain, which sits on a kink.
    constexpr double start = 1e-9;
    const V sign = -sign_of(function(1 - start).value);
    const auto reversed = [&](V x) {
      const Probe at = function(1.0 - x);
      return Probe{sign * at.value, -sign * at.slope};
    };
    const Root root = first_root(reversed, [](V x) { return x + 0.05; }, start, 1.0 - from, tolerance, active);
    return {1.0 - root.x, {sign * root.at.value, -sign * root.at.slope}};
  }
  const Mask marching = active & ~single;
  Mask missed(false);
  if (any(marching)) {
    const Root root = first_root(function, [&](V s) { return path.stride(s); }, from, 1.0, tolerance, marching);
    if (none(~marching)) return root;
    guess = select(marching, root.x, guess);
    missed = marching & ~is_finite(root.at.value);
  }
  Root root = bracketed(function, guess, from, 1.0, tolerance, active & single);
  root.at.value = select(missed, nan, root.at.value);
  return root;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
