// The table of every analysis that the core runs over a batch of cases.
//
// The row `ROW(name, ...)` stands for the kernel `run_name`, in a file of solvers/analyses. Python and the C++ class
// ask for it by that name. The other columns are the members of `Analysis`, in order.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

// clang-format off
#define RCSECTION_ANALYSES(ROW) \
  /* From the plane e0, kx, ky: its forces, its tangent, both, or the depth of its neutral axis. */ \
  ROW(forces, 3, forces, 1, nothing) \
  ROW(stiffness, 3, tangent, 2, nothing) \
  ROW(response, 3, response, 2, nothing) \
  ROW(depth, 3, number, 0.5, nothing) \
  /* From such a plane, and the index of a block among the distinct laws of the regions: the block's stress. */ \
  ROW(block_stress, 4, number, 2, nothing) \
  /* The ultimate state at a depth and a neutral-axis angle. */ \
  ROW(ultimate, 2, state, 2, limit) \
  /* The ultimate state under an N, at a neutral-axis angle or along a direction of the moment. */ \
  ROW(capacity, 2, state, 7, limit) \
  ROW(capacity_along, 2, state, 25, limit) \
  /* A point of an N-M diagram: as capacity_along, but the moment may be negative. */ \
  ROW(cut, 2, state, 25, limit) \
  /* From a direction of the moment: a closed diagram, up one side and down the other at evenly spaced levels. */ \
  ROW(diagram, 1, state, 2000, limit) \
  /* Checks of the load N, Mx, My: against the surface, or against the greatest load that the loading reaches. */ \
  ROW(radial, 3, verdict, 25, limit) \
  ROW(constant_n, 3, verdict, 25, limit) \
  ROW(peak_radial, 3, verdict, 500, limit_and_full_laws) \
  ROW(peak_constant_n, 3, verdict, 500, limit_and_full_laws) \
  /* The load from which a radial check measures. It ignores its argument. */ \
  ROW(check_origin, 1, forces, 1, limit) \
  /* The state under the load N, Mx, My. */ \
  ROW(equilibrium, 3, state, 15, full_laws) \
  /* From N, an angle, the greatest curvature and the greatest loss of strength: the points of a moment-curvature */ \
  /* curve, and then its cracking, first yield and peak. If only one point is asked for, that is the peak. */ \
  ROW(curve, 4, state, 500, limit_and_full_laws) \
  ROW(curve_along, 4, state, 500, limit_and_full_laws) \
  /* A pin-ended member, from N, the Mx and My at each end, its lengths under Mx and under My, and the greatest */ \
  /* factor on the load to try. It gives the last state at each of 15 stations, or else at the critical one. */ \
  ROW(column, 8, check, 600, full_laws)
// clang-format on

namespace rcsection::detail {

struct Analysis {
  /// The type of one case's result: a double, or the struct of that name in rcsection/results.hpp. A `verdict` is a
  /// Check that is the worst over the loads that a minimum eccentricity makes of the case's.
  enum class Result : std::uint8_t { number, forces, tangent, response, state, check, verdict };
  /// What a section must have. A `limit` is a strain limit in compression. `full_laws` describe every strain, which a
  /// stress block does not; analyses that need them are never factored.
  enum class Needs : std::uint8_t { nothing, limit, full_laws, limit_and_full_laws };

  std::string_view name;
  std::size_t arguments;  ///< The numbers that each case takes.
  Result result;
  double integrations;  ///< The rough cost of a case, by which chunks and threads are sized.
  Needs needs;
  std::size_t index = 0;   ///< Its row in the table.
  std::size_t points = 1;  ///< The results that each case gives.

  [[nodiscard]] bool needs_limit() const { return needs == Needs::limit || needs == Needs::limit_and_full_laws; }
  [[nodiscard]] bool needs_full_laws() const {
    return needs == Needs::full_laws || needs == Needs::limit_and_full_laws;
  }
  /// In bytes, for one case.
  [[nodiscard]] std::size_t result_size() const;
};

const Analysis& analysis_named(std::string_view name);

}  // namespace rcsection::detail
