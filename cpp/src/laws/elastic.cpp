// The laws that start elastic in tension too: elastic-plastic steel, and the linear law.
#include <algorithm>
#include <array>

#include "laws/pieces.hpp"

namespace rcsection::detail {

Curve make_elastic_plastic(const Checker& in) {
  in.expect(4);
  Curve curve;
  curve.pieces.reserve(3);
  curve.tension = curve.symmetric = true;
  const double fy = curve.strength = curve.yield_stress = in.positive(0, "fy");
  curve.modulus = in.positive(1, "modulus");
  const double limit = curve.eps_cu = curve.eps_u = read_limit(in, 2, "eps_u", 1);
  const double hardening = in.finite(3, "hardening");
  if (hardening < 0 || hardening > curve.modulus) {
    in.refuse("hardening must lie between 0 and the modulus, not at ", hardening);
  }
  if (fy > curve.modulus / 4) {
    in.refuse("fy/modulus is ", fy / curve.modulus, ", which is no yield strain: give both in one unit");
  }
  curve.yield_in_tension = curve.yield_in_compression = fy / curve.modulus;
  const double yield = std::min(fy / curve.modulus, limit);
  const double stress = yield < limit ? fy : curve.modulus * limit;
  const double end = hardening > 0 ? limit : yield;
  const double last = stress + hardening * (end - yield);
  add_level(curve, -unlimited, -end, -last);
  add_polynomial(curve, -end, -yield, std::array{-stress, hardening});
  add_polynomial(curve, -yield, yield, std::array{0.0, curve.modulus});
  add_polynomial(curve, yield, end, std::array{stress, hardening});
  add_level(curve, end, unlimited, last);
  return curve;
}

Curve make_linear(const Checker& in) {
  in.expect(2);
  Curve curve;
  curve.modulus = in.positive(0, "modulus");
  curve.tension = in.finite(1, "tension") != 0;
  curve.concrete = !curve.tension;
  curve.strength = 1e-3 * curve.modulus;
  add_polynomial(curve, curve.tension ? -unlimited : 0.0, unlimited, std::array{0.0, curve.modulus});
  return curve;
}

}  // namespace rcsection::detail
