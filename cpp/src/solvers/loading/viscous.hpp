// The way of a snap: the path of steepest descent of the energy, which a viscous section would take.
//
// Newton's steps also lead downhill, but they cut across ridges, and so may end on another branch.
#pragma once

#include "simd/vector.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// An implicit step along that path, no longer than `radius`. `push` is the force that is out of balance. It and the
/// symmetric `stiffness` are in freedoms that are orthonormal once whitened.
Vector viscous_step(const std::array<Vector, 3>& stiffness, const Vector& push, double radius);

}  // namespace rcsection::detail::RCSECTION_TARGET
