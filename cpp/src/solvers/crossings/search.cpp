#include "solvers/crossings/search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// Every patch at a tip meets a line through that tip, so such a line is not searched within this distance of it. Nor
// is it within the force of so many fibres, where a grid of them cracks.
constexpr double smallest_at_tip = 1e-8;
constexpr double fibres_at_tip = 3;
// Where a block's edge passes a whole row of bars at once, patches of any size have many sheets. Each of those sheets
// reaches farther from that point than this.
constexpr double smallest_with_sheets = 1e-9;
// Rounding leaves no place between the sides of a patch that is this share of its coordinate wide.
constexpr double narrowest = 1e-15;
// Between the stretches of a line in neighbouring flat patches, a kink may leave a gap this wide. Crossings that
// lie as close may be one, so where their senses differ, neither is trusted.
constexpr double widest_seam = 1e-8;
// A safeguard. The hardest lines, close by a tip, take a few thousand. A line through a tip may spend a quarter of
// them where a centric one would not be searched at all.
constexpr int most_divisions = 30'000;
// Patches that the survey does not keep are freed when there are this many lists of them.
constexpr std::size_t most_passing = 1'000;
// A line whose crossings cannot be all is searched again. Down to this level, any patch within so many of its radii is
// then divided, and no patch larger than the last is taken to be one-to-one.
constexpr int careful_levels = 7;
constexpr double careful_radii = 2;
constexpr double careful_radius = 1e-6;
// In a patch that is one-to-one, the first guess is off by less than its half-width.
constexpr double farthest_guess = 2;
// Broyden's method takes about six steps. If it needs more, the patch has a kink, and is divided.
constexpr int most_steps = 14;
// A step that a side of the patch cuts to this share, twice running, shows that the crossing lies beyond that side.
constexpr double blocked_share = 0.1;
// Unless the step is so short that rounding may have cut it.
constexpr double least_blocked_step = 1e-14;
// A step that had less than this share of the expected effect teaches nothing that can be trusted.
constexpr double least_agreement = 0.05;

/// Broyden's update: the least change to `correction` with which it undoes the step that caused `change`.
RCSECTION_INLINE void update(std::array<V3, 2>& correction, const std::array<V, 2>& step, const V3& change) {
  const V3 row = advance(scaled(step[0], correction[0]), step[1], correction[1]);
  const V divisor = dot(row, change);
  // It is near to -|step|^2 while the correction is any good.
  const V inverse = keep(divisor < -least_agreement * (step[0] * step[0] + step[1] * step[1]), 1.0 / divisor);
  for (std::size_t k = 0; k < 2; ++k) {
    correction[k] = advance(correction[k], -(step[k] + dot(correction[k], change)) * inverse, row);
  }
}

/// Sorts the crossings, and makes one of those that neighbouring patches both found.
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

}  // namespace

CrossingSearch::CrossingSearch(const Model& model)
    : model_(&model), survey_(&Survey::of(model)), chart_(model, survey_->plateaus(), true), path_(model) {}

Line CrossingSearch::line(const Vector& start, const Vector& direction, Start kind) const {
  // By way of a size that can be squared.
  const double size = largest(direction);
  const Vector way = chart_.charted(Vector(direction[0] / size, direction[1] / size, direction[2] / size));
  return {chart_.charted(start), (1 / norm(way)) * way, kind == Start::with_behind ? -unlimited : -same_reach,
          kind == Start::inside, size * norm(way)};
}

std::vector<Crossings> CrossingSearch::run(std::span<const Line> lines) {
  std::vector<Crossings> found(lines.size());
  search(lines, found, false);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (found[i].doubtful || (is_possible(lines[i], found[i]) && !leaves_unseen(lines[i], found[i]))) continue;
    found[i] = {};
    search(lines.subspan(i, 1), std::span(found).subspan(i, 1), true);
    found[i].doubtful =
        found[i].doubtful || !((model_->traits.softens && !found[i].all.empty()) || is_possible(lines[i], found[i]));
  }
  return found;
}

bool CrossingSearch::leaves_unseen(const Line& line, const Crossings& found) {
  if (!found.all.empty() || line.from == -unlimited) return false;
  Line whole = line;
  whole.from = -unlimited;
  Crossings behind;
  search(std::span(&whole, 1), std::span(&behind, 1), false);
  return !behind.all.empty() && behind.all.back().sense == Sense::entering;
}

bool CrossingSearch::is_possible(const Line& line, const Crossings& found) const {
  const std::vector<Crossing>& all = found.all;
  if (all.empty()) return !line.starts_inside;
  // A softening law can turn the surface inside out, so this is a mere suspicion. Blocks and phi can lay it double.
  if (model_->traits.softens) return all.size() > 1 || all.front().sense != Sense::entering;
  const auto repeats = [](const Crossing& a, const Crossing& b) {
    return a.sense == b.sense && a.sense != Sense::unknown && b.reach - a.reach > widest_seam;
  };
  if (model_->is_convex() && std::ranges::adjacent_find(all, repeats) != all.end()) return false;
  if (line.starts_inside && all.front().sense == Sense::entering) return false;
  // Between the sheets of a block, a line can slip through unseen.
  if (model_->traits.jumps) return true;
  return all.back().sense != Sense::entering && !(line.from == -unlimited && all.front().sense == Sense::leaving);
}

void CrossingSearch::search(std::span<const Line> lines, std::span<Crossings> found, bool careful) {
  std::vector<Query> queries;
  queries.reserve(lines.size());
  for (const Line& line : lines) {
    Query& query = queries.emplace_back(
        Query{in_all_lanes(line.origin), in_all_lanes(line.way), &line, &found[queries.size()], careful});
    query.found->doubtful = !is_finite(line.origin) || !is_finite(line.way);
    if (query.found->doubtful) continue;
    visit_tips(query);
    const Patches& roots = survey_->roots();
    for (std::size_t i = 0; i < roots.shapes.size(); ++i) {
      if (careful || survey_->is_near(i, query.origin, query.way, line.from)) visit(query, roots, i, true);
    }
    if (passing_.size() > most_passing) solve_candidates();
  }
  solve_candidates();
  for (Query& query : queries) tidy(query);
}

void CrossingSearch::visit_tips(Query& query) const {
  const Line& line = *query.line;
  for (std::size_t i = 0; i < 2; ++i) {
    const Vector tip = chart_.charted(survey_->tips()[i].force);
    const double reach = dot(tip - line.origin, line.way);
    const double error = largest(tip - line.origin - reach * line.way);
    if (!(reach >= line.from && error <= accepted_error * std::max(1.0, largest(tip)))) continue;
    query.found->all.push_back({survey_->tips()[i], reach});
    const bool centric = std::hypot(line.way[1], line.way[2]) + std::hypot(tip[1], tip[2]) < accepted_error;
    // Concrete that cracks brings its own tip back to zero load, but lines from there pass it at full strength.
    const bool cracked = largest(tip) < accepted_error && model_->traits.softens_in_tension;
    query.smallest[i] = centric || cracked ? smallest_at_centric_tip : smallest_at_tip;
    for (const Group& group : model_->groups) {
      // On a grid, each fibre that cracks draws a loop of its own around the tip.
      const double fibre = group.grid.cell.x * group.grid.cell.y / model_->gross.area;
      if (cracked) query.smallest[i] = std::max(query.smallest[i], fibres_at_tip * fibre);
    }
  }
}

void CrossingSearch::tidy(Query& query) {
  std::vector<Crossing>& all = query.found->all;
  merge(all);
  std::erase_if(query.stretches, [](const Stretch& each) { return each.from > each.to; });
  std::ranges::sort(query.stretches, {}, &Stretch::from);
  for (auto next = query.stretches.begin(); next != query.stretches.end();) {
    Stretch run = *next;
    for (; next != query.stretches.end() && next->from <= run.to + widest_seam; ++next)
      run.to = std::max(run.to, next->to);
    const auto first = std::ranges::lower_bound(all, run.from - widest_seam, {}, &Crossing::reach);
    const auto end = std::ranges::upper_bound(all, run.to + widest_seam, {}, &Crossing::reach);
    if (first != end) all.erase(first, end - 1)->sense = Sense::unknown;
  }
}

void CrossingSearch::visit(Query& query, const Patches& patches, std::size_t index, bool kept) {
  const Shapes& shapes = patches.shapes[index];
  Mask near = shapes.may_cross(query.origin, query.way, query.line->from);
  if (query.careful && patches.each.front().level <= careful_levels)
    near = near | shapes.passes_within(query.origin, query.way, careful_radii);
  if (none(near)) return;
  const Aims aims = shapes.aim_at(query.origin, query.way);
  const Mask regular = aims.regular & (shapes.radius <= (query.careful ? careful_radius : unlimited));
  for (std::size_t lane = 0; lane < lanes && index * lanes + lane < patches.each.size(); ++lane) {
    if (!near.get(lane)) continue;
    const Patch& patch = patches.each[index * lanes + lane];
    if (patch.extent < query.smallest[patch.tip]) continue;
    if (patch.several_sheets) {
      if (patch.radius >= smallest_with_sheets) visit_parts(query, patch, kept);
    } else if (regular.get(lane)) {
      propose({&query, &patch, kept, aims.in(lane)});
    } else if (aims.ridge.get(lane)) {
      candidates_.push_back({&query, &patch, kept, aims.in(lane)});
    } else if (aims.within.get(lane)) {
      for (const std::size_t side : {0, 1, 2, 3}) {
        propose({&query, &patch, kept, shapes.along_side(lane, *query.line, side / 2, side % 2 == 0 ? -1 : 1),
                 query.stretches.size()});
      }
      query.stretches.emplace_back();
    } else {
      visit_parts(query, patch, kept);
    }
  }
}

void CrossingSearch::propose(const Candidate& candidate) {
  const auto [deep, turned] = candidate.aim.place;
  if (std::abs(deep) < farthest_guess && std::abs(turned) < farthest_guess) candidates_.push_back(candidate);
}

void CrossingSearch::visit_parts(Query& query, const Patch& patch, bool kept) {
  const bool divisible =
      (patch.halve[0] && patch.half[0] > narrowest * std::max(std::abs(patch.middle[0]), narrowest)) ||
      (patch.halve[1] && patch.half[1] > narrowest * 360);
  // Where a block's edge passes a smeared line all at once, the surface has a hole like that between two sheets.
  if (!divisible && model_->traits.jumps) return;
  if (query.smallest[patch.tip] > 0 && patch.extent < smallest_at_centric_tip &&
      ++query.divisions_at_tip > most_divisions / 4)
    return;
  if (!divisible || ++query.divisions > most_divisions) {
    query.found->doubtful = true;
    return;
  }
  const Patches* parts = kept ? survey_->kept_parts(patch, chart_) : nullptr;
  kept = parts != nullptr;
  if (!kept) parts = &passing_.emplace_back(survey_->divide(patch, chart_));
  for (std::size_t i = 0; i < parts->shapes.size(); ++i) visit(query, *parts, i, kept);
}

void CrossingSearch::solve_candidates() {
  while (!candidates_.empty()) {
    std::vector<Candidate> failed;
    in_vectors(std::span(candidates_), [&](std::span<const Candidate> some) { solve(some, failed); });
    candidates_.clear();
    for (const Candidate& each : failed) visit_parts(*each.query, *each.patch, each.kept);
  }
  passing_.clear();
}

void CrossingSearch::solve(std::span<const Candidate> some, std::vector<Candidate>& failed) {
  const V3 origin = gather(some, [](const Candidate& c) { return c.query->line->origin; });
  const V3 way = gather(some, [](const Candidate& c) { return c.query->line->way; });
  const Sheet<V3, V> sheet{gather(some, [](const Candidate& c) { return c.patch->sheet.force; }),
                           gather(some, [](const Candidate& c) { return c.patch->sheet.balanced; })};
  std::array<V, 2> middle;
  std::array<V, 2> half;
  std::array<V3, 2> correction;
  std::array<V, 2> place;
  for (std::size_t k = 0; k < 2; ++k) {
    middle[k] = gather(some, [k](const Candidate& c) { return c.patch->middle[k]; });
    half[k] = gather(some, [k](const Candidate& c) { return c.patch->half[k]; });
    correction[k] = gather(some, [k](const Candidate& c) { return c.aim.correction[k]; });
    place[k] = clamp(gather(some, [k](const Candidate& c) { return c.aim.place[k]; }), -1.0, 1.0);
  }

  V reach;
  V error;
  const auto offset_of = [&](const V3& force) {
    const V3 point = chart_.charted(force);
    const V3 from_origin = advance(point, -1.0, origin);
    reach = dot(from_origin, way);
    const V3 offset = advance(from_origin, -reach, way);
    error = largest(offset) / max(largest(point), 1.0);
    return offset;
  };
  UltimatePath& smooth = chart_.path();
  Answer state;
  V s;
  std::array<V, 2> moved{0.0, 0.0};
  Mask active(true);
  Mask blocked(false);
  Mask beyond(false);
  V3 last_offset{0.0, 0.0, 0.0};
  for (int step = 0;; ++step) {
    chart_.aim(middle[1] + place[1] * half[1]);
    s = chart_.s_at(middle[0] + place[0] * half[0]);
    const PathPlane plane = smooth.plane(s);
    V phi;
    state = smooth.answer(plane, smooth.nominal(s, plane).factored(*model_, sheet, phi));
    const V3 offset = offset_of(state.force);
    active = active & (error > aimed_error);
    if (none(active) || step == most_steps) break;
    if (step > 0) update(correction, moved, advance(offset, -1.0, last_offset));
    last_offset = offset;
    V wanted = 0.0;
    for (std::size_t k = 0; k < 2; ++k) {
      const V move = dot(correction[k], offset);
      moved[k] = keep(is_finite(move), clamp(place[k] + move, -1.0, 1.0) - place[k]);
      wanted = max(wanted, abs(move));
    }
    const V allowed = max(abs(moved[0]), abs(moved[1]));
    const Mask blocked_now = (allowed < blocked_share * wanted) & (wanted > least_blocked_step);
    beyond = beyond | (active & blocked_now & blocked);
    blocked = blocked_now;
    active = active & ~beyond;
    for (std::size_t k = 0; k < 2; ++k) place[k] += keep(active, moved[k]);
  }
  const Mask converged = error <= accepted_error;
  // A sheet is valid only where the bars that it counts are really the ones in the block.
  if (model_->traits.jumps && any(converged)) {
    path_.aim(smooth.integrator().direction());
    state = path_.state(s);
    offset_of(state.force);
  }
  for (std::size_t lane = 0; lane < some.size(); ++lane) {
    const auto& [query, patch, kept, aim, stretch] = some[lane];
    if (!converged.get(lane)) {
      if (!beyond.get(lane) && patch->radius > accepted_error) failed.push_back(some[lane]);
    } else if (in_lane(error, lane) <= accepted_error && in_lane(reach, lane) >= query->line->from) {
      if (stretch) {
        auto& [from, to] = query->stretches[*stretch];
        std::tie(from, to) = std::pair(std::min(from, in_lane(reach, lane)), std::max(to, in_lane(reach, lane)));
      }
      query->found->all.push_back({Outcome::of(state, lane),
                                   in_lane(reach, lane),
                                   aim.sense,
                                   aim.facing,
                                   {chart_.charted(patch->sheet.force), patch->sheet.balanced / force_scale(*model_)}});
    }
  }
}

}  // namespace rcsection::detail::RCSECTION_TARGET
