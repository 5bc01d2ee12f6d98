// A user's curve of straight lines.
#include <algorithm>
#include <cmath>
#include <vector>

#include "laws/pieces.hpp"

namespace rcsection::detail {
namespace {

constexpr std::size_t first_strain = 3;

// Points are (strain, stress).
double stress_at(const std::vector<Point>& points, double strain) {
  const auto above = std::ranges::upper_bound(points, strain, {}, &Point::x);
  if (above == points.begin()) return above->y;
  const Point a = *(above - 1);
  if (above == points.end()) return a.y;
  return a.y + (above->y - a.y) * (strain - a.x) / (above->x - a.x);
}

std::vector<Point> read_points(const Checker& in) {
  if (in.size() < first_strain + 4 || (in.size() - first_strain) % 2 != 0) {
    in.refuse("give two or more points, a stress for each strain");
  }
  const std::size_t count = (in.size() - first_strain) / 2;
  if (count > max_law_points) in.refuse(count, " points are more than the limit of ", max_law_points);
  std::vector<Point> points;
  for (std::size_t i = 0; i < count; ++i) {
    const Point p{in.finite(first_strain + i, "a strain"), in.finite(first_strain + count + i, "a stress")};
    if (std::abs(p.x) > 1) in.refuse("the strain ", p.x, " is above 1: strains are plain ratios");
    if (i > 0 && p.x - points.back().x < smallest_number) {
      in.refuse("strains must rise, but ", p.x, " follows ", points.back().x, "; write a sudden drop as a steep line");
    }
    if (p.x * p.y < 0) in.refuse("strain and stress have opposite signs at ", p, "; compression is positive");
    points.push_back(p);
  }
  return points;
}

}  // namespace

Curve make_piecewise(const Checker& in) {
  std::vector<Point> points = read_points(in);
  Curve curve;
  curve.eps_cu = read_limit(in, 0, "eps_cu", 1);
  curve.eps_u = read_limit(in, 1, "eps_u", 1);
  read_pivot(curve, in, 2);

  const auto [weakest, strongest] = std::ranges::minmax(points, {}, &Point::y);
  const double strength = std::max(strongest.y, -weakest.y);
  if (strength < smallest_number) in.refuse("every stress is zero");
  if (std::abs(stress_at(points, 0)) > 1e-9 * strength) {
    in.refuse("the curve must pass through (0, 0), but its stress there is ", stress_at(points, 0));
  }
  curve.concrete = -weakest.y < strongest.y / 2;
  curve.tension = weakest.y < 0;

  if (curve.tension) {
    curve.cracking = -std::ranges::find(points.rbegin(), points.rend(), weakest.y, &Point::y)->x;
  }
  for (const Point p : points) {  // The first kink on either side of zero.
    if (p.y < 0) curve.yield_in_tension = -p.x;
    if (p.y > 0) curve.yield_in_compression = std::min(curve.yield_in_compression, p.x);
  }

  // Cut the curve at its limits, and pin it to zero.
  const double lo = std::max(-curve.eps_u, std::min(points.front().x, 0.0));
  const double hi = std::min(curve.eps_cu, std::max(points.back().x, 0.0));
  const Point first{lo, lo < 0 ? stress_at(points, lo) : 0.0};
  const Point last{hi, hi > 0 ? stress_at(points, hi) : 0.0};
  std::erase_if(points, [&](Point p) { return p.x <= lo || p.x >= hi || p.x == 0; });
  points.insert(points.end(), {first, Point{}, last});
  std::ranges::sort(points, {}, &Point::x);

  add_level(curve, -unlimited, lo, first.y);
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Point a = points[i - 1];
    const Point b = points[i];
    add_line(curve, a.x, a.y, b.x, b.y);
    if (b.x == 0 && a.y < 0) curve.modulus = a.y / a.x;
    if (a.x == 0 && b.y > 0) curve.modulus = b.y / b.x;
  }
  add_level(curve, hi, unlimited, last.y);
  if (curve.pieces.empty()) in.refuse("every stress within the limits is zero");
  curve.table = make_table(curve.pieces);
  return curve;
}

}  // namespace rcsection::detail
