#include "solvers/crossings/search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// Every patch at a tip meets a line through that tip, so they are followed down to this size alone.
constexpr double smallest_at_tip = 1e-7;
// Where a block's edge passes a whole row of bars at once, patches of any size have many sheets. Each of those sheets
// reaches farther from that point than this.
constexpr double smallest_with_sheets = 1e-9;
// Rounding leaves no place between the sides of a patch that is this share of its coordinate wide.
constexpr double narrowest = 1e-15;
// A line that runs within a flat face never gets clear of it. Any other takes far fewer divisions than this.
constexpr int most_divisions = 30'000;
// Patches that the survey does not keep are freed when there are this many lists of them.
constexpr std::size_t most_passing = 1'000;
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
    const auto any_is = [&](Sense sense) { return std::ranges::find(first, end, sense, &Crossing::sense) != end; };
    const bool leaves = any_is(Sense::leaving);
    const bool enters = any_is(Sense::entering);
    *out = *first;
    out++->sense = leaves == enters ? Sense::unknown : (leaves ? Sense::leaving : Sense::entering);
    first = end;
  }
  all.erase(out, all.end());
}

}  // namespace

CrossingSearch::CrossingSearch(const Model& model)
    : model_(&model), survey_(&Survey::of(model)), chart_(model, survey_->plateaus(), true), path_(model) {}

Line CrossingSearch::line(const Vector& start, const Vector& direction, bool behind_too) const {
  // By way of a size that can be squared.
  const double size = largest(direction);
  const Vector way = chart_.charted(Vector(direction[0] / size, direction[1] / size, direction[2] / size));
  return {chart_.charted(start), (1 / norm(way)) * way, behind_too ? -unlimited : -same_reach, size * norm(way)};
}

std::vector<Crossings> CrossingSearch::run(std::span<const Line> lines) {
  std::vector<Crossings> found(lines.size());
  std::vector<Query> queries;
  queries.reserve(lines.size());
  for (const Line& line : lines) {
    Query& query = queries.emplace_back(Query{&line, &found[queries.size()]});
    for (std::size_t i = 0; i < 2; ++i) {
      const Vector tip = chart_.charted(survey_->tips()[i].force);
      const double reach = dot(tip - line.origin, line.way);
      const double error = largest(tip - line.origin - reach * line.way);
      query.tips[i] = reach >= line.from && error <= accepted_error * std::max(1.0, largest(tip));
      if (query.tips[i]) query.found->all.push_back({survey_->tips()[i], reach});
    }
    survey_->near(line, [&](const Patch& patch) { visit(query, patch, true); });
    if (passing_.size() > most_passing) solve_candidates();
  }
  solve_candidates();
  for (Crossings& each : found) merge(each.all);
  return found;
}

void CrossingSearch::visit(Query& query, const Patch& patch, bool kept) {
  if (!patch.may_cross(*query.line)) return;
  const bool at_tip = (patch.tips[0] && query.tips[0]) || (patch.tips[1] && query.tips[1]);
  if (patch.radius < (at_tip ? smallest_at_tip : (patch.several_sheets ? smallest_with_sheets : 0))) return;
  const std::optional<Aim> aim = patch.aim_at(*query.line);
  if (!aim) {
    visit_parts(query, patch, kept);
  } else if (aim->sense == Sense::unknown ||
             std::max(std::abs(aim->place[0]), std::abs(aim->place[1])) < farthest_guess) {
    candidates_.push_back({&query, &patch, kept, *aim});
  }
}

void CrossingSearch::visit_parts(Query& query, const Patch& patch, bool kept) {
  const bool divisible =
      (patch.halve[0] && patch.half_depth > narrowest * std::max(std::abs(patch.depth), narrowest)) ||
      (patch.halve[1] && patch.half_angle > narrowest * 360);
  if (!divisible || ++query.divisions > most_divisions) {
    query.found->doubtful = true;
    return;
  }
  const std::vector<Patch>* parts = kept ? survey_->kept_parts(patch, chart_) : nullptr;
  kept = parts != nullptr;
  if (!kept) parts = &passing_.emplace_back(survey_->divide(patch, chart_));
  for (const Patch& part : *parts) visit(query, part, kept);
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
  const auto of_patch = [&](auto member) { return gather(some, [&](const Candidate& c) { return c.patch->*member; }); };
  const V3 origin = gather(some, [](const Candidate& c) { return c.query->line->origin; });
  const V3 way = gather(some, [](const Candidate& c) { return c.query->line->way; });
  const Sheet<V3, V> sheet{gather(some, [](const Candidate& c) { return c.patch->sheet.force; }),
                           gather(some, [](const Candidate& c) { return c.patch->sheet.balanced; })};
  const std::array middle{of_patch(&Patch::depth), of_patch(&Patch::angle)};
  const std::array half{of_patch(&Patch::half_depth), of_patch(&Patch::half_angle)};
  std::array<V3, 2> correction;
  std::array<V, 2> place;
  for (std::size_t k = 0; k < 2; ++k) {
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
    const auto& [query, patch, kept, aim] = some[lane];
    if (!converged.get(lane)) {
      if (!beyond.get(lane) && patch->radius > accepted_error) failed.push_back(some[lane]);
    } else if (in_lane(error, lane) <= accepted_error && in_lane(reach, lane) >= query->line->from) {
      query->found->all.push_back({Outcome::of(state, lane), in_lane(reach, lane), aim.sense, patch->n_rises,
                                   chart_.charted(patch->sheet.force + Vector(patch->sheet.balanced, 0, 0))});
    }
  }
}

}  // namespace rcsection::detail::RCSECTION_TARGET
