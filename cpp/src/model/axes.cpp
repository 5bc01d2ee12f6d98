#include "model/axes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "errors.hpp"
#include "model/model.hpp"

namespace rcsection::detail {
namespace {

constexpr double radians_per_degree = std::numbers::pi / 180;
// Principal second moments that differ by less than this share give no direction that rounding could not change.
constexpr double isotropic = 1e-3;
// Up to this share, a small hole could turn the principal axes far from the sides, so both count.
constexpr double nearly_isotropic = 0.05;
// Lengths within this share of the longest count as equal to it, and directions within so many degrees as one.
constexpr double length_tie = 0.02;
constexpr double same_degrees = 0.5;
// An outline whose longest sides give more pairs of axes than this is round.
constexpr std::size_t most_axes = 4;
// The points that are tried on each quarter of an ellipse of least moments, one end included.
constexpr int points_in_quarter = 4;

double length_of(Point p) { return std::sqrt(dot(p, p)); }

/// Adds the pair of axes at this angle, unless it is there already or there are too many to matter.
void add_distinct(std::vector<double>& found, double degrees) {
  const auto is_same = [&](double other) { return std::abs(std::remainder(degrees - other, 90)) <= same_degrees; };
  if (found.size() <= most_axes && std::ranges::none_of(found, is_same))
    found.push_back(std::round(1e9 * std::remainder(degrees, 90)) / 1e9);
}

void add_longest(std::vector<double>& found, const std::vector<Point>& vectors) {
  double longest = 0;
  for (const Point each : vectors) longest = std::max(longest, length_of(each));
  for (const Point each : vectors) {
    if (length_of(each) >= (1 - length_tie) * longest)
      add_distinct(found, std::atan2(each.y, each.x) / radians_per_degree);
  }
}

/// Calls `visit(area, point, radius)` for each corner of the regions, whose radius is zero, and for each disc.
template <class Visit>
void for_each_extreme(const Model& model, Visit visit) {
  for (const Group& group : model.groups) {
    for (const Polygon& polygon : group.area.polygons) {
      for (const Point p : polygon) visit(group.area, p, 0.0);
    }
    for (const Disc& disc : group.area.discs) visit(group.area, disc.centre, disc.radius);
  }
}

/// The sides of the material that reaches farthest from the centroid; none if it does so with a circle.
std::vector<Point> outer_sides(const Model& model) {
  double farthest = 0;
  const Area* outer = nullptr;
  for_each_extreme(model, [&](const Area& area, Point p, double radius) {
    if (length_of(p) + radius <= farthest) return;
    farthest = length_of(p) + radius;
    outer = radius > 0 ? nullptr : &area;
  });
  std::vector<Point> sides;
  if (outer == nullptr) return sides;
  for (const Polygon& polygon : outer->polygons)
    for_each_edge(polygon, [&](Point a, Point b) { sides.push_back(b - a); });
  return sides;
}

double depth_along(const Model& model, Point way) {
  double top = -unlimited;
  double bottom = unlimited;
  for_each_extreme(model, [&](const Area& /*area*/, Point p, double radius) {
    top = std::max(top, dot(p, way) + radius);
    bottom = std::min(bottom, dot(p, way) - radius);
  });
  return top - bottom;
}

}  // namespace

OwnAxes own_axes(const Model& model) {
  const Properties gross = gross_properties(model);
  const double gap = std::hypot(gross.ixx - gross.iyy, 2 * gross.ixy);
  const double major = (gross.ixx + gross.iyy + gap) / 2;
  OwnAxes axes;
  if (gap > isotropic * major)
    add_distinct(axes.degrees, std::atan2(-2 * gross.ixy, gross.ixx - gross.iyy) / 2 / radians_per_degree);
  if (gap > nearly_isotropic * major) return axes;
  std::vector<double> sides;
  add_longest(sides, outer_sides(model));
  axes.round = sides.empty() || sides.size() > most_axes;
  if (!axes.round) {
    for (const double degrees : sides) add_distinct(axes.degrees, degrees);
  } else if (axes.degrees.empty()) {
    std::vector<Point> bars;
    for (const Group& group : model.groups) {
      if (group.role != Group::Role::steel) continue;
      for (const Fibre& bar : group.fibres) bars.push_back(bar.at);
    }
    add_longest(axes.degrees, bars);
    axes.degrees.resize(1);
  }
  return axes;
}

LeastMoments::LeastMoments(const Model& model, std::span<const double> numbers) : offset_(model.offset) {
  if (numbers.size() != 4 || !std::ranges::all_of(numbers, [](double x) { return x >= 0 && x < unlimited; }))
    fail("a minimum eccentricity takes 4 numbers, each finite and zero or more");
  const OwnAxes own = own_axes(model);
  round_ = own.round;
  ellipse_ = numbers[3] != 0;
  for (const double degrees : own.degrees) {
    const Point along{std::cos(degrees * radians_per_degree), std::sin(degrees * radians_per_degree)};
    for (const Point way : {Point{-along.y, along.x}, along})
      axes_.push_back({way, std::max(numbers[0], numbers[1] + numbers[2] * depth_along(model, way))});
  }
}

void LeastMoments::add_variants(const Forces& load, std::vector<Forces>& variants) const {
  const double n = load[0];
  if (!(n > 0) || !std::isfinite(n + load[1] + load[2])) {
    variants.push_back(load);
    return;
  }
  const Point moment{load[2] - n * offset_.x, load[1] - n * offset_.y};
  const std::size_t first = variants.size();
  const auto add = [&](Point dropped, Point raised) {
    const Forces variant{n, load[1] - dropped.y + raised.y + 0.0, load[2] - dropped.x + raised.x + 0.0};
    const auto own = std::span(variants).subspan(first);
    if (std::ranges::find(own, variant) == own.end()) variants.push_back(variant);
  };
  // `dropped` is the part of the moment that the minimum takes the place of. The moment's own sign comes first.
  const auto raise = [&](Point dropped, Point way, double least) {
    if (length_of(dropped) >= least) return add({}, {});
    for (const double sign : {1.0, -1.0}) add(dropped, (dot(dropped, way) < 0 ? -sign : sign) * least * way);
  };
  for (const auto& [way, eccentricity] : axes_) raise(round_ ? moment : dot(moment, way) * way, way, n * eccentricity);
  if (const double least = n * axes_.front().eccentricity; round_ && length_of(moment) > directing_share * least) {
    const Point way = (1 / length_of(moment)) * moment;
    raise(moment, way, least);
    raise({}, {-way.y, way.x}, least);
  }
  for (std::size_t i = 0; ellipse_ && i < axes_.size(); i += 2) {
    const Point one = (n * axes_[i].eccentricity) * axes_[i].way;
    const Point other = (n * axes_[i + 1].eccentricity) * axes_[i + 1].way;
    if (!(std::hypot(dot(moment, one) / dot(one, one), dot(moment, other) / dot(other, other)) < 1)) continue;
    for (int step = 0; step < 4 * points_in_quarter; ++step) {
      const double turn = step * std::numbers::pi / (2 * points_in_quarter);
      if (step % points_in_quarter != 0) add(moment, std::cos(turn) * one + std::sin(turn) * other);
    }
  }
}

}  // namespace rcsection::detail
