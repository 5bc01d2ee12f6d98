// The concrete laws of design codes: parabola-rectangle, Sargin's, a polynomial and the stress block.
#include <algorithm>
#include <array>
#include <cmath>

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

// Fills `c` with the two series that PowerPiece needs. With C the binomial coefficient, they are C(n, i) for even i,
// and then C(n - 1, i)/(i + 4) for odd i.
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

}  // namespace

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
  if (curve.softens) curve.crest = peak;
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
  // The curve is tested for softening at this many strains. A dip between them is too shallow to fold a surface.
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
    if (curve.softens) curve.crest = std::min(curve.crest, strain);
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
  if (in.size() != 5) in.expect(4);
  Curve curve = start_concrete(in, 2, 3);
  curve.narrowing = in.size() == 5 ? in.finite(4, "narrowing") : 0;
  // A greater loss could make the block's force fall as it deepens.
  if (curve.narrowing < 0 || curve.narrowing > 0.15)
    in.refuse("narrowing is a share from 0 to 0.15, not ", curve.narrowing);
  const double ratio = in.positive(1, "depth_ratio");
  if (ratio > 1) in.refuse("depth_ratio must be at most 1, not ", ratio);
  add_rising(curve, Piece::Kind::block, unlimited, curve.eps_cu, ratio).c[0] = curve.strength;
  return curve;
}

}  // namespace rcsection::detail
