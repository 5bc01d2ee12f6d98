#include "geometry/meshes.hpp"

#include <cmath>
#include <map>
#include <utility>

#include "errors.hpp"

namespace rcsection::detail {
namespace {

/// A vertical edge. `step` is +1 if the area lies to its right, and -1 if to its left.
struct Upright {
  double x;
  double low;
  double high;
  int step;
};

std::vector<Upright> uprights_of(const Area& area, double tolerance) {
  const char* const rule = "method \"rectangles\" needs outlines parallel to the axes, but a region has ";
  if (!area.discs.empty()) fail(rule, "a circle: use \"exact\"");
  std::vector<Upright> uprights;
  for (const Polygon& polygon : area.polygons) {
    for_each_edge(polygon, [&](Point a, Point b) {
      if (std::abs(a.y - b.y) <= tolerance && std::abs(a.x - b.x) > tolerance) return;
      if (std::abs(a.x - b.x) > tolerance)
        fail(rule, "a sloping edge, along ", b - a, ": use \"exact\" or \"triangles\"");
      uprights.push_back({a.x, std::min(a.y, b.y), std::max(a.y, b.y), b.y < a.y ? 1 : -1});
    });
  }
  std::ranges::sort(uprights, {}, &Upright::x);
  return uprights;
}

}  // namespace

std::vector<Triangle> cut_triangles(const Area& area) {
  if (!area.discs.empty()) fail("method \"triangles\" needs polygons, but a region has a circle: use \"exact\"");
  std::vector<Triangle> triangles;
  for (const Polygon& p : area.polygons) {
    for (std::size_t i = 2; i < p.size(); ++i) {
      if (cross(p[i - 1] - p[0], p[i] - p[0]) != 0) triangles.push_back({p[0], p[i - 1], p[i]});
    }
  }
  return triangles;
}

std::vector<Box> cut_rectangles(const Area& area, double tolerance) {
  const std::vector<Upright> uprights = uprights_of(area, tolerance);
  std::vector<double> levels;
  for (const Upright& edge : uprights) levels.insert(levels.end(), {edge.low, edge.high});
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end(), [&](double a, double b) { return b - a <= tolerance; }),
               levels.end());

  std::vector<Box> boxes;
  // The latest box with these left and right sides, which may grow upwards.
  std::map<std::pair<double, double>, std::size_t> latest;
  for (std::size_t i = 1; i < levels.size(); ++i) {
    const double middle = (levels[i - 1] + levels[i]) / 2;
    int depth = 0;
    double left = 0;
    for (const Upright& edge : uprights) {
      if (middle < edge.low || middle >= edge.high) continue;
      if (depth == 1 && edge.x > left) {
        const auto [entry, fresh] = latest.try_emplace({left, edge.x}, boxes.size());
        if (fresh || boxes[entry->second].high.y != levels[i - 1]) {
          entry->second = boxes.size();
          boxes.push_back({{left, levels[i - 1]}, {edge.x, 0}});
        }
        boxes[entry->second].high.y = levels[i];
      }
      depth += edge.step;
      left = edge.x;
    }
  }
  return boxes;
}

}  // namespace rcsection::detail
