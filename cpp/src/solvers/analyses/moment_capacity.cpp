// Ultimate states with a given N and a given direction of the moment.
#include <algorithm>

#include "solvers/analyses/entries.hpp"
#include "solvers/verdicts/utilisation.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// Two sheets of a block's surface lie at most this many times their difference in displaced force apart, along any
// line that does not graze them. Crossings that lie farther apart belong to a fold.
constexpr double widest_overlap = 4;

/// The outermost crossing; of overlapping sheets, the nearest.
const Crossing& outer(const Model& model, std::span<const Crossing> all) {
  auto chosen = all.rbegin();
  if (model.traits.softens) {
    // On its way back to uniform compression, the path bends the section against its moment.
    chosen = std::find_if(all.rbegin(), all.rend(),
                          [](const Crossing& c) { return c.n_rises || c.sense != Sense::entering; });
    if (chosen == all.rend()) return all.back();
  }
  for (auto next = chosen + 1; next != all.rend() && next->sense == Sense::leaving; chosen = next++) {
    if (chosen->reach - next->reach > widest_overlap * norm(chosen->displaced - next->displaced)) break;
  }
  return *chosen;
}

void run_level_lines(const Model& model, const Chunk& chunk, bool behind_too) {
  CrossingSearch search(model);
  auto* out = static_cast<State*>(chunk.out);
  std::vector<Line> lines;
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < chunk.count; ++i) {
    const std::optional<LevelCase> given = LevelCase::read(model, chunk, i);
    if (given && within_caps(model, given->base[0])) {
      lines.push_back(search.line(given->base, given->way, behind_too));
      places.push_back(i);
    } else {
      Outcome::refused(given ? Status::out_of_range : Status::invalid_input).write(out[i], model.offset);
    }
  }
  const std::vector<Crossings> found = search.run(lines);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    Outcome outcome = Outcome::refused(why_none(model, search.survey(), chunk.arguments[0][places[i]]));
    if (!found[i].all.empty()) outcome = outer(model, found[i].all).state;
    if (found[i].doubtful) outcome.status = Status::not_converged;
    outcome.write(out[places[i]], model.offset);
  }
}

}  // namespace

void run_capacity_along(const Model& model, const Chunk& chunk) { run_level_lines(model, chunk, false); }
void run_cut(const Model& model, const Chunk& chunk) { run_level_lines(model, chunk, true); }

}  // namespace rcsection::detail::RCSECTION_TARGET
