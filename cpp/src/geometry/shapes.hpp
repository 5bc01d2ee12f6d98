// From the user's shapes and layouts to coordinates. Both validate, and both subtract `origin` before they
// form anything else, so that a drawing far from zero keeps its digits.
#pragma once

#include <vector>

#include "geometry/area.hpp"
#include "rcsection/description.hpp"

namespace rcsection::detail {

/// A point of the shape, or near it.
Point anchor_of(const Shape& shape);
Area make_area(const Shape& shape, Point origin);

struct Bar {
  Point at;
  double area = 0;
  double prestrain = 0;
};

/// The bars of a layout. A smeared line gives its two ends, and a smeared ring its centre, each with the
/// whole area.
std::vector<Bar> place_bars(const Steel& steel, Point origin);

}  // namespace rcsection::detail
