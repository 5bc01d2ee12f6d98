#include "geometry/area.hpp"

#include <cmath>
#include <numbers>
#include <tuple>

namespace rcsection::detail {

void Area::add(const Area& other) {
  polygons.insert(polygons.end(), other.polygons.begin(), other.polygons.end());
  discs.insert(discs.end(), other.discs.begin(), other.discs.end());
}

void Area::remove(const Area& other) {
  for (const Polygon& polygon : other.polygons) polygons.emplace_back(polygon.rbegin(), polygon.rend());
  for (const Disc& disc : other.discs) discs.push_back({disc.centre, disc.radius, -disc.sign});
}

void Area::shift(Point by) {
  for (Polygon& polygon : polygons) {
    for (Point& p : polygon) p = p + by;
  }
  for (Disc& disc : discs) disc.centre = disc.centre + by;
}

void Moments::add(const Moments& other, double weight) {
  area += weight * other.area;
  x += weight * other.x;
  y += weight * other.y;
  xx += weight * other.xx;
  xy += weight * other.xy;
  yy += weight * other.yy;
}

void Moments::add_point(Point at, double weight, double own) {
  add({1, at.x, at.y, at.x * at.x + own, at.x * at.y, at.y * at.y + own}, weight);
}

void Box::include(const Area& area) {
  for (const Polygon& polygon : area.polygons) {
    for (const Point p : polygon) include(p);
  }
  for (const Disc& disc : area.discs) include(disc.centre, disc.radius);
}

Moments moments_of(std::span<const Point> polygon) {
  Moments sum;
  for_each_edge(polygon, [&](Point a, Point b) {
    const Point s = a + b;
    sum.add({1, s.x, s.y, s.x * s.x - a.x * b.x, s.x * s.y + a.x * a.y + b.x * b.y, s.y * s.y - a.y * b.y},
            cross(a, b));
  });
  return {sum.area / 2, sum.x / 6, sum.y / 6, sum.xx / 12, sum.xy / 24, sum.yy / 12};
}

Moments moments_of(const Area& area) {
  Moments sum;
  for (const Polygon& polygon : area.polygons) sum.add(moments_of(polygon));
  for (const Disc& disc : area.discs) {
    const double squared = disc.radius * disc.radius;
    sum.add_point(disc.centre, disc.sign * std::numbers::pi * squared, squared / 4);
  }
  return sum;
}

// Andrew's monotone chain.
void keep_hull(std::vector<Disc>& points) {
  if (points.size() <= 4) return;
  std::vector<Disc> sorted = points;
  std::erase_if(sorted, [](const Disc& p) { return p.radius != 0; });
  if (sorted.size() < 3) return;
  std::erase_if(points, [](const Disc& p) { return p.radius == 0; });
  std::ranges::sort(sorted, {}, [](const Disc& p) { return std::pair(p.centre.x, p.centre.y); });
  for (int side = 0; side < 2; ++side) {
    const std::size_t start = points.size();
    for (const Disc& p : sorted) {
      while (points.size() >= start + 2) {
        const Point a = points[points.size() - 2].centre;
        if (cross(points.back().centre - a, p.centre - a) > 0) break;
        points.pop_back();
      }
      points.push_back(p);
    }
    points.pop_back();
    std::ranges::reverse(sorted);
  }
}

}  // namespace rcsection::detail
