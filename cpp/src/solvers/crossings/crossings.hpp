// The places at which one line meets the surface. A `reach` here is a distance along that line: see Line in shapes.hpp.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "solvers/crossings/patch.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// Two points of a line whose reaches differ by less than this, as a share of the axial range, count as one.
inline constexpr double same_reach = 2 * accepted_error;

struct Crossing {
  Outcome state = {};
  double reach = 0;
  Sense sense = Sense::unknown;
  double facing = 0;  ///< The sine of the angle between the line and the surface, where the sense is known.
  Sheet<Vector, double> sheet = {};  ///< The sheet on which it lies, in charted forces.
  bool feels_balance = false;        ///< Its phi depends on the balanced N.
  /// The share of its sheet's forces that is left, on a code's straight line to the squash load.
  double sheet_share = 1;
};

bool same_sheet(const Crossing& a, const Crossing& b);
/// Whether two crossings are really one, found on two sheets of a block that overlap there.
bool overlap(const Crossing& a, const Crossing& b);

/// The reaches over which a line runs within one flat patch.
struct Stretch {
  double from = unlimited;
  double to = -unlimited;
};

enum class Side : std::uint8_t { inside, outside, unclear };

struct Crossings {
  std::vector<Crossing> all;  ///< Sorted by reach.
  bool doubtful = false;      ///< Some patch could be neither ruled out nor solved.
  /// The shortcut has shown that `all` holds every crossing ahead of the start, and that the line enters and leaves at
  /// them in turn.
  bool plain = false;
  /// The shortcut had to search the patches one by one, because it could not rule out that the line enters.
  bool passes_inward = false;

  /// Sorts the crossings and merges duplicates. Where stretches join up, only the crossing at their far end is kept.
  void tidy(std::vector<Stretch> stretches);
  /// Whether the model's surface could be crossed in this order, if it had no gaps. There must be a crossing.
  [[nodiscard]] bool add_up(const Model& model, const Line& line) const;
  /// Whether they add up, or a softening law or a block can account for it that they do not.
  [[nodiscard]] bool nearly_add_up(const Model& model, const Line& line) const;
  /// Whether their count suits a line that starts on this side. Where phi or a code's straight line folds a sheet over
  /// itself, their order on that sheet says nothing.
  [[nodiscard]] bool fit_a_fold(Side start) const;

  /// The side of the surface on which the point at this reach lies. The line must have been searched behind its start
  /// too.
  [[nodiscard]] Side side_at(double reach) const;

  /// The crossings that lie more than `same_reach` past this reach.
  [[nodiscard]] std::span<const Crossing> beyond(double reach) const {
    return {std::ranges::upper_bound(all, reach + same_reach, {}, &Crossing::reach), all.end()};
  }
  /// The crossing at this reach, or null if there is none.
  [[nodiscard]] const Crossing* at(double reach) const {
    const auto rest = beyond(reach - 2 * same_reach);
    return rest.empty() || rest.front().reach > reach + same_reach ? nullptr : rest.data();
  }
};

}  // namespace rcsection::detail::RCSECTION_TARGET
