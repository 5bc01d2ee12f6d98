// The sizes against which the solvers measure forces, moments and errors.
#pragma once

#include <algorithm>

#include "model/model.hpp"
#include "simd/vector.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

// The error in force at which the solvers aim, as a share of `force_scale`.
inline constexpr double aimed_error = 1e-12;
// The greatest error that they accept in an answer, as the same share. The promise to users is 1e-10.
inline constexpr double accepted_error = 5e-11;

/// A finite size for the section's axial forces: the axial range, or twice the N of the compression tip if the tensile
/// strength is infinite.
inline double force_scale(const Model& model) {
  return model.traits.unbounded ? 2 * model.compression[0] : model.compression[0] - model.tension[0];
}

/// `accepted_error` for a crossing. It is less where a code's caps leave under half of the axial range, because the
/// promise goes by what they leave.
inline double accepted_miss(const Model& model) {
  const double capped = std::min(model.greatest_n, model.compression[0]) - std::max(model.least_n, model.tension[0]);
  return std::clamp(2 * capped / force_scale(model) * accepted_error, aimed_error, accepted_error);
}

/// Whether the tip in pure tension lies at zero load, as it does once concrete without steel has cracked. The solvers
/// call this a cracked tip.
inline bool has_cracked_tip(const Model& model) {
  return model.traits.softens_in_tension && std::abs(model.tension[0]) < accepted_error * force_scale(model);
}

/// Applies Model::whitening. It turns moments into forces, and strains into curvatures. In those
/// terms a thin wall looks square, and its moment turns about as fast as its neutral axis.
struct Whitening {
  explicit Whitening(const Model& model) : yy(model.whitening[0]), xy(model.whitening[1]), xx(model.whitening[2]) {}

  /// Whitens the last two components of a Vector or a V3, and leaves the first as it is.
  template <class Triple>
  [[nodiscard]] RCSECTION_INLINE Triple operator()(const Triple& a) const {
    return {a[0], yy * a[1] + xy * a[2], xy * a[1] + xx * a[2]};
  }

  [[nodiscard]] Vector inverse(const Vector& a) const {
    const double determinant = yy * xx - xy * xy;
    return {a[0], (xx * a[1] - xy * a[2]) / determinant, (yy * a[2] - xy * a[1]) / determinant};
  }

  double yy;
  double xy;
  double xx;
};

}  // namespace rcsection::detail::RCSECTION_TARGET
