// The table of every analysis that the core runs over a batch of cases.
//
// A row `ROW(name, ...)` of the first list stands for the kernel `run_name`, in solvers/analyses. One of the second
// stands for `compose_name`, in section/, which may run other analyses. Section's methods and Python ask for both by
// name. The other columns are the members of `Analysis`, in order.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "rcsection/section.hpp"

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
  ROW(diagram, 1, state, 2000, bounded_range) \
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
  /* From those, a compression of concrete and a tension of steel, or 0 for its yield: the first state with either. */ \
  ROW(strained, 6, state, 400, limit_and_full_laws) \
  ROW(strained_along, 6, state, 400, limit_and_full_laws) \
  /* A pin-ended member, from N, the Mx and My at each end, its lengths under Mx and under My, and the greatest */ \
  /* factor on the load to try. It gives the last state at each of 15 stations, or else at the critical one. */ \
  ROW(column, 8, check, 600, full_laws)

#define RCSECTION_COMPOSITES(ROW) \
  /* Equal steps of N over the axial range, both ends included. */ \
  ROW(levels, 0, number, 0.1, bounded_range) \
  /* How many fibres the method gives the regions. */ \
  ROW(fibre_count, 0, number, 0.1, nothing) \
  /* From N, and 1 for even spacing or else 0: the capacities around a contour. */ \
  ROW(contour, 2, state, 7, limit) \
  /* From N, an angle, the tensile strength and the concrete's modulus: the linear section as it cracks. */ \
  ROW(cracking, 4, state, 2, nothing) \
  ROW(cracking_along, 4, state, 2, nothing) \
  /* From a plane: a value for each bar; or for each region and then each steel, its least and greatest strain, */ \
  /* and its least and greatest stress. */ \
  ROW(bar_strains, 3, number, 0.1, nothing) \
  ROW(bar_stresses, 3, number, 0.1, nothing) \
  ROW(extremes, 3, number, 1, nothing) \
  /* From a plane: the least strain of any steel, without its prestrain. */ \
  ROW(steel_strain, 3, number, 1, nothing) \
  /* From a plane, a point in drawing coordinates, and the index of a region or -1 for the one that holds it. */ \
  ROW(point_stress, 6, number, 2, nothing) \
  /* From a ColumnCase: its verdict; or its states under the load, as from `column`. */ \
  ROW(check_column, 13, column_check, 3000, full_laws) \
  ROW(column_states, 13, state, 100, full_laws)
// clang-format on

namespace rcsection::detail {

struct Analysis {
  /// The type of one case's result: a double, or the struct of that name in rcsection/results.hpp. A `verdict` is a
  /// Check that is the worst over the loads that a minimum eccentricity makes of the case's.
  enum class Result : std::uint8_t { number, forces, tangent, response, state, check, verdict, column_check };
  /// What a section must have. A `limit` is a strain limit in compression. `full_laws` describe every strain, which a
  /// stress block does not; analyses that need them are never factored. A `bounded_range` is a limit, and a finite
  /// tensile strength.
  enum class Needs : std::uint8_t { nothing, limit, bounded_range, full_laws, limit_and_full_laws };

  std::string_view name;
  std::size_t arguments;  ///< The numbers that each case takes.
  Result result;
  double integrations;  ///< The rough cost of a kernel's case, or of each point of a composite's.
  Needs needs;
  std::size_t index = 0;   ///< Its row in the table.
  std::size_t points = 1;  ///< The results that each case gives.

  [[nodiscard]] bool needs_limit() const { return needs != Needs::nothing && needs != Needs::full_laws; }
  [[nodiscard]] bool needs_full_laws() const {
    return needs == Needs::full_laws || needs == Needs::limit_and_full_laws;
  }
  /// In bytes, for one case.
  [[nodiscard]] std::size_t result_size() const;
  [[nodiscard]] bool is_composite() const { return index >= kernel_rows; }
  /// In integrations, for one case. Chunks and threads are sized by it.
  [[nodiscard]] double cost() const {
    return is_composite() ? integrations * static_cast<double>(points) : integrations;
  }
  /// What takes its place for the greatest load of a section that softens. Any further arguments of that are infinite.
  [[nodiscard]] Analysis at_peak() const;

#define RCSECTION_ROW(...) +1  // NOLINT(bugprone-macro-parentheses)
  static constexpr std::size_t kernel_rows = 0 RCSECTION_ANALYSES(RCSECTION_ROW);
#undef RCSECTION_ROW
};

Analysis analysis_named(std::string_view name, std::size_t points = 1);
/// The name of the check along this path.
std::string_view check_along(LoadPath path);

}  // namespace rcsection::detail
