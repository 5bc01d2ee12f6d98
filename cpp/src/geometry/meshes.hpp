// An area cut into triangles, rectangles or the cells of a grid.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "geometry/area.hpp"

namespace rcsection::detail {

/// Anticlockwise adds area, clockwise removes it.
using Triangle = std::array<Point, 3>;

/// A bar or a fibre. A negative area is displaced material.
struct Fibre {
  Point at;
  double area = 0;
};

/// Whole cells side by side.
struct Run {
  Point first;  ///< The centre of the leftmost.
  std::size_t count = 0;
};

struct Grid {
  Point cell;  ///< Width and height.
  std::vector<Run> runs;
};

/// A signed fan for each outline, which is exact for concave outlines and holes alike.
std::vector<Triangle> cut_triangles(const Area& area);

/// Disjoint rectangles. The outlines must be parallel to the axes.
std::vector<Box> cut_rectangles(const Area& area, double tolerance);

/// Lays nx by ny cells over `box`. A cell that the boundary cuts goes to `cut`, with its true area and
/// centroid.
Grid cut_cells(const Area& area, const Box& box, std::size_t nx, std::size_t ny, std::vector<Fibre>& cut);

}  // namespace rcsection::detail
