// What the analyses take and return.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "rcsection/description.hpp"

namespace rcsection {

/// (e0, kx, ky): strain = e0 + kx*y + ky*x, with x and y from the reference point.
using Plane = std::array<double, 3>;
/// (N, Mx, My): the integrals of stress times (1, y, x).
using Forces = std::array<double, 3>;
/// d(N, Mx, My)/d(e0, kx, ky), a row for each force.
using Tangent = std::array<std::array<double, 3>, 3>;

/// What a frame solver asks of a section at each iteration.
struct Response {
  Forces forces;
  Tangent tangent;
};

struct Fibre {
  Point at;
  double area = 0;
};

/// How regions are integrated. Bars and smeared steel are always exact.
struct Method {
  /// Three closed forms; then fibres on a grid, in rings and sectors, in triangles, or at given points.
  enum class Kind : std::uint8_t { exact, triangles, rectangles, fibres, polar, triangular, points };
  /// Gives the fibres of about `count` triangles over what an odd number of the `rings` enclose. Any thread may call
  /// it.
  using Triangulate = std::vector<Fibre> (*)(const std::vector<std::vector<Point>>& rings, double count,
                                             unsigned order);

  Kind kind = Kind::exact;
  std::uint32_t nx = 0;     ///< The cells across the regions' bounding box, or the rings, or the triangles.
  std::uint32_t ny = 0;     ///< The cells up that box, or the sectors.
  std::uint32_t order = 1;  ///< The Gauss points each way in a cell of a grid, or in a triangle.
  Triangulate triangulate = nullptr;
  std::shared_ptr<const std::vector<Fibre>> own = {};  ///< For `points`, in drawing coordinates.
  friend bool operator==(const Method&, const Method&) = default;
};

enum class Status : std::uint8_t {
  ok,
  invalid_input,  ///< An argument is NaN or infinite.
  out_of_range,   ///< The section cannot carry the load.
  no_solution,    ///< The section carries this N, but not together with a moment in this direction.
  not_converged,  ///< The solver found neither an answer nor proof that there is none.
};

/// The limit that a state has reached. With `axial_cap`, the forces are those of an ultimate plane, scaled down to a
/// cap on N.
enum class Limit : std::uint8_t { none, eps_cu, eps_pivot, eps_u, axial_cap };

/// One case's answer. Unless the status is ok, the numbers are NaN.
struct State {
  Forces forces;
  Plane strain;
  Status status;
  Limit limit;
};

/// The result of checking a load against the surface.
struct Check {
  State state;         ///< The ultimate state that governs.
  double utilisation;  ///< Infinite if the load fails however it is scaled; NaN if there is no answer.
  Forces load = {};    ///< As it was checked, with any moment that a minimum eccentricity raised.
};

/// A moment-curvature curve. An event that the curve does not have is a State that is not ok.
struct MomentCurvature {
  std::vector<State> points;
  State cracking;
  State first_yield;
  State peak;
};

/// One bar, in drawing coordinates.
struct PlacedBar {
  Point at;
  double area;
  double prestrain;
};

struct RequiredSteel {
  double factor;            ///< On the area of the chosen steel. Infinite if no amount is enough.
  double area;              ///< Of the chosen steel, with that factor.
  double most = 0;          ///< The greatest factor that was open to the search.
  bool by_minimum = false;  ///< Whether `min_ratio` governs, and not the loads.
};

/// The first-order loads on the sections at a member's two ends. Equal signs are single curvature.
using EndLoads = std::array<Forces, 2>;

/// A member is solved at so many evenly spaced sections, its ends included.
inline constexpr std::size_t column_stations = 15;

struct ColumnCheck {
  double utilisation;  ///< The load over the limit load. NaN if there is no answer.
  bool buckles;        ///< Whether stability governs, and not the section.
  EndLoads analysed;   ///< With the greater N at both ends, and the imperfection that governs.
  bool grows = false;  ///< Whether the rule's `growth_limit` governs.
  Forces at_end = {};  ///< If the section at an end governs, its load as it was checked. Otherwise NaN.
};

/// An area with its centroid, in drawing coordinates, and its second moments about that.
struct Properties {
  double area;
  Point centroid;
  double ixx;  ///< The integral of y*y.
  double iyy;
  double ixy;
};

}  // namespace rcsection
