#include "solvers/crossings/search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solvers/crossings/shortcut.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// Every patch at a tip meets a line through that tip. So such a line is not searched within this distance of the tip,
// as a share of the axial range.
constexpr double smallest_at_tip = 1e-8;
// Where a grid of fibres cracks, that distance is at least this many times one fibre's share of the gross area.
constexpr double fibres_at_tip = 3;
// Where a block's edge passes a whole row of bars at once, patches of any size have many sheets. Such a patch is
// dropped once its radius is below this, because each of its sheets extends farther from that point.
constexpr double smallest_with_sheets = 1e-9;
// A safeguard on the divisions for one line. The hardest lines, which pass close to a tip, take a few thousand.
constexpr int most_divisions = 30'000;
// Around a tip that a line passes through, each power of ten of the distance is given up after this many divisions, so
// that the nearest patches cannot use up all of `most_divisions`.
constexpr int most_divisions_at_tip = 5'000;
// Patches that the survey does not keep are freed when there are this many lists of them.
constexpr std::size_t most_passing = 1'000;
// A line whose crossings cannot be complete is searched again, carefully. Down to this level, that search also divides
// patches whose boxes the line misses.
constexpr int careful_levels = 7;
// It does so if the line passes within this many of the patch's radii from its middle.
constexpr double careful_radii = 2;
// The careful search takes no patch with a radius above this to be one-to-one.
constexpr double careful_radius = 1e-6;
// In a patch that is one-to-one, the first guess is off by less than a half-width. So a guess this many half-widths
// from the middle means that the crossing lies outside the patch.
constexpr double farthest_guess = 2;
// No fold is sought in a patch whose radius is below this, as a share of the axial range. A line may meet it on a ridge
// that faces both ways, and no division would part those.
constexpr double smallest_fold = 1e-8;
// A ripple that is steep at both its ends may fold in its middle, though its samples lie in line. Its slope at one end
// is then at least twice its mean slope, and three times if it is smooth. So a patch may fold if the sine between it
// and the line is more than this many times as great at a corner.
constexpr double steepest_corner = 1.7;

}  // namespace

CrossingSearch::CrossingSearch(const Model& model)
    : model_(&model), survey_(&Survey::of(model)), chart_(model, survey_->plateaus(), true), path_(model) {}

Line CrossingSearch::line(const Vector& start, const Vector& direction, Start kind, Pencil pencil) const {
  // The direction is first divided by its largest component, so that it can be squared safely.
  const double size = largest(direction);
  const Vector way = chart_.charted(Vector(direction[0] / size, direction[1] / size, direction[2] / size));
  return {chart_.charted(start), (1 / norm(way)) * way, kind == Start::with_behind ? -unlimited : -same_reach,
          kind == Start::inside, size * norm(way),      pencil};
}

std::vector<Crossings> CrossingSearch::run(std::span<const Line> lines) {
  std::vector<Crossings> found = plain_crossings(*survey_, chart_, lines);
  std::vector<Line> rest;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (found[i].plain && found[i].passes_inward && !lines[i].starts_inside) {
      const bool inside = !found[i].all.empty() && found[i].all.front().sense == Sense::leaving;
      found[i].plain = side_of_start(lines[i]) == (inside ? Side::inside : Side::outside);
    }
    if (!found[i].plain) rest.push_back(lines[i]);
  }
  std::vector<Crossings> searched = search(rest);
  auto next = searched.begin();
  for (Crossings& own : found) {
    if (!own.plain) own = std::move(*next++);
  }
  return found;
}

Side CrossingSearch::side_of_start(const Line& line) {
  if (line.starts_inside) return Side::inside;
  if (line.pencil != Pencil::level) return Side::unclear;
  const Line axis = this->line({}, about_centroid(*model_, {1, 0, 0}), Start::with_behind);
  const Crossings& along = survey_->crossings_of_axis.get([&] {
    auto made = std::make_unique<Crossings>(std::move(search(std::span(&axis, 1)).front()));
    if (made->all.size() < 2) return made;
    // The axis often enters and leaves at the tips, where a crossing has no sense of its own.
    if (made->all.front().sense == Sense::unknown) made->all.front().sense = Sense::entering;
    if (made->all.back().sense == Sense::unknown) made->all.back().sense = Sense::leaving;
    return made;
  });
  return along.side_at(dot(line.origin, axis.way));
}

bool CrossingSearch::is_acceptable(const Line& line, const Crossings& found) {
  if (found.nearly_add_up(*model_, line)) return true;
  if (!model_->factoring) return false;
  return found.fit_a_fold(line.from == -unlimited ? Side::outside : side_of_start(line));
}

std::vector<Crossings> CrossingSearch::search(std::span<const Line> lines) {
  std::vector<Crossings> found(lines.size());
  search(lines, found, Effort::usual);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    Crossings& own = found[i];
    const Effort effort = effort_for(lines[i], own);
    if (effort == Effort::usual) continue;
    const Crossings first = std::exchange(own, {});
    search(lines.subspan(i, 1), std::span(&own, 1), effort);
    own.doubtful = own.doubtful || !is_acceptable(lines[i], own);
    if (!own.doubtful) continue;
    // The second search may have given up before it came to what the first had found.
    own.all.insert(own.all.end(), first.all.begin(), first.all.end());
    own.tidy({});
  }
  return found;
}

CrossingSearch::Effort CrossingSearch::effort_for(const Line& line, const Crossings& found) {
  if (found.doubtful) return Effort::usual;
  if (found.all.empty() ? leaves_unseen(line) : !found.add_up(*model_, line)) return Effort::careful;
  const bool only_cracked_tip = has_cracked_tip(*model_) && found.all.size() == 1 && !line.starts_inside &&
                                largest(chart_.charted(found.all.front().state.force)) < accepted_error;
  return only_cracked_tip ? Effort::to_tip : Effort::usual;
}

bool CrossingSearch::leaves_unseen(const Line& line) {
  if (side_of_start(line) == Side::inside) return true;
  if (line.from == -unlimited) return false;
  Line whole = line;
  whole.from = -unlimited;
  Crossings behind;
  search(std::span(&whole, 1), std::span(&behind, 1), Effort::usual);
  return !behind.all.empty() && behind.all.back().sense == Sense::entering;
}

void CrossingSearch::search(std::span<const Line> lines, std::span<Crossings> found, Effort effort) {
  const bool careful = effort == Effort::careful;
  std::vector<Query> queries;
  queries.reserve(lines.size());
  for (const Line& line : lines) {
    Query& query = queries.emplace_back(
        Query{in_all_lanes(line.origin), in_all_lanes(line.way), &line, &found[queries.size()], effort, line.from});
    query.found->doubtful = !is_finite(line.origin) || !is_finite(line.way);
    if (query.found->doubtful) continue;
    visit_tips(query);
    const Patches& roots = survey_->roots();
    for (std::size_t i = 0; i < roots.shapes.size(); ++i) {
      if (careful || survey_->is_near(i, query.origin, query.way, query.from)) visit(query, roots, i);
    }
    if (passing_.size() > most_passing) solve_candidates();
  }
  solve_candidates();
  for (Query& query : queries) query.found->tidy(std::move(query.stretches));
}

void CrossingSearch::visit_tips(Query& query) const {
  const Line& line = *query.line;
  for (std::size_t i = 0; i < 2; ++i) {
    const Vector tip = chart_.charted(survey_->tips()[i].force);
    const double reach = dot(tip - line.origin, line.way);
    const double error = largest(tip - line.origin - reach * line.way);
    if (!(reach >= line.from && error <= accepted_miss(*model_) * std::max(1.0, largest(tip)))) continue;
    const Vector displaced = i == 0 ? Vector() : chart_.charted(survey_->jumps().all_displaced());
    query.found->all.push_back({.state = survey_->tips()[i], .reach = reach, .sheet = {displaced}});
    const bool centric = std::hypot(line.way[1], line.way[2]) + std::hypot(tip[1], tip[2]) < accepted_error;
    // Concrete that cracks brings the tension tip back to zero load, but lines from there pass that tip at full
    // strength. So only a line that meets nothing else is searched close to it, the second time.
    const bool cracked = i == 0 && has_cracked_tip(*model_);
    const bool keeps_away = cracked && query.effort == Effort::usual;
    if (cracked && std::abs(reach) < same_reach) {
      if (keeps_away && line.starts_inside) query.from = smallest_at_centric_tip;
      query.compressed = line.way[0] >= 0 && line.from > -unlimited;
    }
    query.smallest[i] = centric || keeps_away ? smallest_at_centric_tip : smallest_at_tip;
    for (const Group& group : model_->groups) {
      // On a grid, each fibre that cracks draws a loop of its own around the tip.
      const double fibre = group.grid.cell.x * group.grid.cell.y / model_->gross.area;
      if (cracked) query.smallest[i] = std::max(query.smallest[i], fibres_at_tip * fibre);
    }
  }
}

void CrossingSearch::visit(Query& query, const Patches& patches, std::size_t index) {
  const Shapes& shapes = patches.shapes[index];
  Mask near = shapes.may_cross(query.origin, query.way, query.from);
  const bool careful = query.effort == Effort::careful;
  if (careful && patches.each.front().level <= careful_levels)
    near = near | shapes.passes_within(query.origin, query.way, careful_radii);
  if (none(near)) return;
  const Aims aims = shapes.aim_at(query.origin, query.way);
  const Mask regular = aims.regular & (shapes.radius <= (careful ? careful_radius : unlimited));
  for (std::size_t lane = 0; lane < lanes && index * lanes + lane < patches.each.size(); ++lane) {
    if (!near.get(lane)) continue;
    const Patch& patch = patches.each[index * lanes + lane];
    if (patch.extent < query.smallest[patch.tip]) continue;
    if (query.compressed && !patch.lies_towards(query.line->way, query.from < smallest_at_centric_tip)) continue;
    if (patch.several_sheets) {
      if (patch.radius >= smallest_with_sheets) visit_parts(query, patch);
    } else if (regular.get(lane)) {
      if (may_fold(query, patch, in_lane(aims.facing, lane))) {
        visit_parts(query, patch);
      } else {
        propose({{query.line, &patch, aims.in(lane)}, &query});
      }
    } else if (aims.ridge.get(lane)) {
      candidates_.push_back({{query.line, &patch, aims.in(lane)}, &query});
    } else if (aims.within.get(lane)) {
      for (const std::size_t side : {0, 1, 2, 3}) {
        const Aim aim = shapes.along_side(lane, *query.line, side / 2, side % 2 == 0 ? -1 : 1);
        propose({{query.line, &patch, aim}, &query, query.stretches.size()});
      }
      query.stretches.emplace_back();
    } else {
      visit_parts(query, patch);
    }
  }
}

bool CrossingSearch::may_fold(const Query& query, const Patch& patch, double facing) {
  if (patch.radius < smallest_fold) return false;
  return std::ranges::any_of(patch.telling_normals(chart_), [&](const V3& normal) {
    const V share = dot(normal, query.way) / facing;
    return any((share < 0.0) | (share > steepest_corner));
  });
}

void CrossingSearch::propose(const Candidate& candidate) {
  const auto [deep, turned] = candidate.guess.aim.place;
  if (std::abs(deep) < farthest_guess && std::abs(turned) < farthest_guess) candidates_.push_back(candidate);
}

void CrossingSearch::visit_parts(Query& query, const Patch& patch) {
  const bool divisible = patch.is_divisible();
  // Where a block's edge passes a smeared line all at once, the surface has a hole like that between two sheets.
  if (!divisible && model_->traits.jumps) return;
  if (query.smallest[patch.tip] > 0 && patch.extent < smallest_at_centric_tip) {
    const auto decade = static_cast<std::size_t>(std::log10(smallest_at_centric_tip / patch.extent));
    auto& counts = query.divisions_at_tip;
    if (++counts[std::min(decade, counts.size() - 1)] > most_divisions_at_tip) return;
  }
  if (!divisible || ++query.divisions > most_divisions) {
    query.found->doubtful = true;
    return;
  }
  const Patches& parts = survey_->parts_of(patch, chart_, passing_);
  for (std::size_t i = 0; i < parts.shapes.size(); ++i) visit(query, parts, i);
}

void CrossingSearch::solve_candidates() {
  while (!candidates_.empty()) {
    std::vector<Candidate> failed;
    in_vectors(std::span(candidates_), [&](std::span<const Candidate> some) {
      std::array<Guess, lanes> guesses{};
      std::ranges::transform(some, guesses.begin(), &Candidate::guess);
      const std::array results = polish(chart_, path_, std::span(guesses).first(some.size()));
      for (std::size_t lane = 0; lane < some.size(); ++lane) {
        const auto& [crossing, again] = results[lane];
        if (crossing) record(some[lane], *crossing);
        if (again) failed.push_back(some[lane]);
      }
    });
    candidates_.clear();
    for (const Candidate& each : failed) visit_parts(*each.query, *each.guess.patch);
  }
  passing_.clear();
}

void CrossingSearch::record(const Candidate& candidate, const Crossing& crossing) {
  candidate.query->found->all.push_back(crossing);
  if (!candidate.stretch) return;
  Stretch& stretch = candidate.query->stretches[*candidate.stretch];
  stretch = {std::min(stretch.from, crossing.reach), std::max(stretch.to, crossing.reach)};
}

}  // namespace rcsection::detail::RCSECTION_TARGET
