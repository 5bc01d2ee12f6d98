// Lays a law of many pieces out for lookup, with its integrals.
#include <algorithm>
#include <cmath>

#include "laws/pieces.hpp"

namespace rcsection::detail {
namespace {

// A law gets a table if it costs at least as much as this many straight pieces. Otherwise it is quicker to integrate
// each piece in turn.
constexpr std::size_t least_work = 7;
// A piece of degree 3 or more costs as much as this many straight ones.
constexpr std::size_t polynomial_work = 4;

/// With F1 to F3 the first three integrals of the stress at one strain: (F3, F2, F1/2), which are the first Taylor
/// coefficients of F3 there.
using Integrals = std::array<double, 3>;

/// Fills in the row's integral from the Integrals at its origin, and then advances `at_origin` to the strain `end`.
void integrate(Table::Row& row, Integrals& at_origin, double end) {
  std::array<double, max_degree + 4> c{at_origin[0], at_origin[1], at_origin[2]};
  for (std::size_t i = 0; i <= max_degree; ++i)
    c[i + 3] = row.stress[i] / static_cast<double>((i + 1) * (i + 2) * (i + 3));
  row.integral = c;
  for (std::size_t i = 0; i < at_origin.size(); ++i) {
    for (std::size_t j = c.size() - 1; j-- > i;) c[j] += (end - row.origin) * c[j + 1];
    at_origin[i] = c[i];
  }
}

}  // namespace

Table make_table(std::span<const Piece> pieces) {
  while (pieces.front().kind == Piece::Kind::constant) pieces = pieces.subspan(1);
  while (pieces.back().kind == Piece::Kind::constant) pieces = pieces.first(pieces.size() - 1);
  std::size_t work = 0;
  for (const Piece& piece : pieces) work += piece.kind == Piece::Kind::polynomial ? polynomial_work : 1;
  Table table;
  if (work < least_work) return table;

  table.knots.push_back(pieces.front().lo);
  const auto add_row = [&](double hi, double origin) -> Table::Row& {
    table.knots.push_back(hi);
    return table.rows.emplace_back(Table::Row{.origin = origin});
  };
  for (const Piece& piece : pieces) {
    if (const double lo = table.knots.back(); lo < piece.lo) add_row(piece.lo, std::clamp(0.0, lo, piece.lo));
    std::copy_n(piece.c.begin(), piece.degree + 1, add_row(piece.hi, piece.origin).stress.begin());
    table.degree = std::max(table.degree, piece.degree);
  }
  // Integrates outwards from zero, so that small strains lose no digits. A row that holds zero has it as its origin.
  Integrals rising{};
  Integrals falling{};
  for (std::size_t i = 0, back = table.rows.size(); back-- > 0; ++i) {
    if (table.knots[i + 1] > 0) integrate(table.rows[i], rising, table.knots[i + 1]);
    if (table.knots[back] < 0) integrate(table.rows[back], falling, table.knots[back]);
  }
  return table;
}

}  // namespace rcsection::detail
