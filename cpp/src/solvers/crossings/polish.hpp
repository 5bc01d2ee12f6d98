// From a guess within a patch to the crossing itself, by Broyden's method. It needs forces alone, and no tangent.
#pragma once

#include <optional>
#include <span>

#include "solvers/crossings/crossings.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

struct Guess {
  const Line* line;
  const Patch* patch;
  Aim aim;
};

/// With neither, the line misses the patch.
struct Polished {
  std::optional<Crossing> crossing;
  bool failed = false;  ///< The patch must be divided.
};

/// For at most `lanes` guesses. No step leaves its patch. `chart` is a smooth one, and `actual` is not.
std::array<Polished, lanes> polish(Chart& chart, UltimatePath& actual, std::span<const Guess> some);

}  // namespace rcsection::detail::RCSECTION_TARGET
