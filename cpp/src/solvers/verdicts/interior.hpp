// Which loads lie inside the surface, as the crossings of a line from a known inner point tell it.
#pragma once

#include "solvers/crossings/search.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// A load that the section carries: zero, unless prestress puts that outside the surface. It is then the middle of the
/// contour half-way up the axial range, and NaN if even that is not inside.
Vector origin_of(const Model& model);

/// Of the point at this reach, on a line that starts inside and stays so until `margin` before its first crossing.
Side side_from_inside(const Crossings& found, double reach, double margin);

/// Of a load about the centroid. The surface itself counts as inside.
Side side_of(const Model& model, const Vector& load);

}  // namespace rcsection::detail::RCSECTION_TARGET
