// The screen: which way the surface faces the lines of a pencil.
//
// The lines of a pencil do not cross one another, so exactly one passes through each point of the surface, and it
// either leaves or enters there. Which it does is found once for each patch, from samples of the patch's normals. A
// line that can meet only patches that face out cannot enter, and so leaves once at most.
#pragma once

#include <vector>

#include "solvers/crossings/survey.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

class Screen {
 public:
  /// `chart` must be smooth.
  Screen(const Survey& survey, Chart& chart) : survey_(&survey), chart_(&chart) {}

  /// Whether every patch that the line may meet, from the reach `from` on, faces out.
  bool is_clear(const Line& line, double from);

  /// A patch that faces one way all over.
  struct Face {
    Cell cell;
    Sense sense;
  };
  /// Lists in `faces` the patches that the line may meet from the reach `from` on. Returns false if the line also
  /// passes through patches that stay undecided, as near a fold.
  bool find_faces(const Line& line, double from, std::vector<Face>& faces);

 private:
  /// What the samples of one patch have shown of the sine between the lines and the surface.
  struct Sines {
    /// Whether they show that a patch of this level faces one way all over.
    [[nodiscard]] bool agree(const Model& model, int level) const;

    double least = unlimited;
    double most = -unlimited;
    /// This and `most_seen` bound the surface's area as seen along the lines, per unit of s and per radian.
    double least_seen = unlimited;
    double most_seen = 0;
    std::array<double, 2> weakest{};  ///< The place, in depth and in angle, of the sample with the least such area.
    bool sweeps_slowly = false;
    bool unknown = false;  ///< A sample lies on a ridge or a tip.
  };

  bool visit_roots(const Line& line, double from, std::vector<Face>* faces);
  /// Visits the patches of `patches.shapes[index]`. Returns false as soon as the line fails the screen.
  bool visit(const Patches& patches, std::size_t index);
  bool visit_parts(const Patch& patch);
  [[nodiscard]] Facing facing_of(const Patches& patches, std::size_t index, std::size_t lane) const;
  [[nodiscard]] Facing sample(const Patch& patch) const;
  /// Adds a square lattice of samples with this half-width, around the weakest sample as far as the patch allows.
  /// Returns whether the samples still agree.
  bool add_lattice(const Patch& patch, double half, Sines& sines) const;
  /// Adds a column of samples in each lane, from the place `depth` on, and one at each of the path's kinks. Returns
  /// whether the samples still agree.
  bool add_columns(const Patch& patch, V angle, V depth, double pitch, std::size_t rows, Sines& sines) const;
  /// Adds a sample in each lane. Its place in the patch runs from -1 to 1 each way. The chart must be aimed at `angle`.
  void add_samples(const Patch& patch, V angle, V depth, Sines& sines) const;

  const Survey* survey_;
  Chart* chart_;
  // The line at hand.
  Pencil pencil_ = Pencil::none;
  V3 origin_{0.0, 0.0, 0.0};
  V3 way_{0.0, 0.0, 0.0};
  double from_ = 0;
  std::vector<Face>* faces_ = nullptr;  ///< Null if the faces are not wanted, as in `is_clear`.
  int divisions_ = 0;
  std::list<Patches> passing_;  ///< Patches that the survey does not keep.
};

}  // namespace rcsection::detail::RCSECTION_TARGET
