// Every crossing of a line with the surface of ultimate states. All analyses that need one ask here.
//
// Nothing is assumed of the surface's shape, or of which points are inside it. The survey's patches that the line may
// pass through are divided until each is ruled out, or is one-to-one as seen along the line. Such a patch holds one
// crossing at most, which Broyden's method then finds, or shows to lie beyond the patch.
#pragma once

#include <deque>
#include <span>
#include <vector>

#include "solvers/crossings/survey.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// Points of a line whose reaches differ by less than this are one.
inline constexpr double same_reach = 2 * accepted_error;

struct Crossing {
  Outcome state;
  double reach = 0;
  Sense sense = Sense::unknown;
  bool n_rises = true;    ///< With the depth.
  Vector displaced = {};  ///< Its sheet's forces, charted.
};

struct Crossings {
  std::vector<Crossing> all;  ///< By reach.
  bool doubtful = false;      ///< Some patch could be neither ruled out nor solved.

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

class CrossingSearch {
 public:
  explicit CrossingSearch(const Model& model);

  [[nodiscard]] const Survey& survey() const { return *survey_; }

  /// From `start` along `direction`, which is not zero. Both are forces about the centroid.
  [[nodiscard]] Line line(const Vector& start, const Vector& direction, bool behind_too = false) const;

  std::vector<Crossings> run(std::span<const Line> lines);
  Crossings run(const Line& line) { return std::move(run(std::span(&line, 1)).front()); }

 private:
  /// One line's progress.
  struct Query {
    const Line* line;
    Crossings* found;
    std::array<bool, 2> tips{};  ///< Whether it passes through each.
    int divisions = 0;
  };
  /// A patch that holds one crossing at most.
  struct Candidate {
    Query* query;
    const Patch* patch;
    bool kept;  ///< The patch belongs to the survey.
    Aim aim;
  };

  void visit(Query& query, const Patch& patch, bool kept);
  void visit_parts(Query& query, const Patch& patch, bool kept);
  /// Until no candidate is left.
  void solve_candidates();
  /// Records the crossings, and adds to `failed` the candidates that did not converge.
  void solve(std::span<const Candidate> some, std::vector<Candidate>& failed);

  const Model* model_;
  const Survey* survey_;
  Chart chart_;
  UltimatePath path_;  ///< With the jumps.
  std::vector<Candidate> candidates_;
  std::deque<std::vector<Patch>> passing_;  ///< Patches that the survey does not keep.
};

}  // namespace rcsection::detail::RCSECTION_TARGET
