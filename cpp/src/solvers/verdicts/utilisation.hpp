// Utilisation: how far along its line a load lies, over how far the section can follow that line.
#pragma once

#include <span>
#include <vector>

#include "solvers/verdicts/interior.hpp"
#include "solvers/verdicts/settler.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// The load `start + amount*direction`, about the centroid. The amount is 1, or 0 for a load that is its own start.
struct LoadLine {
  /// The radial line from the origin of checks to `load`, which is about the reference point.
  static LoadLine radial(const Model& model, const Vector& load);
  /// The level line to `load`, which is about the reference point, from the same N with no moment.
  static LoadLine level(const Model& model, const Vector& load);

  [[nodiscard]] Vector load() const { return start + amount * direction; }

  Vector start;
  Vector direction;
  double amount = 1;
  bool from_origin = false;
};

struct Verdict {
  /// The verdict on a load with no crossing to measure against. It fails for certain, with an infinite utilisation,
  /// unless the search was inconclusive, which gives NaN.
  static Verdict refused(Status status) {
    return {Outcome::refused(status), status == Status::not_converged ? nan : unlimited};
  }

  Outcome state;
  double utilisation = nan;
};

/// Why a level line has no crossing.
Status why_none(const Model& model, const Survey& survey, double n);
/// Whether this N lies within a code's caps.
bool within_caps(const Model& model, double n);

class Judge {
 public:
  explicit Judge(const Model& model) : model_(&model), search_(model), settler_(model) {}

  /// Measures each load against the surface of ultimate states, or against the peak if the loading does not reach the
  /// surface.
  std::vector<Verdict> against_surface(std::span<const LoadLine> lines);
  /// Measures each load against the greatest load that the loading reaches. The forces are nominal.
  std::vector<Verdict> against_peak(std::span<const LoadLine> lines);

 private:
  bool carries(const Vector& load);
  /// The crossing against which the load is measured, if any.
  const Crossing* bound(const LoadLine& load, const Line& line, const Crossings& found);
  Verdict verdict(const LoadLine& load, const Line& line, const Crossings& found);
  /// Searches the line without the shortcut, and takes what that finds if it is worse.
  void look_for_dents(const LoadLine& load, Line line, Crossings& found, Verdict& result);
  void apply_caps(const LoadLine& load, Verdict& verdict) const;
  /// Lets the peak govern where the loading does not reach the crossing.
  void limit_to_peaks(std::span<const LoadLine> lines, std::span<const Crossings> found, std::span<Verdict> verdicts);

  const Model* model_;
  CrossingSearch search_;
  Settler settler_;
};

}  // namespace rcsection::detail::RCSECTION_TARGET
