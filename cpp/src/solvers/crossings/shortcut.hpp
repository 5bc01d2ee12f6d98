// The crossings of lines that meet the surface plainly, as nearly all do, at a small share of a full search's cost.
//
// Newton's method finds where a line leaves, and the screen shows that it cannot enter. Failing that, Newton's method
// starts in each patch that the line may meet and that faces one way. What it finds must then enter and leave in turn.
#pragma once

#include <span>
#include <vector>

#include "solvers/crossings/crossings.hpp"
#include "solvers/crossings/survey.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// Those that are not marked as plain need a full search. `chart` is a smooth one.
std::vector<Crossings> plain_crossings(const Survey& survey, Chart& chart, std::span<const Line> lines);

}  // namespace rcsection::detail::RCSECTION_TARGET
