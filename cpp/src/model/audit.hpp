// Facts about a section's bars that may show a slip in drawing it. The model takes bars as points; here they are discs.
#pragma once

#include <cstddef>
#include <string>

#include "rcsection/description.hpp"

namespace rcsection::detail {

/// How many bars or voids have a fault, and where one of them is, in drawing coordinates.
struct Finding {
  std::size_t count = 0;
  Point at;
};

struct Audit {
  double gross = 0;     ///< The area of the regions.
  double steel = 0;     ///< The area of the steel that is not external.
  double thickest = 0;  ///< The greatest diameter that was given.
  Finding overlap;
  Finding protrusion;
  Finding filled;  ///< Of voids, as in `Regions`.
};

/// A bar with less clear cover than `least_cover` protrudes. In a small section, less is asked.
Audit audit(const Description& description, double least_cover);

/// Why the description may get no verdict; empty if it has no slip but those that are intended.
std::string unintended_slip(const Description& description);

}  // namespace rcsection::detail
