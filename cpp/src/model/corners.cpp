// Finds where the width of a stress block may stop shrinking, or begin to.
#include <cmath>

#include "model/model.hpp"

namespace rcsection::detail {
namespace {

// An outline has a corner where the cosine of its turn is below this, at 20 degrees. Lesser turns make a smooth curve.
constexpr double corner_cosine = 0.94;

/// The corners of an area, and the middle of each round part. A lone convex shape has no neck, and so gets none.
std::vector<Point> corners_of(const Area& area) {
  std::vector<Point> corners;
  corners.reserve(area.discs.size() + 4 * area.polygons.size());
  bool convex = area.polygons.size() + area.discs.size() == 1;
  for (const Disc& disc : area.discs) corners.push_back(disc.centre);
  for (const Polygon& polygon : area.polygons) {
    const std::size_t before = corners.size();
    Point middle;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      const Point at = polygon[(i + 1) % polygon.size()];
      const Point in = at - polygon[i];
      const Point out = polygon[(i + 2) % polygon.size()] - at;
      if (dot(in, out) < corner_cosine * std::sqrt(dot(in, in) * dot(out, out))) corners.push_back(at);
      convex = convex && cross(in, out) >= 0;
      middle = middle + (1.0 / static_cast<double>(polygon.size())) * at;
    }
    if (corners.size() == before) corners.push_back(middle);
  }
  return convex ? std::vector<Point>() : corners;
}

std::vector<Area> zones_of(const Area& area) {
  Area solid = area;
  const std::size_t holes =
      std::erase_if(solid.polygons, [](const Polygon& polygon) { return moments_of(polygon).area < 0; }) +
      std::erase_if(solid.discs, [](const Disc& disc) { return disc.sign < 0; });
  return holes == 0 ? std::vector{area} : std::vector{area, solid};
}

}  // namespace

void find_block_corners(Model& model) {
  model.block_corners.clear();
  for (const Group& group : model.groups) {
    Material& material = model.materials[group.material];
    if (group.role != Group::Role::region || !material.curve.is_block()) continue;
    model.traits.openings = model.traits.openings || group.area.polygons.size() + group.area.discs.size() > 1;
    if (material.curve.narrowing > 0) material.zones = zones_of(group.area);
    for (const Point at : corners_of(group.area)) model.block_corners.push_back({at, group.material});
  }
}

}  // namespace rcsection::detail
