// Rectangles of the chart, and the pieces of surface that they stand for.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solvers/crossings/chart.hpp"
#include "solvers/crossings/shapes.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

struct Patches;

/// Pairs are for the depth and the angle.
struct Patch {
  /// Whether rounding leaves room for its parts.
  [[nodiscard]] bool is_divisible() const;

  std::array<double, 2> middle{};
  std::array<double, 2> half{};  ///< From there to its sides.
  int level = 0;                 ///< How many divisions made it.

  Sheet<Vector, double> sheet;
  /// The jumps that happen within it. `sheet` leaves them out, and its shape holds it with or without them.
  std::vector<std::uint32_t> jumps;
  bool several_sheets = false;  ///< Some of those jumps move it.

  // From its shape.
  std::array<bool, 2> halve{};
  std::array<bool, 2> parts_trusted{};
  std::array<Vector, 3> bends;
  double radius = 0;
  std::size_t tip = 0;  ///< The nearer one: 0 in tension, 1 in compression.
  double extent = 0;    ///< None of its points lies farther from that tip.

  Memo<Patches> parts;
};

struct Patches {
  std::vector<Patch> each;
  std::vector<Shapes> shapes;  ///< A lane for each.
};

/// What changes when the edge of a stress block passes a bar.
struct Jumps {
  /// A block's edge, in the state itself or in the balanced state that phi refers to.
  struct Edge {
    std::size_t material = 0;
    bool balanced = false;
  };
  struct Jump {
    Point at;
    std::size_t edge = 0;
    Sheet<Vector, double> change;
  };

  explicit Jumps(const Model& model);

  std::vector<Edge> edges;
  std::vector<Jump> each;
};

/// The patches between these sides, each once for each of its sheets. `chart` is a smooth one. Without a parent, any
/// jump may happen in them.
Patches cut_patches(Chart& chart, const Jumps& jumps, std::span<const double> depths, std::span<const double> angles,
                    const Patch* parent);

}  // namespace rcsection::detail::RCSECTION_TARGET
