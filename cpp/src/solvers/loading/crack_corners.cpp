#include "solvers/loading/crack_corners.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// The share of the band that a corner may pass in one step.
constexpr double band_share = 0.25;
// The tangent only predicts that share. A step that really took a corner through more than this one was too long.
constexpr double most_band_share = 0.6;
// A vertex is a corner if the outline turns there by more than this, in radians. Others only draw a curve.
constexpr double least_corner = 0.3;

}  // namespace

CrackCorners::CrackCorners(const Model& model) {
  for (const Group& group : model.groups) {
    const Curve& law = model.materials[group.material].curve;
    if (group.role != Group::Role::region || !law.softens_in_tension) continue;
    for (const Polygon& polygon : (group.area.polygons.empty() ? group.drawn : group.area).polygons) {
      for (std::size_t i = 0, count = polygon.size(); i < count; ++i) {
        const Point at = polygon[i];
        const Point in = at - polygon[(i + count - 1) % count];
        const Point out = polygon[(i + 1) % count] - at;
        if (std::abs(std::atan2(detail::cross(in, out), detail::dot(in, out))) > least_corner)
          corners_.push_back(
              {{1, at.y, at.x}, group.prestrain + detail::dot(group.tilt, at), law.settled_in_tension()});
      }
    }
  }
}

double CrackCorners::longest_step(const Station& from) const {
  double longest = unlimited;
  for (const auto& [at, prestrain, band] : corners_) {
    const double strain = dot(at, from.state.plane) - prestrain;
    const double rate = dot(at, from.rate);
    // How far the strain has yet to go, to the band's near edge and to its far edge.
    const double near = rate > 0 ? -band - strain : strain;
    const double far = near + band;
    if (far > 0) longest = std::min(longest, (std::max(near, 0.0) + band_share * band) / std::abs(rate));
  }
  return longest;
}

bool CrackCorners::passed(const Station& from, const Station& to) const {
  return std::ranges::any_of(corners_, [&](const Corner& corner) {
    const auto in_band = [&](const Station& station) {
      return std::clamp(dot(corner.at, station.state.plane) - corner.prestrain, -corner.band, 0.0);
    };
    return std::abs(in_band(to) - in_band(from)) > most_band_share * corner.band;
  });
}

}  // namespace rcsection::detail::RCSECTION_TARGET
