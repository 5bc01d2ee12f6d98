// A line of loads, and the states that a section goes through along it.
#pragma once

#include <optional>
#include <vector>

#include "solvers/loading/minimiser.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// A state is reported as reaching a limit from this usage on.
inline constexpr double at_limit = 1 - 1e-8;

/// The loads `base + load*direction`, about the centroid.
struct Loading {
  /// With all of the plane free but the travel.
  static Loading along(const Whitening& whiten, const Vector& base, const Vector& direction);
  /// Raises the curvature in a fixed direction, under the axial force of `base`.
  static Loading bending(const Minimiser& minimiser, const Vector& base, const Vector& curvature);

  [[nodiscard]] double travel(const Vector& plane) const { return dot(direction, plane); }
  [[nodiscard]] double load(const Vector& force) const;

  Vector base;
  Vector direction;
  Vector imposed;                   ///< A change of the plane with unit travel, and about unit strain.
  std::array<Vector, 2> free = {};  ///< Changes with no travel.
  std::array<bool, 2> held = {};    ///< Those that would only break a symmetry.
  bool by_size = false;             ///< Its stations' load is the size of the moment, which may leave the line.
};

/// A point of a trace.
struct Station {
  Outcome state = {};  ///< It is ok if it is in equilibrium, even beyond the limits.
  Vector rate = {};    ///< d(plane)/d(travel)
  double travel = 0;
  double load = 0;
  double slope = 0;  ///< d(load)/d(travel)
  double usage = 0;
  bool snapped = false;   ///< To here, from the one before.
  bool explored = false;  ///< No higher load is to be found between it and the next.
};

struct Trace {
  /// From the state `start`, under `from`, until it carries `to`.
  static Trace towards(const Whitening& whiten, const Outcome& start, const Vector& from, const Vector& to);

  Loading loading;
  Outcome start;                    ///< Unless it is ok, the trace stays empty.
  std::optional<Outcome> end = {};  ///< Where that is known beforehand.
  double goal = unlimited;          ///< A load at which to stop.
  std::vector<Station> stations = {};

  /// The last of those with the greatest load.
  [[nodiscard]] std::size_t peak() const;
};

}  // namespace rcsection::detail::RCSECTION_TARGET
