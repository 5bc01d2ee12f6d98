#include "geometry/cells.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "errors.hpp"
#include "parallel/watch.hpp"

namespace rcsection::detail {
namespace {

// A piece of less than this share of a cell is rounding.
constexpr double no_share = 1e-11;

/// The part of a polygon where dot(normal, p) is at least `least`. A concave polygon may come out with edges doubled
/// along the cut, which hold no area.
Polygon clip(const Polygon& polygon, Point normal, double least) {
  Polygon kept;
  for_each_edge(polygon, [&](Point a, Point b) {
    const double from = dot(normal, a) - least;
    const double to = dot(normal, b) - least;
    if ((from < 0) != (to < 0)) {
      const Point met = a + (from / (from - to)) * (b - a);
      kept.push_back(met + (least - dot(normal, met)) * normal);
    }
    if (to >= 0) kept.push_back(b);
  });
  return kept;
}

Polygon clip_between(const Polygon& polygon, Point axis, double lo, double hi) {
  return clip(clip(polygon, axis, lo), -1 * axis, -hi);
}

/// The moments of the part of an area that lies in a cell, about the cell's centre. `strips` are the area's polygons,
/// clipped to the cell's row.
Moments within_cell(const std::vector<Polygon>& strips, const std::vector<Disc>& discs, Point centre, Point half) {
  Moments sum;
  for (const Polygon& strip : strips) {
    Polygon part = clip_between(strip, {1, 0}, centre.x - half.x, centre.x + half.x);
    for (Point& p : part) p = p - centre;
    sum.add(moments_of(part));
  }
  const std::array<Point, 4> cell{{{-half.x, -half.y}, {half.x, -half.y}, half, {-half.x, half.y}}};
  for (const Disc& disc : discs) {
    const Point to = disc.centre - centre;
    const double beyond = std::sqrt(dot(to, to)) - disc.radius;
    if (beyond * beyond < dot(half, half)) {
      sum.add(shared_moments(cell, {to, disc.radius, disc.sign}));
    } else if (beyond < 0) {
      sum.add(moments_of(cell), disc.sign);
    }
  }
  return sum;
}

/// A sliver's moments are mostly rounding, so they are kept to what a part of the cell can have.
Moments held_within(Moments m, Point half) {
  m.x = std::clamp(m.x, -half.x * m.area, half.x * m.area);
  m.y = std::clamp(m.y, -half.y * m.area, half.y * m.area);
  m.xx = std::min(m.xx, half.x * half.x * m.area);
  m.yy = std::min(m.yy, half.y * half.y * m.area);
  return m;
}

/// The least and the greatest radius between which an area lies, about zero.
std::pair<double, double> radii_of(const Area& area) {
  std::vector<double> radii;
  for (const Polygon& polygon : area.polygons) {
    double farthest = 0;
    for (const Point p : polygon) farthest = std::max(farthest, std::sqrt(dot(p, p)));
    radii.push_back(farthest);
  }
  for (const Disc& disc : area.discs) radii.push_back(disc.radius);
  const double whole = moments_of(area).area;
  double inner = 0;
  double outer = std::ranges::max(radii);
  for (const double radius : radii) {
    const double share = shared_area(area, {{}, {{{}, radius}}}) / whole;
    if (share < 1e-9) inner = std::max(inner, radius);
    if (share > 1 - 1e-12) outer = std::min(outer, radius);
  }
  return {inner, outer};
}

/// The direction after these steps of a turn, clockwise from the top. Opposite ones are exactly opposite.
Point spoke(std::size_t step, std::size_t steps) {
  const std::size_t halves = 2 * (step % steps);
  const double angle = std::numbers::pi * static_cast<double>(halves % steps) / static_cast<double>(steps);
  return (halves < steps ? 1 : -1) * Point{std::sin(angle), std::cos(angle)};
}

}  // namespace

// The parallelogram's a and b are the columns of the square root of three times the covariance.
Cell Cell::of(const Moments& moments, Point origin) {
  const Point c = moments.centroid();
  const double xx = 3 * std::max(moments.xx / moments.area - c.x * c.x, 0.0);
  const double yy = 3 * std::max(moments.yy / moments.area - c.y * c.y, 0.0);
  const double xy = std::clamp(3 * (moments.xy / moments.area - c.x * c.y), -std::sqrt(xx * yy), std::sqrt(xx * yy));
  const double root = std::sqrt(std::max(xx * yy - xy * xy, 0.0));
  const double factor = 1 / std::sqrt(std::max(xx + yy + 2 * root, smallest_number * moments.area));
  const Point a = factor * Point{xx + root, xy};
  const Point b = factor * Point{xy, yy + root};
  return {origin + c, moments.area, a, b, std::sqrt(std::max(dot(a, a), dot(b, b)))};
}

Cell Cell::square(Point at, double area, double side) {
  const double half = side / 2;
  return {at, area, {half, 0}, {0, half}, half};
}

Grid cut_cells(const Area& area, const Box& box, std::size_t nx, std::size_t ny, std::vector<Cell>& cut) {
  const Point size = box.high - box.low;
  Grid grid{{size.x / static_cast<double>(nx), size.y / static_cast<double>(ny)}, {}};
  const Point half = 0.5 * grid.cell;
  const double whole = grid.cell.x * grid.cell.y;
  for (std::size_t row = 0; row < ny; ++row) {
    Watch::poll();
    const double y = box.low.y + (static_cast<double>(row) + 0.5) * grid.cell.y;
    std::vector<Polygon> strips;
    for (const Polygon& polygon : area.polygons) {
      Polygon strip = clip_between(polygon, {0, 1}, y - half.y, y + half.y);
      if (!strip.empty()) strips.push_back(std::move(strip));
    }
    bool running = false;
    for (std::size_t column = 0; column < nx; ++column) {
      const Point centre{box.low.x + (static_cast<double>(column) + 0.5) * grid.cell.x, y};
      const Moments held = within_cell(strips, area.discs, centre, half);
      const bool is_whole = held.area > (1 - no_share) * whole;
      if (is_whole) {
        if (!running) grid.runs.push_back({centre, whole});
        ++grid.runs.back().count;
      } else if (held.area > no_share * whole) {
        cut.push_back(Cell::of(held_within(held, half), centre));
      }
      running = is_whole;
    }
  }
  return grid;
}

std::vector<Cell> cut_sectors(const Area& area, Point centre, std::size_t rings, std::size_t sectors) {
  Area about = area;
  if (!area.discs.empty()) centre = area.discs.front().centre;
  about.shift(-1 * centre);
  for (const Disc& disc : about.discs) {
    if (dot(disc.centre, disc.centre) > 1e-18 * disc.radius * disc.radius)
      fail("a polar mesh needs one centre, but a material has circles about several: use a grid or triangles");
  }
  const auto [inner, outer] = radii_of(about);
  const double angle = 2 * std::numbers::pi / static_cast<double>(sectors);
  std::vector<Cell> cells;
  for (std::size_t sector = 0; sector < sectors; ++sector) {
    Watch::poll();
    const Point from = spoke(sector + 1, sectors);
    const Point to = spoke(sector, sectors);
    std::vector<Polygon> wedges = about.polygons;
    for (Polygon& wedge : std::span(wedges).first(sectors > 1 ? wedges.size() : 0))
      wedge = clip(clip(wedge, {-from.y, from.x}, 0), {to.y, -to.x}, 0);
    Moments before;
    for (std::size_t ring = 1; ring <= rings; ++ring) {
      const double radius = std::lerp(inner, outer, static_cast<double>(ring) / static_cast<double>(rings));
      Moments within;
      for (const Polygon& wedge : wedges) within.add(shared_moments(wedge, {{}, radius}));
      for (const Disc& disc : about.discs)
        within.add(sector_moments(from, to, angle, std::min(radius, disc.radius)), disc.sign);
      Moments own = within;
      own.add(std::exchange(before, within), -1);
      if (own.area > no_share * angle * radius * radius) cells.push_back(Cell::of(own, centre));
    }
  }
  return cells;
}

std::vector<Polygon> rings_of(const Area& area, double side) {
  std::vector<Polygon> rings = area.polygons;
  for (const Disc& disc : area.discs) {
    const double count = 4 * std::max(2.0, std::round(std::numbers::pi / 2 * disc.radius / side));
    const double angle = 2 * std::numbers::pi / count;
    Polygon& ring = rings.emplace_back(static_cast<std::size_t>(count));
    for (std::size_t i = 0; i < ring.size(); ++i)
      ring[i] = disc.centre + disc.radius * std::sqrt(angle / std::sin(angle)) * spoke(i, ring.size());
  }
  return rings;
}

}  // namespace rcsection::detail
