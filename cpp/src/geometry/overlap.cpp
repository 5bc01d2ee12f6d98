// What areas, lines and circles share.
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <optional>

#include "geometry/area.hpp"

namespace rcsection::detail {
namespace {

// The two t at which a + t*(b - a) is at this distance from the origin.
std::optional<std::array<double, 2>> meet_circle(Point a, Point b, double radius) {
  const Point along = b - a;
  const double length = dot(along, along);
  const double off = cross(a, along);
  const double reach = radius * radius * length - off * off;
  if (reach <= 0) return std::nullopt;
  const double nearest = -dot(a, along) / length;
  const double half = std::sqrt(reach) / length;
  return std::array{nearest - half, nearest + half};
}

// Half the angle, at the first centre, between the points where two circles meet.
double half_angle(double distance, double own, double other) {
  const double sides =
      (distance + own + other) * (own + other - distance) * (distance + own - other) * (distance - own + other);
  return std::atan2(std::sqrt(std::max(sides, 0.0)), distance * distance + (own - other) * (own + other));
}

double shared_area(const Disc& a, const Disc& b) {
  const double distance = std::sqrt(dot(a.centre - b.centre, a.centre - b.centre));
  const double smaller = std::min(a.radius, b.radius);
  if (distance <= std::abs(a.radius - b.radius)) return a.sign * b.sign * std::numbers::pi * smaller * smaller;
  const auto segment = [&](double own, double other) {
    const double angle = half_angle(distance, own, other);
    return own * own * (angle - std::sin(2 * angle) / 2);
  };
  return a.sign * b.sign * (segment(a.radius, b.radius) + segment(b.radius, a.radius));
}

/// An edge that is not upright, from left to right.
struct Strip {
  Point left;
  Point right;
  double sign;
  std::size_t owner;

  [[nodiscard]] double y_at(double x) const {
    return left.y + (right.y - left.y) * ((x - left.x) / (right.x - left.x));
  }
};

// A polygon is the signed sum of the strips below its edges, and two strips share the area below the lower
// edge. Of min(p, q) = (p + q)/2 - |p - q|/2, the first term cancels around closed outlines. A sweep from left to right
// meets only the pairs of strips that overlap.
double shared_area(const std::vector<Polygon>& first, const std::vector<Polygon>& second) {
  const std::array both{&first, &second};
  std::array<Box, 2> boxes;
  for (const std::size_t owner : {0, 1}) {
    for (const Polygon& polygon : *both[owner]) {
      for (const Point p : polygon) boxes[owner].include(p);
    }
  }
  std::vector<Strip> strips;
  for (const std::size_t owner : {0, 1}) {
    const Box& other = boxes[1 - owner];
    for (const Polygon& polygon : *both[owner]) {
      for_each_edge(polygon, [&](Point a, Point b) {
        if (a.x != b.x && std::max(a.x, b.x) > other.low.x && std::min(a.x, b.x) < other.high.x)
          strips.push_back(a.x < b.x ? Strip{a, b, 1, owner} : Strip{b, a, -1, owner});
      });
    }
  }
  std::ranges::sort(strips, {}, [](const Strip& strip) { return strip.left.x; });
  std::array<std::vector<Strip>, 2> open;
  double sum = 0;
  for (const Strip& own : strips) {
    std::erase_if(open[1 - own.owner], [&](const Strip& other) { return other.right.x <= own.left.x; });
    for (const Strip& other : open[1 - own.owner]) {
      const double end = std::min(own.right.x, other.right.x);
      const double p = own.left.y - other.y_at(own.left.x);
      const double q = own.y_at(end) - other.y_at(end);
      const double mean = p * q >= 0 ? std::abs(p + q) / 2 : (p * p + q * q) / (2 * std::abs(p - q));
      sum -= 0.5 * own.sign * other.sign * mean * (end - own.left.x);
    }
    open[own.owner].push_back(own);
  }
  return sum;
}

}  // namespace

Moments sector_moments(Point from, Point to, double angle, double radius) {
  const double square = radius * radius;
  const double third = square * radius / 3;
  const double eighth = square * square / 8;
  const double skew = to.x * to.y - from.x * from.y;
  return {square * angle / 2,
          third * (to.y - from.y),
          third * (from.x - to.x),
          eighth * (angle + skew),
          eighth * (to.y * to.y - from.y * from.y),
          eighth * (angle - skew)};
}

// Each edge spans a triangle with the centre where it runs inside the disc, and a sector where outside.
Moments shared_moments(std::span<const Point> polygon, const Disc& disc) {
  const double r = disc.radius;
  Moments sum;
  const auto add_sector = [&](Point a, Point b) {
    if (a == b) return;
    const auto unit = [](Point p) { return (1 / std::sqrt(dot(p, p))) * p; };
    sum.add(sector_moments(unit(a), unit(b), std::atan2(cross(a, b), dot(a, b)), r));
  };
  for_each_edge(polygon, [&](Point from, Point to) {
    const Point a = from - disc.centre;
    const Point b = to - disc.centre;
    const auto meets = meet_circle(a, b, r);
    if (!meets || (*meets)[0] >= 1 || (*meets)[1] <= 0) {
      add_sector(a, b);
      return;
    }
    const Point in = (*meets)[0] > 0 ? a + (*meets)[0] * (b - a) : a;
    const Point out = (*meets)[1] < 1 ? a + (*meets)[1] * (b - a) : b;
    add_sector(a, in);
    sum.add(moments_of(std::array{Point{}, in, out}));
    add_sector(out, b);
  });
  const auto [x, y] = disc.centre;
  Moments moved;
  moved.add_point(disc.centre, disc.sign * sum.area);
  moved.add({0, sum.x, sum.y, sum.xx + 2 * x * sum.x, sum.xy + x * sum.y + y * sum.x, sum.yy + 2 * y * sum.y},
            disc.sign);
  return moved;
}

double shared_area(const Area& a, const Area& b) {
  double sum = shared_area(a.polygons, b.polygons);
  for (const Polygon& polygon : a.polygons) {
    for (const Disc& other : b.discs) sum += shared_moments(polygon, other).area;
  }
  for (const Disc& disc : a.discs) {
    for (const Polygon& other : b.polygons) sum += shared_moments(other, disc).area;
    for (const Disc& other : b.discs) sum += shared_area(disc, other);
  }
  return sum;
}

void add_crossings(const Area& area, Point a, Point b, std::vector<double>& cuts) {
  const auto add = [&](double t) {
    if (t > 0 && t < 1) cuts.push_back(t);
  };
  for (const Polygon& polygon : area.polygons) {
    for_each_edge(polygon, [&](Point c, Point d) {
      const double turn = cross(b - a, d - c);
      if (turn != 0 && std::abs(cross(c - a, b - a) / turn - 0.5) < 0.5 + 1e-6) add(cross(c - a, d - c) / turn);
    });
  }
  for (const Disc& disc : area.discs) {
    if (const auto meets = meet_circle(a - disc.centre, b - disc.centre, disc.radius)) {
      for (const double t : *meets) add(t);
    }
  }
}

void add_crossings(const Area& area, const Disc& circle, std::vector<double>& cuts) {
  for (const Polygon& polygon : area.polygons) {
    for_each_edge(polygon, [&](Point a, Point b) {
      const auto meets = meet_circle(a - circle.centre, b - circle.centre, circle.radius);
      if (!meets) return;
      for (const double t : *meets) {
        const Point p = a - circle.centre + t * (b - a);
        if (std::abs(t - 0.5) < 0.5 + 1e-6) cuts.push_back(std::atan2(p.y, p.x));
      }
    });
  }
  for (const Disc& disc : area.discs) {
    const Point to = disc.centre - circle.centre;
    const double half = half_angle(std::sqrt(dot(to, to)), circle.radius, disc.radius);
    for (const double turn : {-half, half}) {
      cuts.push_back(std::remainder(std::atan2(to.y, to.x) + turn, 2 * std::numbers::pi));
    }
  }
}

}  // namespace rcsection::detail
