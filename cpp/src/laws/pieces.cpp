#include "laws/pieces.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace rcsection::detail {

void add_polynomial(Curve& curve, double lo, double hi, std::span<const double> c) {
  while (!c.empty() && c.back() == 0) c = c.first(c.size() - 1);
  if (c.empty() || !(lo < hi)) return;
  Piece& piece = curve.pieces.emplace_back();
  piece.degree = c.size() - 1;
  piece.kind = static_cast<Piece::Kind>(std::min<std::size_t>(piece.degree, 3));
  piece.lo = lo;
  piece.hi = hi;
  piece.origin = std::clamp(0.0, lo, hi);
  std::ranges::copy(c, piece.c.begin());
}

void add_line(Curve& curve, double lo, double low, double hi, double high) {
  if (!(lo < hi)) return;
  const double at_origin = lo > 0 ? low : (hi < 0 ? high : 0.0);
  add_polynomial(curve, lo, hi, std::array{at_origin, (high - low) / (hi - lo)});
  curve.strength = std::max({curve.strength, std::abs(low), std::abs(high)});
  curve.softens = curve.softens || high < low;
  curve.softens_in_tension = curve.softens_in_tension || (high < low && lo < 0);
  if (high < low && lo > 0) curve.crest = std::min(curve.crest, lo);
}

void add_level(Curve& curve, double lo, double hi, double stress) { add_polynomial(curve, lo, hi, std::array{stress}); }

double read_strain(const Checker& in, std::size_t index, const char* name, double most) {
  const double strain = in.positive(index, name);
  if (strain > most) {
    in.refuse(name, " is ", strain, ", above ", most, ": strains are plain ratios, such as 0.0035");
  }
  return strain;
}

double read_limit(const Checker& in, std::size_t index, const char* name, double most) {
  return in.any(index) == unlimited ? unlimited : read_strain(in, index, name, most);
}

void read_pivot(Curve& curve, const Checker& in, std::size_t index) {
  curve.eps_pivot = read_limit(in, index, "eps_pivot");
  if (curve.eps_pivot == unlimited) return;
  if (curve.eps_cu == unlimited) in.refuse("eps_pivot needs an eps_cu");
  if (curve.eps_pivot > curve.eps_cu) {
    in.refuse("eps_pivot (", curve.eps_pivot, ") exceeds eps_cu (", curve.eps_cu, ")");
  }
}

}  // namespace rcsection::detail
