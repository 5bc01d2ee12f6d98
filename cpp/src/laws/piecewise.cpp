// A user's curve of straight lines.
#include <algorithm>
#include <cmath>
#include <vector>

#include "geometry/area.hpp"
#include "laws/pieces.hpp"

namespace rcsection::detail {
namespace {

constexpr std::size_t first_strain = 3;
// The elastic line is the chord to this strain, at which no steel has yielded, so that a point next to zero cannot tilt
// it.
constexpr double elastic_strain = 5e-4;
// The plastic strain at the proof stress.
constexpr double proof_strain = 2e-3;
// A point lies on a line if it misses it by less than this share of the stress.
constexpr double on_a_line = 1e-3;
// A corner is the yield point if the proof stress is at most this many times as high, or the curve has no other corner.
constexpr double nearly_level = 1.02;

// Points are (strain, stress).
double stress_at(const std::vector<Point>& points, double strain) {
  const auto above = std::ranges::upper_bound(points, strain, {}, &Point::x);
  if (above == points.begin()) return above->y;
  const Point a = *(above - 1);
  if (above == points.end()) return a.y;
  return a.y + (above->y - a.y) * (strain - a.x) / (above->x - a.x);
}

std::vector<Point> read_points(const Checker& in) {
  if (in.size() < first_strain + 4) in.refuse("give two or more points, a stress for each strain");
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

struct Yield {
  double stress = unlimited;
  double strain = unlimited;  ///< On the elastic line.
  bool rounded = false;
};

/// The yield on the side of zero that has this sign: at the `stated` stress if that is finite, at the corner of a curve
/// that has a sharp one, and otherwise at the proof stress. It depends on the curve alone, and not on its points.
Yield find_yield(const std::vector<Point>& points, double sign, double stated) {
  std::vector<Point> side{{}};
  for (const Point p : points) {
    if (sign * p.x > 0) side.push_back(sign * p);
  }
  std::ranges::sort(side, {}, &Point::x);
  const double modulus = stress_at(side, elastic_strain) / elastic_strain;
  if (!(modulus > 0)) return {};
  if (stated != unlimited) return {stated, stated / modulus};
  const auto plastic = [&](Point p) { return p.x - p.y / modulus; };
  side.push_back({side.back().x + side.back().y / modulus + 2 * proof_strain, side.back().y});
  const auto past = std::ranges::find_if(side, [&](Point p) { return plastic(p) >= proof_strain; });
  const Point a = *(past - 1);
  const auto on_line = [&](double strain) {
    return a.y + (past->y - a.y) * (strain - plastic(a)) / (plastic(*past) - plastic(a));
  };
  const double corner = on_line(0);
  const auto passes_through = [&](Point p) { return std::abs(on_line(plastic(p)) - p.y) <= on_a_line * p.y; };
  const bool has_corner = std::abs(stress_at(side, corner / modulus) - corner) < on_a_line * corner;
  const bool rounded = !has_corner || (on_line(proof_strain) > nearly_level * corner &&
                                       !std::all_of(past, side.end() - 1, passes_through));
  const double greatest = std::ranges::max_element(side.begin(), past, {}, &Point::y)->y;
  const double stress = rounded ? std::max(on_line(proof_strain), greatest) : corner;
  return {stress, stress / modulus, rounded};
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
  const double fy = (in.size() - first_strain) % 2 == 0 ? unlimited : in.positive(in.size() - 1, "fy");
  if (fy != unlimited && fy > (1 + on_a_line) * strength) in.refuse("fy (", fy, ") is above every stress of the curve");
  const Yield in_tension = find_yield(points, -1, fy);
  curve.yield_in_tension = in_tension.strain;
  curve.yield_stress = in_tension.stress;
  curve.rounded = in_tension.rounded;
  curve.yield_in_compression = find_yield(points, 1, fy).strain;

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
