// Mander, Priestley and Park (1988): stress = peak*x*r/(r - 1 + x^r), with x the strain over that at the peak.
//
// It has no elementary integral. So it is cut into polynomials of degree 12 that match it to 2e-12 of its
// strength, and those are integrated exactly.
#include <array>
#include <cmath>
#include <complex>
#include <numbers>

#include "laws/pieces.hpp"

namespace rcsection::detail {
namespace {

Popovics read_popovics(const Checker& in, double peak, double at) {
  const double modulus = in.positive(1, "modulus");
  const double r = modulus / (modulus - peak / at);
  if (!(r > 1.001 && r < 100)) {
    in.refuse("the modulus (", modulus, ") must be well above the secant to the peak, ", peak / at,
              ", and in its unit");
  }
  return {peak, at, r};
}

double stress_of(const Popovics& law, double strain) {
  return law.peak * (strain / law.at) * law.r / (law.r - 1 + std::pow(strain / law.at, law.r));
}

/// Splits the interval until the curve's nearest pole lies outside a Bernstein ellipse around it, in the variable of
/// the rule. That is the angle around a circle, and at worst the interval spans the whole circle. From zero strain,
/// where x^r is singular, it is the angle's square root.
void add_spans(Popovics& law, double lo, double hi) {
  constexpr double ellipse = 2.1;  // The error of 20 points is about this to the power -40.
  const std::complex pole = std::polar(law.at * std::pow(law.r - 1, 1 / law.r), std::numbers::pi / law.r);
  const std::complex angle = std::asin(std::sqrt((pole - lo) / (hi - lo))) / (std::numbers::pi / 2);
  const std::complex place = lo == 0 ? std::sqrt(angle) : angle;
  if (std::abs(place) + std::abs(place - 1.0) >= (ellipse + 1 / ellipse) / 2) return law.spans.push_back(hi);
  const double cut = lo == 0 ? hi / 3 : (lo + hi) / 2;
  add_spans(law, lo, cut);
  add_spans(law, cut, hi);
}

/// Interpolates at Chebyshev points, the ends included, and halves the interval until that is close enough.
void fit(Curve& curve, const Popovics& law, double lo, double hi) {
  constexpr std::size_t n = max_degree;
  const auto node = [&](double i) { return (hi - lo) * (1 - std::cos(std::numbers::pi * i / n)) / 2; };
  std::array<double, n + 1> x{};
  std::array<double, n + 1> a{};
  for (std::size_t i = 0; i <= n; ++i) {
    x[i] = node(static_cast<double>(i));
    a[i] = stress_of(law, lo + x[i]);
  }
  // Takes divided differences, and then converts Newton's form of the polynomial to powers of x.
  for (std::size_t order = 1; order <= n; ++order) {
    for (std::size_t i = n; i >= order; --i) a[i] = (a[i] - a[i - 1]) / (x[i] - x[i - order]);
  }
  for (std::size_t k = n; k-- > 0;) {
    for (std::size_t i = k; i < n; ++i) a[i] -= x[k] * a[i + 1];
  }

  bool close = true;
  for (std::size_t i = 0; i < n; ++i) {
    const double between = node(static_cast<double>(i) + 0.5);
    double value = 0;
    for (std::size_t j = n + 1; j-- > 0;) value = value * between + a[j];
    close = close && std::abs(value - stress_of(law, lo + between)) <= 1e-12 * law.peak;
  }
  if (close || hi - lo < 1e-13 * law.at) {
    add_polynomial(curve, lo, hi, a);
  } else {
    fit(curve, law, lo, (lo + hi) / 2);
    fit(curve, law, (lo + hi) / 2, hi);
  }
}

Curve rise_to(const Checker& in, const Popovics& law, double end) {
  Curve curve;
  curve.concrete = true;
  curve.strength = law.peak;
  curve.modulus = in.any(1);
  curve.softens = end > law.at;
  if (curve.softens) curve.crest = law.at;
  fit(curve, law, 0, end);
  curve.popovics = law;
  add_spans(curve.popovics, 0, end);
  return curve;
}

}  // namespace

Curve make_mander(const Checker& in) {
  in.expect(5);
  const double fc = in.positive(0, "fc");
  const double confinement = in.finite(4, "pressure") / fc;
  if (confinement < 0 || confinement > 1) in.refuse("pressure must lie between 0 and fc");
  const double gain = 1 + 2.254 * (std::sqrt(1 + 7.94 * confinement) - 1) - 2 * confinement;
  const Popovics law = read_popovics(in, gain * fc, read_strain(in, 2, "eps_co") * (1 + 5 * (gain - 1)));
  const double limit = read_strain(in, 3, "eps_cu");
  Curve curve = rise_to(in, law, limit);
  curve.eps_cu = limit;
  curve.softens_mildly = stress_of(law, limit) >= 0.5 * law.peak;
  add_level(curve, limit, unlimited, stress_of(law, limit));
  curve.table = make_table(curve.pieces);
  return curve;
}

Curve make_spalling_cover(const Checker& in) {
  in.expect(4);
  const double fc = in.positive(0, "fc");
  const Popovics law = read_popovics(in, fc, read_strain(in, 2, "eps_co"));
  const double gone = read_strain(in, 3, "eps_spall");
  if (gone <= 2 * law.at) in.refuse("eps_spall (", gone, ") must exceed twice eps_co");
  Curve curve = rise_to(in, law, 2 * law.at);
  add_line(curve, 2 * law.at, stress_of(law, 2 * law.at), gone, 0);
  curve.table = make_table(curve.pieces);
  return curve;
}

}  // namespace rcsection::detail
