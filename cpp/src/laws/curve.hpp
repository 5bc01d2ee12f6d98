// A law as the integrators see it: smooth pieces between kinks.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "rcsection/description.hpp"

namespace rcsection::detail {

inline constexpr std::size_t max_degree = 12;
/// Terms of the binomial series of a power law, in even or in odd powers.
inline constexpr std::size_t binomial_terms = 8;

/// The law on the strains lo <= strain < hi. Pieces of zero stress are left out.
struct Piece {
  enum class Kind : std::uint8_t {
    constant,    ///< c[0]
    linear,      ///< The polynomial c in (strain - origin), of degree 1,
    quadratic,   ///< 2,
    polynomial,  ///< or more.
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

/// All the pieces between a law's level ends, where they are many.
struct Table {
  /// Polynomials in (strain - origin).
  struct Row {
    double origin = 0;
    std::array<double, max_degree + 1> stress{};
    std::array<double, max_degree + 4> integral{};  ///< The stress's third, from zero strain.
  };
  std::vector<double> knots;  ///< Before each row, and after the last.
  std::vector<Row> rows;
  std::size_t degree = 0;

  [[nodiscard]] bool covers(const Piece& piece) const {
    return !rows.empty() && piece.lo >= knots.front() && piece.hi <= knots.back();
  }
};

/// Every curve but the block is continuous and passes through zero.
struct Curve {
  std::vector<Piece> pieces;
  Table table;
  double eps_cu = unlimited;  ///< Limit in compression.
  double eps_u = unlimited;   ///< Limit in tension, positive.
  double eps_pivot = unlimited;
  double modulus = 0;                   ///< Slope on the compressed side of zero, or failing that on the other.
  double strength = 0;                  ///< The largest stress at a kink: a scale for errors.
  double cracking = 0;                  ///< The strain, positive, at the greatest tensile stress.
  double yield_in_tension = unlimited;  ///< Positive.
  double yield_in_compression = unlimited;
  bool concrete = false;  ///< Much weaker in tension than in compression.
  bool tension = false;   ///< Carries any tension.
  bool softens = false;   ///< The slope is negative somewhere.
  bool softens_in_tension = false;
  bool softens_mildly = false;  ///< It has one crest, and ends at half of that or more.
  bool symmetric = false;       ///< Steel: both limits are called eps_u.

  [[nodiscard]] bool is_block() const { return pieces.front().kind == Piece::Kind::block; }
  /// The tensile strain, positive, past which the stress no longer changes. It may be infinite.
  [[nodiscard]] double settled_in_tension() const;
  /// The same in compression, for any law but a block.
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
