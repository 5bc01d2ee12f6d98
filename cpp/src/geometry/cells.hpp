// An area cut into the cells of a mesh of fibres.
#pragma once

#include <cstddef>
#include <vector>

#include "geometry/area.hpp"

namespace rcsection::detail {

/// A piece of an area, as the parallelogram that has its centroid and its radii of gyration.
struct Cell {
  /// `moments` are about `origin`.
  static Cell of(const Moments& moments, Point origin);
  static Cell square(Point at, double area, double side);

  Point at;
  double area = 0;
  Point a;           ///< From its centre to the middle of a side.
  Point b;           ///< Likewise for the next side.
  double reach = 0;  ///< The longer of the two.
};

/// Equal fibres side by side, one cell apart.
struct Run {
  Point first;  ///< The leftmost.
  double area = 0;
  std::size_t count = 0;
};

struct Grid {
  Point cell;  ///< Width and height.
  std::vector<Run> runs;
};

/// Lays nx by ny cells over `box`. A cell that the boundary cuts goes to `cut`.
Grid cut_cells(const Area& area, const Box& box, std::size_t nx, std::size_t ny, std::vector<Cell>& cut);

/// Rings of equal width, from the area's round hole or else its centre, to its farthest point. The first sector runs
/// clockwise from the top. The centre is that of its circles, which must share it, or else `centre`.
std::vector<Cell> cut_sectors(const Area& area, Point centre, std::size_t rings, std::size_t sectors);

/// With each circle as a polygon of the same area, whose sides are about this long.
std::vector<Polygon> rings_of(const Area& area, double side);

}  // namespace rcsection::detail
