// Where a point lies with respect to an area.
#include <cmath>
#include <numbers>

#include "geometry/area.hpp"

namespace rcsection::detail {
namespace {

// Whether the origin is within `margin` of the segment from a to b.
bool near_segment(Point a, Point b, double margin) {
  const Point along = b - a;
  const double length = dot(along, along);
  const double off = cross(a, b);
  if (off * off > margin * margin * length) return false;
  const Point nearest = a + std::clamp(-dot(a, along) / length, 0.0, 1.0) * along;
  return dot(nearest, nearest) <= margin * margin;
}

double beyond(const Disc& disc, Point p) { return std::sqrt(dot(p - disc.centre, p - disc.centre)) - disc.radius; }

}  // namespace

Place locate(const Area& area, Point p, double margin) {
  int winding = 0;
  bool near = false;
  for (const Polygon& polygon : area.polygons) {
    for_each_edge(polygon, [&](Point from, Point to) {
      const Point a = from - p;
      const Point b = to - p;
      near = near || near_segment(a, b, margin);
      if ((a.y > 0) != (b.y > 0) && (cross(a, b) > 0) == (b.y > 0)) winding += b.y > 0 ? 1 : -1;
    });
  }
  for (const Disc& disc : area.discs) {
    const double distance = beyond(disc, p);
    near = near || std::abs(distance) <= margin;
    if (distance < 0) winding += static_cast<int>(disc.sign);
  }
  if (near) return Place::near_boundary;
  return winding > 0 ? Place::inside : Place::outside;
}

// What lies to the left of every edge is inside, whatever the polygon's shape.
bool holds_box(const Area& area, const Box& box, double margin) {
  if (area.polygons.size() != 1 || !area.discs.empty()) return false;
  bool held = true;
  for_each_edge(area.polygons.front(), [&](Point from, Point to) {
    const Point along = to - from;
    const Point nearest{along.y > 0 ? box.high.x : box.low.x, along.x > 0 ? box.low.y : box.high.y};
    held = held && cross(along, nearest - from) > margin * (std::abs(along.x) + std::abs(along.y));
  });
  return held;
}

// The edges that do not pass through a point subtend the outline's interior angle there. Summed over the
// signed outlines, that is the angle which the area fills.
bool touches(const Area& area, Point p, double tolerance) {
  const Place place = locate(area, p, tolerance);
  if (place != Place::near_boundary) return place == Place::inside;
  double angle = 0;
  for (const Polygon& polygon : area.polygons) {
    for_each_edge(polygon, [&](Point from, Point to) {
      const Point a = from - p;
      const Point b = to - p;
      if (!near_segment(a, b, tolerance)) angle += std::atan2(cross(a, b), dot(a, b));
    });
  }
  for (const Disc& disc : area.discs) {
    const double distance = beyond(disc, p);
    if (distance <= tolerance) angle += disc.sign * (distance < -tolerance ? 2 : 1) * std::numbers::pi;
  }
  return angle > 1e-6;
}

}  // namespace rcsection::detail
