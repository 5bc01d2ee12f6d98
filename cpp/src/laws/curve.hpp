// A law as the integrators see it: smooth pieces between kinks.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "rcsection/description.hpp"

namespace rcsection::detail {

inline constexpr std::size_t max_degree = 12;
/// The binomial series of a power law has this many terms in even powers, and as many in odd powers.
inline constexpr std::size_t binomial_terms = 8;

/// The law on the strains lo <= strain < hi. Pieces of zero stress are left out.
struct Piece {
  enum class Kind : std::uint8_t {
    constant,    ///< c[0]
    linear,      ///< The polynomial c in (strain - origin), of degree 1
    quadratic,   ///< As `linear`, of degree 2
    polynomial,  ///< As `linear`, of degree 3 or more
    power,       ///< strength*(1 - (1 - strain/peak)^shape); c holds its two binomial series.
    sargin,      ///< strength*(shape*t - t*t)/(1 + (shape - 2)*t), t = strain/peak
    block,       ///< c[0] over `shape` times the depth of the neutral axis
  };
  Kind kind = Kind::constant;
  std::size_t degree = 0;
  double lo = 0;
  double hi = 0;
  double origin = 0;  ///< The piece's strain nearest to zero; for a power its peak, where the slope is singular.
  double strength = 0;
  double peak = 0;
  double shape = 0;
  std::array<double, 2 * binomial_terms> c{};
};

/// For a law of many pieces: a row for each piece between the constant stresses at its two ends.
struct Table {
  /// Polynomials in (strain - origin).
  struct Row {
    double origin = 0;
    std::array<double, max_degree + 1> stress{};
    std::array<double, max_degree + 4> integral{};  ///< The third integral of the stress, from zero strain.
  };
  std::vector<double> knots;  ///< The strain at which each row begins, and that at which the last ends.
  std::vector<Row> rows;
  std::size_t degree = 0;

  [[nodiscard]] bool covers(const Piece& piece) const {
    return !rows.empty() && piece.lo >= knots.front() && piece.hi <= knots.back();
  }
};

/// Popovics' curve, peak*x*r/(r - 1 + x^r) with x = strain/at. Circles integrate it in place of its polynomials.
struct Popovics {
  double peak = 0;
  double at = 0;
  double r = 0;
  /// From zero strain on, the end of each span on which one Gauss rule is exact to rounding. Empty for other laws.
  std::vector<double> spans = {};

  [[nodiscard]] bool covers(const Piece& piece) const {
    return !spans.empty() && piece.lo >= 0 && piece.hi <= spans.back();
  }
};

/// Every curve but the block is continuous and passes through zero.
struct Curve {
  std::vector<Piece> pieces;
  Table table;
  Popovics popovics;
  double eps_cu = unlimited;  ///< Limit in compression.
  double eps_u = unlimited;   ///< Limit in tension, positive.
  double eps_pivot = unlimited;
  double modulus = 0;        ///< The slope on the compressed side of zero or, if that side has none, on the other.
  double strength = 0;       ///< A typical large stress, such as fc or fy: a scale for errors.
  double cracking = 0;       ///< The strain, positive, at the greatest tensile stress.
  double crest = unlimited;  ///< The least compressive strain past which the stress falls.
  double narrowing = 0;      ///< The share of its stress that a block loses where its zone narrows.
  /// The strains, both positive, at which the elastic line reaches the yield stress.
  double yield_in_tension = unlimited;
  double yield_in_compression = unlimited;
  double yield_stress = unlimited;  ///< In tension, positive.
  bool rounded = false;   ///< It has no sharp yield point, and none was stated: `yield_stress` is a proof stress.
  bool concrete = false;  ///< Much weaker in tension than in compression.
  bool tension = false;   ///< Carries any tension.
  bool softens = false;   ///< The slope is negative somewhere.
  bool softens_in_tension = false;
  /// The stress has one crest, and ends at half of that crest or more. It is never set for a Piecewise law.
  bool softens_mildly = false;
  bool symmetric = false;  ///< Steel: both limits are called eps_u.

  [[nodiscard]] bool is_block() const { return pieces.front().kind == Piece::Kind::block; }
  /// The tensile strain, positive, past which the stress no longer changes. It may be infinite.
  [[nodiscard]] double settled_in_tension() const;
  /// The compressive strain past which the stress no longer changes. It has no meaning for a block.
  [[nodiscard]] double settled_in_compression() const;
  /// The strains at which the stress may have a maximum or a minimum.
  [[nodiscard]] std::vector<double> turning_points() const;
};

/// Validates a law and cuts it into pieces.
Curve make_curve(const Law& law);

/// Sargin's stress over its strength, at t = strain/peak.
template <class T>
T sargin_ratio(T t, double k) {
  return t * (k - t) / (1.0 + (k - 2.0) * t);
}

}  // namespace rcsection::detail
