// A straight line of loads, and the places at which it meets the surface.
//
// Distances are taken between whitened forces, as shares of the axial range. A `reach` is such a distance along a line.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "simd/cases.hpp"
#include "solvers/scales.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// Two points of a line whose reaches differ by less than this count as one.
inline constexpr double same_reach = 2 * accepted_error;

enum class Sense : std::uint8_t { leaves, touches, enters };

struct Crossing {
  [[nodiscard]] bool leaves() const { return sense == Sense::leaves; }
  [[nodiscard]] bool enters() const { return sense == Sense::enters; }

  Outcome state = {};
  double reach = 0;
  Sense sense = Sense::leaves;
};

struct Crossings {
  std::vector<Crossing> all;  ///< In the order of their reach.
  bool doubtful = false;      ///< The line leaves the surface somewhere, but no state could be found there.
  bool meets_level = true;    ///< For a level line: some state has its N.

  /// Those that lie more than `same_reach` past this reach.
  [[nodiscard]] std::span<const Crossing> beyond(double reach) const {
    return {std::ranges::upper_bound(all, reach + same_reach, {}, &Crossing::reach), all.end()};
  }
  /// The one at this reach, or null.
  [[nodiscard]] const Crossing* at(double reach) const {
    const auto rest = beyond(reach - 2 * same_reach);
    return rest.empty() || rest.front().reach > reach + same_reach ? nullptr : rest.data();
  }
};

/// The loads `start + t*direction`, about the centroid. The other members are gauges: the dot product of one with a
/// force less `start` is a distance.
struct LoadLine {
  LoadLine(const Model& model, const Vector& from, const Vector& way) : start(from), direction(way) {
    const Whitening whiten(model);
    const auto gauge = [&](const Vector& unit) { return (1 / force_scale(model)) * whiten(unit); };
    const double size = largest(way);
    const Vector white = whiten(Vector(way[0] / size, way[1] / size, way[2] / size));
    const Vector unit = (1 / norm(white)) * white;
    const double moment = std::sqrt(unit[1] * unit[1] + unit[2] * unit[2]);
    const Vector side = moment > aimed_error ? Vector(0, -unit[2] / moment, unit[1] / moment) : Vector(0, 0, 1);
    along = gauge(unit);
    beside = gauge(side);
    above = gauge(cross(unit, side));
    length = dot(along, way);
  }

  /// A force's distances along the line, above it and beside it.
  [[nodiscard]] Vector locate(const Vector& force) const {
    return {dot(along, force - start), dot(above, force - start), dot(beside, force - start)};
  }
  [[nodiscard]] Crossing crossing(const Outcome& state) const { return {state, dot(along, state.force - start)}; }

  Vector start;
  Vector direction;
  Vector along;
  Vector beside;  ///< Out of the upright plane, which holds the line and the direction of N.
  Vector above;   ///< Within that plane. For a level line it measures N.
  double length;  ///< The reach at t = 1.
};

/// Concrete without steel carries nothing once it has cracked through, so its surface is folded around zero load. Those
/// folds are of states that no loading reaches.
inline bool starts_on_cracked_tip(const Model& model, const LoadLine& line) {
  return has_cracked_tip(model) && line.start == Vector();
}

}  // namespace rcsection::detail::RCSECTION_TARGET
