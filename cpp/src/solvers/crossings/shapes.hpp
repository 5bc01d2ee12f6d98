// The shapes of pieces of the surface, one in each lane, each known by three by three of its points.
// All vectors here are charted. A place in a piece runs from -1 to 1, in depth and in angle.
#pragma once

#include <array>
#include <cstdint>

#include "model/model.hpp"
#include "simd/vector.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// A family of lines that do not cross one another: from the section's origin, or level from the axis of N.
enum class Pencil : std::uint8_t { radial, level, none };

/// The points `origin + reach*way`, from the reach `from` on. `way` is a unit vector.
struct Line {
  Vector origin;
  Vector way;
  double from = 0;
  bool starts_inside = false;  ///< So it must leave.
  double length = 0;           ///< The reach of the load or the moment that defined it.
  Pencil pencil = Pencil::none;
  bool outermost = false;  ///< Its last crossing alone is wanted.
};

/// How a line passes the surface, on its way out or in. At a ridge or a tip that is not known.
enum class Sense : std::uint8_t { unknown, leaving, entering };

/// The affine map from a point's offset from a line to the change of place that would remove it.
struct Aim {
  std::array<Vector, 2> correction = {};
  std::array<double, 2> place = {};  ///< The first guess.
  Sense sense = Sense::unknown;
  double facing = 0;  ///< The sine of the angle between the line and the piece.
};

/// How one line meets each piece. Where no mask is set, it could cross more than once.
struct Aims {
  /// For a lane that is `regular` or a `ridge`.
  [[nodiscard]] Aim in(std::size_t lane) const;

  std::array<V3, 2> correction;
  std::array<V, 2> place;
  V facing;
  Mask regular;  ///< Seen along the line, the piece is one-to-one.
  Mask ridge;    ///< It is a mere stretch of a straight line, or a point.
  Mask within;   ///< It is flat, and the line runs in its plane.
};

/// Bounds on a function over a piece, from its values at the nine points: a row for each depth.
struct Span {
  explicit Span(const std::array<V, 9>& values);
  V least;
  V most;
  V bend = 0.0;  ///< The farthest that a value lies from the mean of its two neighbours.
};

/// The offsets from a piece's middle whose products with three vectors lie within bounds.
struct Bounds {
  /// Cuts the reaches `from..to` of a line down to those within, and says whether any are left.
  RCSECTION_INLINE Mask clip(const V3& start, const V3& way, V& from, V& to) const {
    for (std::size_t k = 0; k < 3; ++k) {
      const V at = dot(start, axes[k]);
      const V rate = dot(way, axes[k]);
      const V per_rate = 1.0 / select(abs(rate) < parallel, parallel, rate);
      const V a = (low[k] - at) * per_rate;
      const V b = (high[k] - at) * per_rate;
      from = max(from, min(a, b));
      to = min(to, max(a, b));
    }
    return from <= to;
  }

  static constexpr double parallel = 1e-100;  ///< Stands for a rate of zero.
  std::array<V3, 3> axes;
  V3 low;
  V3 high;
};

struct Shapes {
  struct Samples {
    std::array<V3, 9> points;  ///< A row for each depth.
    /// For each of the four sides, the steps onwards from its two corners: at the least and the greatest depth, then
    /// angle. They point the way in which the depth or the angle rises.
    std::array<std::array<V3, 2>, 4> beyond;
    /// The bends of the piece that these were cut from. A kink can hide between points that happen to line up.
    std::array<V3, 3> inherited;
    int level = 0;  ///< How many divisions made them.
    /// In depth and in angle: whether the steps were even before they were last halved. If not, these may be by chance.
    std::array<Mask, 2> trusted;
  };
  /// What the samples show besides. Pairs are for the depth and the angle.
  struct Findings {
    std::array<Mask, 2> halve;
    std::array<Mask, 2> even;
    std::array<V3, 3> bends;
  };

  Findings measure(const Samples& samples);
  /// Grows the bounds to hold each piece when it is moved by any share of `shift`.
  void sweep(const V3& shift);

  [[nodiscard]] RCSECTION_INLINE Mask may_cross(const V3& origin, const V3& way, V from) const {
    const V3 start = advance(origin, -1.0, middle);
    V to = unlimited;
    const Mask near = box.clip(start, way, from, to);
    return none(near) ? near : near & frame.clip(start, way, from, to);
  }
  /// A much looser test, by the ball around the nine points alone.
  [[nodiscard]] Mask passes_within(const V3& origin, const V3& way, double radii) const {
    return norm(cross(advance(origin, -1.0, middle), way)) <= radii * radius;
  }
  [[nodiscard]] Aims aim_at(const V3& origin, const V3& way) const;
  /// For a line that runs within a piece: towards its side where the place `fixed` is `end`, which is -1 or 1.
  [[nodiscard]] Aim along_side(std::size_t lane, const Line& line, std::size_t fixed, double end) const;

  V3 middle;
  Bounds box;  ///< With unit axes at right angles, the first along the longer chord.
  /// A skewed box. Its axes are the rows of the inverse of (chord in depth, chord in angle, outward unit normal).
  Bounds frame;
  V radius;  ///< Of the nine points, about the middle one.
  /// In the frame, how far the steps between the points differ from the chords. Infinite unless the chords span a
  /// plane, and are trusted.
  V3 warp;
  /// The steps beyond the sides, in their own direction and along the normal. Where the surface turns back there, it
  /// may do so just inside the side, which the nine points would not show.
  std::array<std::array<std::array<V, 2>, 2>, 4> onwards;
  std::array<V, 2> slide;  ///< The chords' components along the box's first axis.
};

}  // namespace rcsection::detail::RCSECTION_TARGET
