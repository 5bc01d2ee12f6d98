// The load from which radial checks measure.
#pragma once

#include "solvers/scales.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// It is a load that the section carries: zero, unless prestress puts zero outside the surface. It is then the middle
/// of the contour half-way up the axial range, or NaN if even that is not inside.
Vector origin_of(const Model& model);

}  // namespace rcsection::detail::RCSECTION_TARGET
