#include "laws/curve.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "errors.hpp"
#include "laws/pieces.hpp"

namespace rcsection::detail {
namespace {

Curve start_concrete(const Checker& in, std::size_t eps_cu, std::size_t eps_pivot) {
  Curve curve;
  curve.pieces.reserve(2);
  curve.concrete = true;
  curve.strength = in.positive(0, "fc");
  curve.eps_cu = read_strain(in, eps_cu, "eps_cu");
  read_pivot(curve, in, eps_pivot);
  return curve;
}

Piece& add_rising(Curve& curve, Piece::Kind kind, double hi, double peak, double shape) {
  return curve.pieces.emplace_back(
      Piece{.kind = kind, .hi = hi, .strength = curve.strength, .peak = peak, .shape = shape});
}

// With C the binomial coefficient: C(n, i) for even i, then C(n - 1, i)/(i + 4) for odd i.
void fill_binomial_series(Piece& piece) {
  double whole = 1;
  double lowered = 1;
  for (std::size_t i = 0; i < 2 * binomial_terms; ++i) {
    const auto order = static_cast<double>(i);
    if (i % 2 == 0) {
      piece.c[i / 2] = whole;
    } else {
      piece.c[binomial_terms + i / 2] = lowered / (order + 4);
    }
    whole *= (piece.shape - order) / (order + 1);
    lowered *= (piece.shape - 1 - order) / (order + 1);
  }
}

Curve make_parabola_rectangle(const Checker& in) {
  in.expect(5);
  Curve curve = start_concrete(in, 2, 4);
  const double peak = read_strain(in, 1, "eps_c2");
  const double n = in.finite(3, "n");
  if (n < 1) in.refuse("n must be at least 1, not ", n);
  if (peak > curve.eps_cu) in.refuse("eps_c2 (", peak, ") exceeds eps_cu (", curve.eps_cu, ")");
  curve.modulus = n * curve.strength / peak;
  if (n == 1 || n == 2) {
    add_polynomial(curve, 0, peak, std::array{0.0, curve.modulus, (1 - n) * curve.strength / (peak * peak)});
  } else {
    Piece& piece = add_rising(curve, Piece::Kind::power, peak, peak, n);
    piece.origin = peak;
    fill_binomial_series(piece);
  }
  add_level(curve, peak, unlimited, curve.strength);
  return curve;
}

Curve make_sargin(const Checker& in) {
  in.expect(5);
  Curve curve = start_concrete(in, 2, 4);
  const double peak = read_strain(in, 1, "eps_c1");
  const double k = in.positive(3, "k");
  const double end = curve.eps_cu / peak;
  if (1 + (k - 2) * end < 1e-6) {
    in.refuse("with k = ", k, " the law has a pole at strain ", peak / (2 - k), ", within eps_cu (", curve.eps_cu, ")");
  }
  if (end > k) in.refuse("the stress turns to tension at strain ", k * peak, ", within eps_cu (", curve.eps_cu, ")");
  if (k <= 1 || k > 50) in.refuse("k must be above 1 and at most 50, not ", k);
  curve.modulus = k * curve.strength / peak;
  curve.softens = end > 1;
  curve.softens_mildly = sargin_ratio(end, k) >= 0.5;
  add_rising(curve, Piece::Kind::sargin, curve.eps_cu, peak, k);
  add_level(curve, curve.eps_cu, unlimited, curve.strength * sargin_ratio(end, k));
  return curve;
}

Curve make_polynomial(const Checker& in) {
  constexpr std::size_t first = 4;
  if (in.size() <= first || in.size() > first + max_degree) in.refuse("give 1 to ", max_degree, " coefficients");
  Curve curve = start_concrete(in, 1, 3);
  const double end = std::min(curve.eps_cu, read_limit(in, 2, "plateau"));
  std::array<double, max_degree + 1> c{};
  for (std::size_t i = first; i < in.size(); ++i) {
    c[i - first + 1] = curve.strength * in.any(i);
    if (!(std::abs(in.any(i)) < 1e100)) in.refuse("coefficient ", i - first + 1, " is NaN or too large");
  }
  // A dip between samples is too shallow to fold a surface.
  constexpr int samples = 128;
  double stress = 0;
  bool rises_again = false;
  curve.strength = 0;
  for (int step = 1; step <= samples; ++step) {
    const double strain = end * step / samples;
    double slope = 0;
    stress = 0;
    for (std::size_t i = max_degree + 1; i-- > 0;) {
      slope = slope * strain + stress;
      stress = stress * strain + c[i];
    }
    curve.strength = std::max(curve.strength, stress);
    rises_again = rises_again || (curve.softens && slope > 0);
    curve.softens = curve.softens || slope * end < -1e-12 * curve.strength;
    if (stress < -1e-12 * curve.strength) in.refuse("the stress turns to tension near strain ", strain);
  }
  if (curve.strength < smallest_number) in.refuse("every stress is zero");
  if (curve.strength > largest_number) in.refuse("the stress exceeds 1e20");
  curve.modulus = c[1];
  curve.softens_mildly = !rises_again && stress >= 0.5 * curve.strength;
  add_polynomial(curve, 0, end, c);
  add_level(curve, end, unlimited, stress);
  return curve;
}

Curve make_stress_block(const Checker& in) {
  in.expect(4);
  Curve curve = start_concrete(in, 2, 3);
  const double ratio = in.positive(1, "depth_ratio");
  if (ratio > 1) in.refuse("depth_ratio must be at most 1, not ", ratio);
  add_rising(curve, Piece::Kind::block, unlimited, curve.eps_cu, ratio).c[0] = curve.strength;
  return curve;
}

Curve make_elastic_plastic(const Checker& in) {
  in.expect(4);
  Curve curve;
  curve.pieces.reserve(3);
  curve.tension = curve.symmetric = true;
  const double fy = curve.strength = in.positive(0, "fy");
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

}  // namespace

double Curve::settled_in_tension() const {
  const auto changing = std::ranges::find_if(pieces, [](const Piece& p) { return p.kind != Piece::Kind::constant; });
  return std::max(0.0, -changing->lo);
}

double Curve::settled_in_compression() const {
  double strain = 0;
  for (const Piece& piece : pieces) {
    if (piece.kind != Piece::Kind::constant) strain = std::max(strain, piece.hi);
  }
  return strain;
}

std::vector<double> Curve::turning_points() const {
  std::vector<double> strains{0.0};
  for (const Piece& piece : pieces) {
    for (const double end : {piece.lo, piece.hi}) {
      if (std::isfinite(end)) strains.push_back(end);
    }
    if (piece.kind == Piece::Kind::sargin) strains.push_back(piece.peak);
    if (piece.degree < 2) continue;
    const auto rises = [&](double strain) {
      double slope = 0;
      for (std::size_t i = piece.degree; i > 0; --i)
        slope = slope * (strain - piece.origin) + static_cast<double>(i) * piece.c[i];
      return slope > 0;
    };
    constexpr int samples = 128;
    const double step = (piece.hi - piece.lo) / samples;
    for (int i = 0; i < samples; ++i) {
      double at = piece.lo + i * step;
      const bool before = rises(at);
      if (before == rises(at + step)) continue;
      for (int halving = 1; halving < 45; ++halving) {
        if (rises(at + std::ldexp(step, -halving)) == before) at += std::ldexp(step, -halving);
      }
      strains.push_back(at);
    }
  }
  return strains;
}

Curve make_curve(const Law& law) {
  switch (law.kind) {
    case Law::Kind::parabola_rectangle:
      return make_parabola_rectangle({"ParabolaRectangle", law.numbers});
    case Law::Kind::sargin:
      return make_sargin({"Sargin", law.numbers});
    case Law::Kind::polynomial:
      return make_polynomial({"Polynomial", law.numbers});
    case Law::Kind::stress_block:
      return make_stress_block({"StressBlock", law.numbers});
    case Law::Kind::elastic_plastic:
      return make_elastic_plastic({"ElasticPlastic", law.numbers});
    case Law::Kind::linear:
      return make_linear({"Linear", law.numbers});
    case Law::Kind::piecewise:
      return make_piecewise({"Piecewise", law.numbers});
    case Law::Kind::mander:
      return make_mander({"Mander", law.numbers});
    case Law::Kind::spalling_cover:
      return make_spalling_cover({"SpallingCover", law.numbers});
  }
  fail("unknown kind of law");
}

}  // namespace rcsection::detail
