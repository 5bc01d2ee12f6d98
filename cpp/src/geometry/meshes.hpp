// An area cut into triangles or rectangles.
#pragma once

#include <array>
#include <vector>

#include "geometry/area.hpp"

namespace rcsection::detail {

/// Anticlockwise adds area, clockwise removes it.
using Triangle = std::array<Point, 3>;

/// A signed fan for each outline, which is exact for concave outlines and holes alike.
std::vector<Triangle> cut_triangles(const Area& area);

/// Disjoint rectangles. The outlines must be parallel to the axes.
std::vector<Box> cut_rectangles(const Area& area, double tolerance);

}  // namespace rcsection::detail
