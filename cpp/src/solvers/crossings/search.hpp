// Every crossing of a line with the surface of ultimate states. All analyses that need one ask here.
//
// Nothing is assumed of the surface's shape, or of which points are inside it. The survey's patches that the line may
// pass through are divided until each is ruled out, or is one-to-one as seen along the line. Such a patch holds one
// crossing at most, which Broyden's method then finds, or shows to lie beyond the patch.
//
// A line can run within a flat face, as a load in the plane of a wall's single curtain of bars does. All of that
// stretch is carried, so only its far end counts as a crossing.
#pragma once

#include <list>
#include <optional>
#include <span>
#include <vector>

#include "solvers/crossings/polish.hpp"
#include "solvers/crossings/survey.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// A line along the axis of N that passes through a centric tip (one without moment) is not searched within this
/// distance of the tip, as a share of the axial range. Pure N is a common load, and such a tip is never drawn out
/// sideways into a thin spike, or horn.
inline constexpr double smallest_at_centric_tip = 1e-4;

/// What is known of a line's start, and whether crossings behind it are wanted.
enum class Start : std::uint8_t { inside, anywhere, with_behind };

class CrossingSearch {
 public:
  explicit CrossingSearch(const Model& model);

  [[nodiscard]] const Survey& survey() const { return *survey_; }

  /// The line from `start` along `direction`, which must not be zero. Both are forces about the centroid.
  [[nodiscard]] Line line(const Vector& start, const Vector& direction, Start kind, Pencil pencil = Pencil::none) const;

  std::vector<Crossings> run(std::span<const Line> lines);
  Crossings run(const Line& line) { return std::move(run(std::span(&line, 1)).front()); }

 private:
  /// A second search goes `to_tip`, closer to a cracked tip. A `careful` one does so too, and rules far less out.
  enum class Effort : std::uint8_t { usual, to_tip, careful };
  /// One line's progress.
  struct Query {
    V3 origin;
    V3 way;
    const Line* line;
    Crossings* found;
    Effort effort;
    double from;  ///< The reach from which patches are searched.
    /// For each tip: patches that lie wholly within this distance of it are skipped.
    std::array<double, 2> smallest{};
    bool compressed = false;  ///< The line starts at a cracked tip, and its N is never a tension.
    int divisions = 0;
    /// The divisions made close to a tip, counted for each power of ten of the distance.
    std::array<int, 4> divisions_at_tip{};
    std::vector<Stretch> stretches = {};
  };
  /// A patch that holds one crossing at most, or a side of one that the line runs within.
  struct Candidate {
    Guess guess;
    Query* query;
    std::optional<std::size_t> stretch = {};  ///< For such a side, the index of its stretch in `query->stretches`.
  };

  /// The side of the surface on which a line starts. For a level line, the crossings of the axis of N tell it.
  Side side_of_start(const Line& line);
  /// Whether what a second search has found can be all the crossings.
  bool is_acceptable(const Line& line, const Crossings& found);
  /// The full search, without the shortcut. A line whose crossings seem incomplete is searched again.
  std::vector<Crossings> search(std::span<const Line> lines);
  void search(std::span<const Line> lines, std::span<Crossings> found, Effort effort);
  /// The effort that a line needs, given what the usual search has found.
  Effort effort_for(const Line& line, const Crossings& found);
  /// Whether a line with no crossing starts inside or has entered behind its start, so that its exit was missed.
  bool leaves_unseen(const Line& line);
  void visit_tips(Query& query) const;
  /// Visits the patches of `patches.shapes[index]`.
  void visit(Query& query, const Patches& patches, std::size_t index);
  /// Whether the normals of a patch that seems one-to-one show that it may fold between its samples. `facing` is the
  /// sine between the line and the patch as a whole.
  bool may_fold(const Query& query, const Patch& patch, double facing);
  void visit_parts(Query& query, const Patch& patch);
  void propose(const Candidate& candidate);
  /// Solves the candidates, and divides the patches of those that fail, until no candidate is left.
  void solve_candidates();
  static void record(const Candidate& candidate, const Crossing& crossing);

  const Model* model_;
  const Survey* survey_;
  Chart chart_;
  UltimatePath path_;  ///< Unlike the chart's path, it is not smooth: it has the jumps of a block.
  std::vector<Candidate> candidates_;
  std::list<Patches> passing_;  ///< Patches that the survey does not keep.
};

}  // namespace rcsection::detail::RCSECTION_TARGET
