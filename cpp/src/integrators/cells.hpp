// A stress block on fibres. With a sharp edge, N would jump by whole rows of fibres, and most N would have no plane. So
// a fibre's stress rises evenly as the edge crosses its cell, along that one of the cell's two axes which the strain
// follows more closely. Each line of cells along that axis then has exactly its covered length, at any angle.
#pragma once

#include "integrators/fibres.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// The forces of unit stress in a block, and their tangent. The vector (1, y, x) of a point is the gradient of its
/// strain by the plane.
template <Need need>
class CoveredCells {
 public:
  /// `top` is the most compressed point, and `ratio` the block's depth over that of the neutral axis.
  CoveredCells(const V3& plane, const V3& top, double ratio, const Group& group)
      : top_(top),
        by_edge_(scaled(1 - ratio, top)),
        excess_{plane[0] - dot(plane, by_edge_), plane[1], plane[2]},
        thickness_(ratio * dot(plane, top)) {
    if (!group.grid.runs.empty()) add_grid(group.grid);
    const V k = sqrt(plane[1] * plane[1] + plane[2] * plane[2]);
    for (const Cell& cell : group.cells) {
      const V excess = excess_[0] + excess_[1] * cell.at.y + excess_[2] * cell.at.x;
      const Mask near = abs(excess) < k * cell.reach;
      V share = keep(excess > 0.0, 1.0);
      if (any(near)) share = select(near, cut(cell, excess, near), share);
      add_force<need>(sums, share, {cell.at, cell.area});
    }
  }

  Sums sums;  ///< The forces alone.
  std::array<V3, 3> tangent{V3{0.0, 0.0, 0.0}, V3{0.0, 0.0, 0.0}, V3{0.0, 0.0, 0.0}};

 private:
  /// The gradient of half the strain across a cell with these half axes.
  [[nodiscard]] RCSECTION_INLINE V3 by_swing(Point a, Point b) const {
    const V along_a = excess_[1] * a.y + excess_[2] * a.x;
    const V along_b = excess_[1] * b.y + excess_[2] * b.x;
    return select(abs(along_a) > abs(along_b), scaled(sign_of(along_a), {0.0, a.y, a.x}),
                  scaled(sign_of(along_b), {0.0, b.y, b.x}));
  }

  RCSECTION_INLINE void add_grid(const Grid& grid) {
    const V3 widening = by_swing({grid.cell.x / 2, 0}, {0, grid.cell.y / 2});
    const V swing = max(dot(widening, excess_), 1e-100);
    constexpr std::array unit_slope{0.0, 1.0};
    const V3 plane{excess_[0] + swing, excess_[1], excess_[2]};
    Sums own;
    own.add<need>(sum_grid<need>(LinearPiece(unit_slope.data()), plane, 0.0, 2.0 * swing, grid),
                  keep(thickness_ > 0.0, 0.5 / swing));
    sums.add<Need::forces>(own, 1.0);
    const std::array<V3, 3> rows{V3{own.k, own.ku, own.kv}, V3{own.ku, own.kuu, own.kuv}, V3{own.kv, own.kuv, own.kvv}};
    for (std::size_t i = 0; i < rows_of(need); ++i)
      tangent[i] = advance(advance(rows[i], -rows[0][i], by_edge_), -dot(rows[i], excess_) / swing, widening);
  }

  /// The covered share of a cell. One that would stand out above the top is made smaller, so that the block's force
  /// begins at zero.
  RCSECTION_INLINE V cut(const Cell& cell, V excess, Mask near) {
    const V3 point{1.0, cell.at.y, cell.at.x};
    const V3 whole = by_swing(cell.a, cell.b);
    const V swing = dot(whole, excess_);
    const V room = thickness_ - excess;
    const V per_swing = 1.0 / max(min(swing, room), 1e-100);
    const V x = excess * per_swing;
    if constexpr (need != Need::forces) {
      const V3 widening = select(room < swing * (1 - 1e-9), advance(top_, -1.0, point), whole);
      const V3 gradient = advance(advance(point, -1.0, by_edge_), -x, widening);
      const V weight = keep(near & (abs(x) < 1.0), (0.5 * cell.area) * per_swing);
      for (std::size_t i = 0; i < rows_of(need); ++i) tangent[i] = advance(tangent[i], weight * point[i], gradient);
    }
    return 0.5 + 0.5 * clamp(x, -1.0, 1.0);
  }

  V3 top_;
  V3 by_edge_;   ///< The gradient of the strain at the block's edge.
  V3 excess_;    ///< The plane, less that strain.
  V thickness_;  ///< That excess at the top.
};

}  // namespace rcsection::detail::RCSECTION_TARGET
