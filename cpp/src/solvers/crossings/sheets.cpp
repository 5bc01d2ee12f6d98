#include "solvers/crossings/sheets.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// The shifts that jumps cause are predicted from one point, so the true ones may be up to this many times as large.
constexpr double shift_allowance = 2;
// No prediction holds past a depth at which another strain limit takes over, as where FRP bars stop governing. Such a
// depth counts if it is within this many predicted shifts.
constexpr double pivot_allowance = 5;
// Along a ridge the predicted turns are far too large. A bar counts as far if it lies more than this many of its radii
// from the block's edge. On its way there the edge sweeps much more concrete than the bar displaces, which holds the
// edge back.
constexpr double far_radii = 4;
// So at most this turn, in radians, counts towards reaching a far bar.
constexpr double widest_far_turn = 0.03;
// No crossing is taken to turn by more than this, in radians.
constexpr double longest_ridge = 0.5;
// A predicted turn of less than this, in radians, counts as none and is not checked.
constexpr double least_turn = 1e-8;
// The most sheets that are tried at one crossing: four bars, each inside or outside the block, make this many.
constexpr std::size_t most_sheets = 16;

}  // namespace

RCSECTION_INLINE void NearSheets::Range::include(const Bar& bar, Mask where) {
  for (std::size_t k = 0; k < 2; ++k) {
    low[k] += keep(where, min(bar.shift[k], 0.0));
    high[k] += keep(where, max(bar.shift[k], 0.0));
  }
}

void NearSheets::add_bars(const UltimatePath& path, std::size_t edge, V s, const Drift& drift, Mask active) {
  const auto [material, balanced] = jumps_->edges[edge];
  if (balanced) active = active & (largest(drift.by_balanced) > 0.0);
  const Tangents plane = path.block_edge_tangents(balanced ? path.balance() : s, material);
  const V3 by_depth = scaled(balanced ? 0.0 : 1.0, plane.by_depth);
  const V3 by_turn = advance(plane.by_turn, balanced ? path.balance_by_turn() : drift.pace, plane.by_depth);
  const V far =
      balanced ? unlimited : far_radii * sqrt(plane.force[1] * plane.force[1] + plane.force[2] * plane.force[2]);
  for (const Jumps::Jump& jump : jumps_->each) {
    if (jump.edge != edge) continue;
    const V3 at{1.0, jump.at.y, jump.at.x};
    const V inside = dot(plane.force, at);
    const V sign = select(inside > 0.0, -1.0, 1.0);
    const V3 force = in_all_lanes(jump.change.force);
    own_ = {advance(own_.force, keep(inside > 0.0, 1.0), force),
            own_.balanced + keep(inside > 0.0, jump.change.balanced)};
    if (none(active)) continue;
    const V3 change = scaled(sign, balanced ? scaled(jump.change.balanced, drift.by_balanced) : force);
    bars_.push_back({.change = change,
                     .shift = {dot(drift.by_force[0], change), dot(drift.by_force[1], change)},
                     .gap = abs(inside) * (1 / shift_allowance),
                     .rate = {sign * dot(by_depth, at), sign * dot(by_turn, at)},
                     .widest_turn = select(abs(inside) > far * jump.radius, widest_far_turn, unlimited),
                     .open = active,
                     .balanced = balanced});
  }
}

// Just beyond a kink, as where a face passes the neutral axis, the surface may hardly leave the line as it turns.
Mask NearSheets::bears_out(const UltimatePath& path, V s, const Drift& drift, V turn) {
  const Mask idle = abs(turn) < least_turn;
  if (none(~idle)) return idle;
  turn = clamp(turn, -longest_ridge, longest_ridge);
  const Direction by = small_angle<8>(turn);
  const Direction& d = path.direction();
  smooth_.aim({d.c * by.c - d.s * by.s, d.s * by.c + d.c * by.s});
  s = clamp(s + drift.pace * turn, -1.0, 1.0);
  const V3 force = smooth_.on_sheet(s, own_);
  return idle |
         (shift_allowance * dot(drift.by_force[1], advance(drift.force, -1.0, force)) * turn > drift.phi * turn * turn);
}

// A bar is ruled out if the jumps of all the remaining bars together cannot carry the edge past it. That is repeated
// until no more bars are ruled out.
void NearSheets::find(const UltimatePath& path, V s, const Drift& drift, Mask active) {
  bars_.clear();
  own_ = {};
  for (std::size_t edge = 0; edge < jumps_->edges.size(); ++edge) add_bars(path, edge, s, drift, active);
  Range range;
  Range by_turning;
  for (const Bar& bar : bars_) {
    range.include(bar, bar.open);
    by_turning.include(bar, bar.open & (bar.widest_turn == unlimited) &
                                (shift_allowance * bar.gap < longest_ridge * abs(bar.rate[1])));
  }
  unforeseen_ = ~(bears_out(path, s, drift, shift_allowance * by_turning.low[1]) &
                  bears_out(path, s, drift, shift_allowance * by_turning.high[1]));
  const auto widest = [&](std::size_t k) { return max(-by_turning.low[k], by_turning.high[k]); };
  const V farthest = pivot_allowance * (widest(0) + abs(drift.pace) * widest(1));
  unforeseen_ = unforeseen_ | (path.plane(max(s - farthest, 0.0)).limit != path.plane(min(s + farthest, 1.0)).limit);
  for (bool progress = true; progress && !bars_.empty();) {
    const auto [low, high] = std::exchange(range, {});
    progress = false;
    std::erase_if(bars_, [&, low = low, high = high](Bar& bar) {
      const V nearer = max(bar.rate[0] * low[0], bar.rate[0] * high[0]) +
                       max(bar.rate[1] * max(low[1], -bar.widest_turn), bar.rate[1] * min(high[1], bar.widest_turn));
      progress = progress || any(bar.open & (nearer < bar.gap));
      bar.open = bar.open & ~(nearer < bar.gap);
      range.include(bar, bar.open);
      return none(bar.open);
    });
  }
}

std::optional<std::vector<Vector>> NearSheets::others(std::size_t lane) const {
  if (unforeseen_.get(lane)) return std::nullopt;
  std::vector<Vector> sheets;
  for (const Bar& bar : bars_) {
    if (!bar.open.get(lane)) continue;
    const std::size_t count = sheets.size();
    if (bar.balanced || 2 * count + 1 > most_sheets) return std::nullopt;
    for (std::size_t i = 0; i <= count; ++i)
      sheets.push_back((i < count ? sheets[i] : own(lane)) + in_lane(bar.change, lane));
  }
  return sheets;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
