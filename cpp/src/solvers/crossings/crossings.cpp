#include "solvers/crossings/crossings.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// A kink may leave a gap of up to this much reach between the stretches of a line in neighbouring flat patches. Two
// crossings that lie this close may be one, so if their senses differ, neither sense is trusted.
constexpr double widest_seam = 1e-8;
// Two sheets lie no farther apart than the difference in their displaced forces. That distance is multiplied by this,
// to allow for their curvature.
constexpr double widest_overlap = 1.5;
// A ridge has no one angle with a line. It is credited with this sine, so that it does not overlap all other sheets.
constexpr double ridge_sine = 0.1;

/// Sorts the crossings, and merges those that neighbouring patches both found.
void merge(std::vector<Crossing>& all) {
  if (all.size() < 2) return;
  std::ranges::stable_sort(all, {}, &Crossing::reach);
  auto out = all.begin();
  for (auto first = all.begin(); first != all.end();) {
    const auto end =
        std::find_if(first, all.end(), [&](const Crossing& c) { return c.reach > first->reach + same_reach; });
    const bool agree = std::all_of(first, end, [&](const Crossing& c) { return c.sense == first->sense; });
    *out = *first;
    if (!agree) out->sense = Sense::unknown;
    ++out;
    first = end;
  }
  all.erase(out, all.end());
  for (std::size_t i = 1; i < all.size(); ++i) {
    if (all[i].sense != all[i - 1].sense && all[i].reach - all[i - 1].reach < widest_seam)
      all[i].sense = all[i - 1].sense = Sense::unknown;
  }
}

bool displace_alike(const Crossing& a, const Crossing& b) {
  return largest(a.sheet.force - b.sheet.force) <= aimed_error;
}

bool lacks_sense(const Crossing& crossing) { return crossing.sense == Sense::unknown; }

/// The exits less the entries. On a surface without gaps, that is how often it winds around the line's start.
int net_exits(std::span<const Crossing> crossings) {
  int net = 0;
  for (const Crossing& c : crossings) net += c.sense == Sense::unknown ? 0 : (c.sense == Sense::leaving ? 1 : -1);
  return net;
}

/// Whether a line from inside leaves first, and no sense comes twice in a row where that is forbidden. Blocks and phi
/// can fold the surface over itself, so only a convex energy forbids it.
bool are_in_order(std::span<const Crossing> all, const Model& model, const Line& line) {
  const auto repeats = [](const Crossing& a, const Crossing& b) {
    return a.sense == b.sense && a.sense != Sense::unknown && b.reach - a.reach > widest_seam;
  };
  if (model.is_convex() && std::ranges::adjacent_find(all, repeats) != all.end()) return false;
  return !line.starts_inside || all.front().sense != Sense::entering;
}

/// Whether the line enters and never leaves, or leaves without having entered.
bool have_a_loose_end(std::span<const Crossing> all, const Line& line) {
  return all.back().sense == Sense::entering || (line.from == -unlimited && all.front().sense == Sense::leaving);
}

}  // namespace

bool same_sheet(const Crossing& a, const Crossing& b) {
  return displace_alike(a, b) && !(a.feels_balance && a.sheet.balanced != b.sheet.balanced);
}

bool overlap(const Crossing& a, const Crossing& b) {
  // A difference in the balanced N counts only where it changes phi, and only if the senses agree. That tells two
  // sheets from a ridge that the line touches, where it both enters and leaves.
  const bool counts = a.sense == b.sense && (a.feels_balance || b.feels_balance);
  const double by_phi = counts ? std::abs(a.sheet.balanced - b.sheet.balanced) : 0;
  const double by_force = std::min(a.sheet_share, b.sheet_share) * norm(a.sheet.force - b.sheet.force);
  const auto sine = [](const Crossing& c) { return c.facing > 0 ? c.facing : ridge_sine; };
  return std::abs(a.reach - b.reach) * std::max(sine(a), sine(b)) < widest_overlap * (by_force + by_phi);
}

void Crossings::tidy(std::vector<Stretch> stretches) {
  merge(all);
  std::erase_if(stretches, [](const Stretch& each) { return each.from > each.to; });
  std::ranges::sort(stretches, {}, &Stretch::from);
  for (auto next = stretches.begin(); next != stretches.end();) {
    Stretch run = *next;
    for (; next != stretches.end() && next->from <= run.to + widest_seam; ++next) run.to = std::max(run.to, next->to);
    const auto first = std::ranges::lower_bound(all, run.from - widest_seam, {}, &Crossing::reach);
    const auto end = std::ranges::upper_bound(all, run.to + widest_seam, {}, &Crossing::reach);
    if (first != end) all.erase(first, end - 1)->sense = Sense::unknown;
  }
}

Side Crossings::side_at(double reach) const {
  if (doubtful) return Side::unclear;
  const auto ahead = beyond(reach);
  if (ahead.empty() || ahead.size() == all.size()) return Side::outside;
  const Sense before = ahead.data()[-1].sense;
  if (before == Sense::leaving || ahead.front().sense == Sense::entering) return Side::outside;
  return before == Sense::entering && ahead.front().sense == Sense::leaving ? Side::inside : Side::unclear;
}

bool Crossings::add_up(const Model& model, const Line& line) const {
  if (!model.traits.softens) return are_in_order(all, model, line) && !have_a_loose_end(all, line);
  // A softening law can loop the surface through itself, so any order is possible, but the count still holds.
  const bool miscounted = line.starts_inside && net_exits(all) != 1 && std::ranges::none_of(all, lacks_sense);
  return !miscounted && (all.size() > 1 || all.front().sense != Sense::entering) &&
         !(model.traits.jumps && have_a_loose_end(all, line));
}

bool Crossings::nearly_add_up(const Model& model, const Line& line) const {
  if (all.empty()) return !line.starts_inside;
  // A softening law can turn the surface inside out.
  if (model.traits.softens) return true;
  // A line can slip unseen through the gap between two sheets of a block.
  return are_in_order(all, model, line) && (model.traits.jumps || !have_a_loose_end(all, line));
}

bool Crossings::fit_a_fold(Side start) const {
  if (all.empty() || start == Side::unclear) return false;
  if (start == Side::outside) return net_exits(all) == 0 && std::ranges::none_of(all, lacks_sense);
  std::vector<Crossing> on_first_sheet = all;
  std::erase_if(on_first_sheet, [&](const Crossing& c) { return !displace_alike(c, all.front()); });
  return net_exits(on_first_sheet) == 1;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
