// Rows of equal bars at equal spacing, at a cost that does not grow with their number.
//
// The strain grows by a constant from bar to bar. So the bars within a piece are one run, and a polynomial of degree
// two sums over it in closed form. Sums are first taken by j, which counts the bars from the row's middle.
#pragma once

#include <span>

#include "integrators/sums.hpp"
#include "model/model.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// A row under one plane, with j running the way in which the strain rises.
struct StrainedRow {
  RCSECTION_INLINE StrainedRow(const BarRow& row, const V3& plane)
      : count(static_cast<double>(row.count)), middle(plane[0] + plane[1] * row.middle.y + plane[2] * row.middle.x) {
    const V signed_rise = plane[1] * row.step.y + plane[2] * row.step.x;
    sign = sign_of(signed_rise);
    rise = abs(signed_rise);
    per_rise = 1.0 / max(rise, 1e-200);
    first = middle - (0.5 * (count - 1)) * rise;
  }
  /// How many bars have less strain than this.
  [[nodiscard]] RCSECTION_INLINE V below(V strain) const {
    return xsimd::ceil(clamp((strain - first) * per_rise, 0.0, count));
  }

  double count;
  V middle;  ///< The strain at the row's middle.
  V first;   ///< The least strain of any bar.
  V sign;    ///< 1 if the strain rises along the row's step, and -1 if it falls.
  V rise;
  V per_rise;
};

/// Adds the forces that sum to `n`, and whose products with j sum to `by_j`.
template <Need need>
RCSECTION_INLINE void add_row_force(Sums& sums, const BarRow& row, V n, V by_j) {
  sums.n += row.area * n;
  if constexpr (need != Need::axial) {
    sums.u += (row.area * row.middle.y) * n + (row.area * row.step.y) * by_j;
    sums.v += (row.area * row.middle.x) * n + (row.area * row.step.x) * by_j;
  }
}

/// As `sum_fibres`, for rows of bars.
template <Need need>
RCSECTION_APART Sums sum_rows(const QuadraticPiece& law, const V3& plane, double lo, double hi,
                              std::span<const BarRow> rows) {
  const V least = lo > -unlimited ? law.ramp(lo) : V(0.0);
  const V most = hi < unlimited ? law.ramp(hi) : V(0.0);
  Sums sums;
  for (const BarRow& row : rows) {
    const StrainedRow at(row, plane);
    const V before = at.below(lo);
    const V after = at.count - at.below(hi);
    // The bars within the piece are one run. These are its count, its middle j, and the sum of the squares of j about
    // that middle.
    const V count = at.count - before - after;
    const V centre = 0.5 * (before - after);
    const V spread = count * (count * count - 1.0) * (1.0 / 12);
    const V x = clamp(at.middle + centre * at.rise, lo, hi);
    const V tilt = at.rise * spread;
    const V run = count * law.ramp(x) + law.c2 * at.rise * tilt;
    const V ends = most * after * (at.count - after) - least * before * (at.count - before);
    add_row_force<need>(sums, row, least * before + run + most * after,
                        at.sign * (0.5 * ends + centre * run + law.slope(x) * tilt));
    if constexpr (need != Need::forces) {
      const V y = row.middle.y + (at.sign * centre) * row.step.y;
      const V across = row.middle.x + (at.sign * centre) * row.step.x;
      sums.add_stiffness<need>(row.area * count * law.slope(x), y, across);
      const V first = (2 * row.area) * law.c2 * at.sign * tilt;
      const V second = row.area * law.slope(x) * spread;
      sums.ku += first * row.step.y;
      sums.kv += first * row.step.x;
      sums.kuu += (2.0 * first * y + second * row.step.y) * row.step.y;
      sums.kuv += (first * y + second * row.step.y) * row.step.x + first * across * row.step.y;
      sums.kvv += (2.0 * first * across + second * row.step.x) * row.step.x;
    }
  }
  return sums;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
