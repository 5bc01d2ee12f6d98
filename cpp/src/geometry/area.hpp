// Plane areas as signed sums of polygons and true discs.
//
// Every question about overlap is put as one about area, which is continuous in the coordinates. Shared
// edges and touching circles then need no special cases.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "rcsection/description.hpp"

namespace rcsection::detail {

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y}; }
inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }

/// Open: the first vertex is not repeated. Anticlockwise adds area, clockwise removes it.
using Polygon = std::vector<Point>;

struct Disc {
  Point centre;
  double radius = 0;
  double sign = 1;
};

struct Area {
  std::vector<Polygon> polygons;
  std::vector<Disc> discs;

  void add(const Area& other);
  void remove(const Area& other);
  void shift(Point by);
};

template <class Visit>
void for_each_edge(std::span<const Point> polygon, Visit visit) {
  if (polygon.empty()) return;
  Point a = polygon.back();
  for (const Point b : polygon) {
    visit(a, b);
    a = b;
  }
}

/// The integrals of 1, x, y and their products.
struct Moments {
  double area = 0;
  double x = 0;
  double y = 0;
  double xx = 0;
  double xy = 0;
  double yy = 0;

  void add(const Moments& other, double weight = 1);
  /// `own` is the item's second moment about either of its own axes, over its area.
  void add_point(Point at, double weight, double own = 0);
  [[nodiscard]] Point centroid() const { return {x / area, y / area}; }
};

struct Box {
  Point low{unlimited, unlimited};
  Point high{-unlimited, -unlimited};

  void include(Point p, double radius = 0) {
    low = {std::min(low.x, p.x - radius), std::min(low.y, p.y - radius)};
    high = {std::max(high.x, p.x + radius), std::max(high.y, p.y + radius)};
  }
  void include(const Area& area);
  [[nodiscard]] bool overlaps(const Box& other) const {
    return low.x < other.high.x && other.low.x < high.x && low.y < other.high.y && other.low.y < high.y;
  }
  [[nodiscard]] double size() const { return std::max(high.x - low.x, high.y - low.y); }
};

Moments moments_of(std::span<const Point> polygon);
Moments moments_of(const Area& area);
/// Of the sector about zero that runs anticlockwise through `angle`, between two unit vectors.
Moments sector_moments(Point from, Point to, double angle, double radius);
/// The moments of what a polygon and a disc share. Their sign is the product of the two shapes' signs.
Moments shared_moments(std::span<const Point> polygon, const Disc& disc);
double shared_area(const Area& a, const Area& b);

enum class Place : std::uint8_t { outside, near_boundary, inside };
Place locate(const Area& area, Point p, double margin);
/// A quick test: true only if all of the box lies inside, by more than the margin.
bool holds_box(const Area& area, const Box& box, double margin);
/// Whether any of the area lies at `p`, its boundary included.
bool touches(const Area& area, Point p, double tolerance);

/// Appends to `cuts` each t in 0..1 at which a + t*(b - a) meets the area's boundary. It may append other t too.
void add_crossings(const Area& area, Point a, Point b, std::vector<double>& cuts);
/// Appends to `cuts` the angles, in radians from the x axis, at which a circle meets the area's boundary.
void add_crossings(const Area& area, const Disc& circle, std::vector<double>& cuts);

/// Drops the points that can never be farthest in any direction. Discs stay.
void keep_hull(std::vector<Disc>& points);

}  // namespace rcsection::detail
