// The places at which one line meets the surface.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "solvers/crossings/patch.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// Points of a line whose reaches differ by less than this are one.
inline constexpr double same_reach = 2 * accepted_error;

struct Crossing {
  Outcome state;
  double reach = 0;
  Sense sense = Sense::unknown;
  double facing = 0;  ///< The sine of the angle between the line and the surface, where the sense is known.
  Sheet<Vector, double> sheet = {};  ///< Charted.
};

/// Whether two crossings are one, on sheets of a block that overlap there.
bool overlap(const Crossing& a, const Crossing& b);

/// The reaches over which a line runs within one flat patch.
struct Stretch {
  double from = unlimited;
  double to = -unlimited;
};

enum class Side : std::uint8_t { inside, outside, unclear };

struct Crossings {
  std::vector<Crossing> all;   ///< By reach.
  bool doubtful = false;       ///< Some patch could be neither ruled out nor solved.
  bool plain = false;          ///< They are all that lie ahead, and the line enters and leaves at them in turn.
  bool passes_inward = false;  ///< Being plain, it still comes near to where it could enter.

  /// Sorts them, and keeps one of each. Of stretches that join up, it keeps the far end alone.
  void tidy(std::vector<Stretch> stretches);
  /// Whether the model's closed surface could be crossed in this order.
  [[nodiscard]] bool are_possible(const Model& model, const Line& line) const;

  /// Of the point at this reach, for a line that was searched behind its start too.
  [[nodiscard]] Side side_at(double reach) const;

  /// Those past this reach, by more than `same_reach`.
  [[nodiscard]] std::span<const Crossing> beyond(double reach) const {
    return {std::ranges::upper_bound(all, reach + same_reach, {}, &Crossing::reach), all.end()};
  }
  /// Null if there is none at this reach.
  [[nodiscard]] const Crossing* at(double reach) const {
    const auto rest = beyond(reach - 2 * same_reach);
    return rest.empty() || rest.front().reach > reach + same_reach ? nullptr : rest.data();
  }
};

}  // namespace rcsection::detail::RCSECTION_TARGET
