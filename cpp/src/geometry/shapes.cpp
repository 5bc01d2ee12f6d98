#include "geometry/shapes.hpp"

#include <array>
#include <cmath>
#include <utility>

#include "errors.hpp"

namespace rcsection::detail {
namespace {

struct Edge {
  Point a;
  Point b;
  std::size_t index = 0;
  Box box;
};

bool straddles(const Edge& line, const Edge& other) {
  const Point along = line.b - line.a;
  return cross(along, other.a - line.a) * cross(along, other.b - line.a) <= 0;
}

bool clash(const Edge& e, const Edge& f, std::size_t count) {
  if (e.box.low.y > f.box.high.y || f.box.low.y > e.box.high.y) return false;
  if ((e.index + 1) % count == f.index || (f.index + 1) % count == e.index) {
    return cross(e.b - e.a, f.b - f.a) == 0 && dot(e.b - e.a, f.b - f.a) < 0;
  }
  return straddles(e, f) && straddles(f, e);
}

void check_simple(const Checker& in, const Polygon& polygon, Point origin) {
  std::vector<Edge> edges;
  edges.reserve(polygon.size());
  for_each_edge(polygon, [&](Point a, Point b) {
    Edge& edge = edges.emplace_back(Edge{a, b, edges.size(), {}});
    edge.box.include(a);
    edge.box.include(b);
  });
  std::ranges::sort(edges, {}, [](const Edge& edge) { return edge.box.low.x; });
  for (auto e = edges.begin(); e != edges.end(); ++e) {
    for (auto f = e + 1; f != edges.end() && f->box.low.x <= e->box.high.x; ++f) {
      if (clash(*e, *f, edges.size())) {
        in.refuse("the outline crosses or touches itself: the edge from ", e->a + origin, " to ", e->b + origin,
                  " meets the edge from ", f->a + origin, " to ", f->b + origin);
      }
    }
  }
}

Area make_polygon(const Checker& in, Point origin) {
  if (in.size() % 2 != 0) in.refuse("give an x and a y for each point");
  if (in.size() / 2 > max_vertices + 1) in.refuse(in.size() / 2, " vertices are more than the limit of ", max_vertices);
  Polygon polygon;
  Box box;
  for (std::size_t i = 0; i < in.size(); i += 2) {
    polygon.push_back(in.point(i, "a coordinate") - origin);
    box.include(polygon.back());
  }
  // Drawings repeat points, and close outlines to rounding only.
  const auto same = [reach = 1e-13 * box.size()](Point a, Point b) { return dot(a - b, a - b) <= reach * reach; };
  polygon.erase(std::unique(polygon.begin(), polygon.end(), same), polygon.end());
  while (polygon.size() > 1 && same(polygon.front(), polygon.back())) polygon.pop_back();
  if (polygon.size() < 3) in.refuse("give at least three distinct points");
  double area = 0;
  double spread = 0;
  for_each_edge(polygon, [&](Point a, Point b) {
    area += cross(a - polygon[0], b - polygon[0]);
    spread += std::abs(cross(a - polygon[0], b - polygon[0]));
  });
  if (spread <= 1e-12 * box.size() * box.size() || box.size() < smallest_number) {
    in.refuse("the outline has zero area: its points lie on one line");
  }
  check_simple(in, polygon, origin);
  if (area < 0) std::ranges::reverse(polygon);
  Area result;
  result.polygons.push_back(std::move(polygon));
  return result;
}

Polygon rectangle(double x, double y) { return {{-x, -y}, {x, -y}, {x, y}, {-x, y}}; }

Area make_rectangle(const Checker& in) {
  in.expect(4);
  const double width = in.positive(2, "width");
  Area area;
  area.polygons.push_back(rectangle(width / 2, in.positive(3, "height") / 2));
  return area;
}

Area make_round(const Checker& in, bool hollow) {
  in.expect(hollow ? 4 : 3);
  const double radius = in.positive(2, "diameter") / 2;
  if (!hollow) return {{}, {{{}, radius}}};
  const double thickness = in.positive(3, "thickness");
  if (thickness >= radius) in.refuse("thickness (", thickness, ") must be less than half the diameter");
  return {{}, {{{}, radius}, {{}, radius - thickness, -1}}};
}

Area make_plated(const Checker& in, Shape::Kind kind) {
  in.expect(6);
  const double x = in.positive(2, "width") / 2;
  const double y = in.positive(3, "height") / 2;
  const double web = in.positive(4, "web");
  const double flange = in.positive(5, "flange");
  const bool box = kind == Shape::Kind::box;
  const bool two_flanges = box || kind == Shape::Kind::i;
  if (web >= (box ? x : 2 * x)) in.refuse("web (", web, ") must be less than ", box ? "half " : "", "the width");
  if (flange >= (two_flanges ? y : 2 * y)) {
    in.refuse("flange (", flange, ") must be less than ", two_flanges ? "half " : "", "the height");
  }
  const double w = web / 2;
  const double f = y - flange;
  Polygon outline;
  if (kind == Shape::Kind::t) {
    outline = {{-w, -y}, {w, -y}, {w, f}, {x, f}, {x, y}, {-x, y}, {-x, f}, {-w, f}};
  } else if (kind == Shape::Kind::l) {
    outline = {{-x, -y}, {x, -y}, {x, -f}, {web - x, -f}, {web - x, y}, {-x, y}};
  } else if (kind == Shape::Kind::i) {
    outline = {{-x, -y}, {x, -y}, {x, -f}, {w, -f}, {w, f},   {x, f},
               {x, y},   {-x, y}, {-x, f}, {-w, f}, {-w, -f}, {-x, -f}};
  } else {
    return {{rectangle(x, y), rectangle(web - x, f)}, {}};  // Mirrored, so clockwise.
  }
  return {{std::move(outline)}, {}};
}

Checker checker_of(const Shape& shape) {
  static constexpr std::array names{"Polygon", "Rectangle", "Circle", "Annulus", "T", "L", "I", "Box"};
  const auto index = static_cast<std::size_t>(shape.kind);
  if (index >= names.size()) fail("unknown kind of shape");
  return {names[index], shape.numbers};
}

}  // namespace

Point anchor_of(const Shape& shape) {
  const bool polygon = shape.kind == Shape::Kind::polygon;
  if (polygon && shape.numbers.size() < 2) return {};
  return checker_of(shape).point(0, polygon ? "a coordinate" : "centre");
}

Area make_area(const Shape& shape, Point origin) {
  const Checker in = checker_of(shape);
  Area area;
  switch (shape.kind) {
    case Shape::Kind::polygon:
      return make_polygon(in, origin);
    case Shape::Kind::rectangle:
      area = make_rectangle(in);
      break;
    case Shape::Kind::circle:
    case Shape::Kind::annulus:
      area = make_round(in, shape.kind == Shape::Kind::annulus);
      break;
    default:
      area = make_plated(in, shape.kind);
  }
  area.shift(anchor_of(shape) - origin);
  return area;
}

}  // namespace rcsection::detail
