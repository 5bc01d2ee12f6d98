// A piece of the surface, known by three by three of its points. All vectors here are charted.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "model/memo.hpp"
#include "solvers/ultimate/path.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// The points `origin + reach*way`, from the reach `from` on. `way` is a unit vector.
struct Line {
  Vector origin;
  Vector way;
  double from = 0;
  double length = 0;  ///< The reach of the load or the moment that defined it.
};

/// How a line passes the surface, on its way out or in. At a ridge or a tip that is not known.
enum class Sense : std::uint8_t { unknown, leaving, entering };

/// The affine map from a point's offset from a line to the change of place that would remove it. Places in a patch
/// run from -1 to 1, in depth and in angle.
struct Aim {
  std::array<Vector, 2> correction;
  std::array<double, 2> place;  ///< The first guess.
  Sense sense = Sense::unknown;
};

/// A row for each depth.
using NinePoints = std::array<Vector, 9>;

inline std::array<double, 9> project(const NinePoints& points, const Vector& axis) {
  std::array<double, 9> values{};
  std::ranges::transform(points, values.begin(), [&](const Vector& point) { return dot(point, axis); });
  return values;
}

/// Bounds on a function over a patch, from its values at the nine points.
struct Span {
  explicit Span(const std::array<double, 9>& values);
  double least;
  double most;
  double bend = 0;  ///< The farthest that a value lies from the mean of its two neighbours.
};

struct Patch {
  /// Sets the box and the affine model. What the parent's points showed counts against it too, since a kink can hide
  /// between points that happen to line up.
  void measure(const NinePoints& points, const Patch* parent);
  /// Grows the box to hold the patch when it is moved by any share of `shift`.
  void sweep(const Vector& shift);

  [[nodiscard]] bool may_cross(const Line& line) const;
  /// Nothing if the line could cross the patch more than once.
  [[nodiscard]] std::optional<Aim> aim_at(const Line& line) const;

  // A box that holds it, from its middle point.
  Vector middle;
  std::array<Vector, 3> axes;
  std::array<double, 3> low{};
  std::array<double, 3> high{};

  /// The rows of the inverse of (chord in depth, chord in angle, outward unit normal).
  std::array<Vector, 3> duals;
  /// In those three directions, how far the steps between its points differ from the chords. Infinite unless the
  /// chords span a plane.
  std::array<double, 3> warp{};
  std::array<double, 2> slide{};  ///< The chords' components along the first axis.
  std::array<double, 3> bend{};   ///< Along the axes.
  double radius = 0;              ///< Of the nine points, about the middle one.

  // Its middle in the chart, and the distance from there to its sides.
  double depth = 0;
  double angle = 0;
  double half_depth = 0;
  double half_angle = 0;
  std::array<bool, 2> halve{};  ///< Whether it is next divided in depth, and in angle.
  std::array<bool, 2> tips{};   ///< Whether it touches pure tension, and the tip in compression.
  bool n_rises = false;         ///< With the depth.
  int level = 0;                ///< How many divisions made it.

  Sheet<Vector, double> sheet;
  /// The survey's jumps that happen within it. `sheet` leaves them out, and the box holds it with or without them.
  std::vector<std::uint32_t> jumps;
  bool several_sheets = false;  ///< Some of those jumps move it.

  Memo<std::vector<Patch>> parts;
};

}  // namespace rcsection::detail::RCSECTION_TARGET
