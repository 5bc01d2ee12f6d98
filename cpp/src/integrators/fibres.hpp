// Bars and fibres, about the section's own axes.
//
// A continuous law through zero is the sum of its pieces' ramps, each with the strain clamped to the piece,
// so constant pieces cost nothing and no lane needs a branch.
#pragma once

#include <span>

#include "integrators/sums.hpp"
#include "model/model.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

template <Need need>
RCSECTION_INLINE void add_force(Sums& sums, V stress, const Fibre& fibre) {
  const V force = stress * fibre.area;
  sums.n += force;
  if constexpr (need != Need::axial) {
    sums.u += force * fibre.at.y;
    sums.v += force * fibre.at.x;
  }
}

/// The sums of `law.ramp` and `law.slope`, at x = plane . (1, y, x) clamped to lo..hi.
template <Need need, class Law>
RCSECTION_INLINE Sums sum_fibres(const Law& law, const V3& plane, V lo, V hi, std::span<const Fibre> fibres) {
  Sums sums;
  for (const Fibre& fibre : fibres) {
    const V x = plane[0] + plane[1] * fibre.at.y + plane[2] * fibre.at.x;
    const V held = clamp(x, lo, hi);
    add_force<need>(sums, law.ramp(held), fibre);
    if constexpr (need != Need::forces) {
      sums.add_stiffness<need>(keep((x >= lo) & (x < hi), law.slope(held) * fibre.area), fibre.at.y, fibre.at.x);
    }
  }
  return sums;
}

/// As `sum_fibres`, for these fibres and their mirror images through the centroid, which share most of the work.
template <Need need, class Law>
RCSECTION_INLINE Sums sum_pairs(const Law& law, const V3& plane, V lo, V hi, std::span<const Fibre> fibres) {
  Sums sums;
  for (const Fibre& fibre : fibres) {
    const V y = fibre.at.y;
    const V x = fibre.at.x;
    const V bend = plane[1] * y + plane[2] * x;
    const std::array strain{plane[0] + bend, plane[0] - bend};
    const std::array held{clamp(strain[0], lo, hi), clamp(strain[1], lo, hi)};
    sums.n += (law.ramp(held[0]) + law.ramp(held[1])) * fibre.area;
    if constexpr (need != Need::axial) {
      const V couple = (law.ramp(held[0]) - law.ramp(held[1])) * fibre.area;
      sums.u += couple * y;
      sums.v += couple * x;
    }
    if constexpr (need != Need::forces) {
      const auto stiffness = [&](std::size_t i) {
        return keep((strain[i] >= lo) & (strain[i] < hi), law.slope(held[i]) * fibre.area);
      };
      const V both = stiffness(0) + stiffness(1);
      const V excess = stiffness(0) - stiffness(1);
      sums.k += both;
      sums.ku += excess * y;
      sums.kv += excess * x;
      sums.kuu += (both * y) * y;
      sums.kuv += (both * y) * x;
      sums.kvv += (both * x) * x;
    }
  }
  return sums;
}

/// As `sum_fibres`, for the whole cells of a grid. Along a run the strain grows by a constant, and sums of running sums
/// give the moments: with j counting down to 1 at the last cell, they are the sums of f*j and f*j*(j+1)/2.
template <Need need, class Law>
RCSECTION_INLINE Sums sum_grid(const Law& law, const V3& plane, V lo, V hi, const Grid& grid) {
  const double dx = grid.cell.x;
  const V step = plane[2] * dx;
  Sums sums;
  for (const Run& run : grid.runs) {
    const double y = run.first.y;
    V x = plane[0] + plane[1] * y + plane[2] * run.first.x;
    std::array<V, 2> s{0.0, 0.0};
    V3 t{0.0, 0.0, 0.0};
    for (std::size_t i = 0; i < run.count; ++i, x += step) {
      const V held = clamp(x, lo, hi);
      s[0] += law.ramp(held);
      if constexpr (need != Need::axial) s[1] += s[0];
      if constexpr (need != Need::forces) {
        t[0] += keep((x >= lo) & (x < hi), law.slope(held));
        t[1] += t[0];
        t[2] += t[1];
      }
    }
    const double end = run.first.x + dx * static_cast<double>(run.count);
    const V tx = end * t[0] - dx * t[1];
    const V txx = end * (tx - dx * t[1]) + dx * dx * (2.0 * t[2] - t[1]);
    sums.add<need>({s[0], y * s[0], end * s[0] - dx * s[1], t[0], y * t[0], tx, y * y * t[0], y * tx, txx}, run.area);
  }
  return sums;
}

/// The sums over a group's grid and its fibres together.
template <Need need, class Law>
RCSECTION_INLINE Sums sum_points(const Law& law, const V3& plane, V lo, V hi, const Group& group) {
  Sums sums = sum_grid<need>(law, plane, lo, hi, group.grid);
  sums.add<need>(sum_fibres<need>(law, plane, lo, hi, group.fibres), 1.0);
  return sums;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
