// The quick way to a crossing: follow the load along its line until the strains reach a limit.
//
// The travel is the part of the plane on which the load does work. At any one travel, the state on the line is the one
// of least energy, which Newton's method finds with a line search. Once that correction is small, the same step also
// moves the travel along the tangent, towards a usage of 1 (a predictor-corrector method). So the search comes from
// inside and ends at the first limit, or comes from beyond the limits and ends at the outermost one.
#pragma once

#include "solvers/crossings/cut.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// The first crossing ahead of the line's start, or the outermost one wherever it lies.
enum class Wanted : std::uint8_t { first, outermost };

/// For each line, the crossing at which it leaves the surface, to within `aimed_error`. That takes about nine
/// evaluations, and fifty at most. A line that this leaves open gets all the crossings that the `cutter` finds.
std::vector<Crossings> find_crossings(const Model& model, Cutter& cutter, std::span<const LoadLine> lines,
                                      Wanted wanted);

}  // namespace rcsection::detail::RCSECTION_TARGET
