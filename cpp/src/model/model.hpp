// A validated section, laid out for the kernels. Coordinates are from the centroid of the regions, however
// far off the drawing or the reference point is.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <tuple>
#include <vector>

#include "geometry/cells.hpp"
#include "geometry/meshes.hpp"
#include "laws/curve.hpp"
#include "model/axes.hpp"
#include "model/memo.hpp"
#include "model/rule.hpp"
#include "rcsection/results.hpp"

namespace rcsection::detail {

/// Steel that is smeared along a straight line.
struct Line {
  Point start;
  Point end;
  double area = 0;
};

struct Ring {
  Point centre;
  double radius = 0;
  double area = 0;
};

/// Equal bars at equal spacing.
struct BarRow {
  Point middle;
  Point step;
  double area = 0;  ///< The area of each bar.
  std::size_t count = 0;
};

/// The corners (with radius zero) and discs of a convex hull: in any direction, one of them lies farthest.
using Outline = std::vector<Disc>;

/// Everything that has one law. Parts with equal laws are one material, so splitting a region changes nothing.
struct Material {
  Law law;
  Curve curve;
  std::size_t outline = 0;  ///< The index of its regions' outline. A block needs it to find its most compressed fibre.
  /// For a block that loses stress where its zone narrows: its area, and if that has holes, the same without them.
  std::vector<Area> zones = {};
};

/// All that has one role, material and prestrain, and that the integrator therefore treats alike. A `displaced` group
/// has negative areas: it is the concrete that steel takes the place of.
struct Group {
  enum class Role : std::uint8_t { region, steel, displaced };
  Role role = Role::region;
  std::size_t material = 0;
  /// Its strain is the plane's less `prestrain + dot(tilt, p)`. Only a region, and what displaces it, can have a tilt.
  double prestrain = 0;
  Point tilt = {};
  double spread = 0;  ///< The greatest size of `dot(tilt, p)` within a region.
  Area area = {};
  std::vector<Fibre> fibres = {};
  std::vector<Line> lines = {};
  std::vector<Ring> rings = {};
  std::vector<BarRow> rows = {};
  std::size_t in_rows = 0;  ///< This many fibres at the end of `fibres` also belong to `rows`. The others are "loose".
  // Methods other than the exact one move a region's `area` to `drawn`, and integrate the triangles, rectangles or mesh
  // instead. What is no whole cell of a grid goes into `fibres`, and for a stress block into `cells` too.
  Area drawn = {};
  std::vector<Triangle> triangles = {};
  std::vector<Box> rectangles = {};
  Grid grid = {};
  std::vector<Cell> cells = {};

  /// Empties a group that was never meshed, and keeps its storage.
  void clear() {
    std::apply([](auto&... list) { (list.clear(), ...); },
               std::tie(area.polygons, area.discs, fibres, lines, rings, rows));
    spread = 0;
    in_rows = 0;
  }
  [[nodiscard]] std::span<const Fibre> loose() const { return {fibres.data(), fibres.size() - in_rows}; }
  [[nodiscard]] std::size_t slabs() const { return 2 * triangles.size() + 3 * rectangles.size(); }
};

/// A step of the integration: one piece of degree two at most, on one polygon or on a group's loose fibres or rows.
/// Most sections consist of nothing else, and a flat list of steps keeps the integrator's sums in registers.
struct Step {
  Piece::Kind kind = Piece::Kind::constant;
  std::array<double, 3> c{};
  /// `origin`, `from` and `to` are strains of the plane: the prestrain is added to the piece's own.
  double origin = 0;
  double from = 0;
  double to = 0;
  double lo = 0;  ///< `lo` and `hi` are the piece's ends again, measured from its origin.
  double hi = 0;
  /// For a polygon, the index of its first corner among all corners. Otherwise the index of the group.
  std::size_t first = 0;
  /// For a polygon, its number of corners. For fibres, the number of pairs if their second half mirrors the first, and
  /// otherwise 0.
  std::size_t count = 0;
};

/// A group that is not made of steps, and is integrated by the general code.
struct Special {
  std::size_t group = 0;
  std::size_t first_corner = 0;
  std::size_t first_slab = 0;
};

/// A strain limit: the plane's strain at one level of an outline, times `inverse`, may not exceed 1.
struct Bound {
  std::size_t outline = 0;
  double level = 0;    ///< A share of the outline's height: 1 at the most compressed fibre, 0 at the least.
  double inverse = 0;  ///< One over the limiting strain. It is negative for a limit in tension.
  Limit limit = Limit::none;
};

/// A point at which the width of a stress block may stop shrinking, or begin to, as the block's edge passes it.
struct BlockCorner {
  Point at;
  std::size_t material = 0;
};

/// What the solvers may assume of the path of ultimate planes from pure tension to uniform compression.
struct Traits {
  bool limited = false;    ///< There is a limit in compression, and so a path.
  bool unbounded = false;  ///< The tensile strength is infinite.
  bool monotonic = false;  ///< The path meets each N in the axial range once.
  /// N rises, and may then fall to its value at uniform compression. Any N below that value is met once.
  bool one_crest = false;
  bool overshoots = true;  ///< N may exceed its value at uniform compression.
  /// N may fall below its value in pure tension: one steel's limit keeps another from its full stress, or concrete has
  /// yet to crack.
  bool undershoots = false;
  bool softens = false;
  bool softens_in_tension = false;
  bool prestressed = false;
  bool blocks = false;
  bool openings = false;  ///< A stress block has holes, or is in several pieces.
  /// A law softens but is not `softens_mildly`, as when concrete cracks or spalls.
  bool ripples = false;
  double crest = unlimited;  ///< The least `crest` of the laws.
  double shallowest = -1;    ///< The path's s up to which the forces stay those of pure tension.
  double steepest = 0;       ///< The cap on the strain difference over the height.
};

/// A StrengthRule's phi, in one section's own strains and forces.
struct Factoring {
  struct StrainKnot {
    double strain = 0;  ///< The tensile strain of the deepest bar.
    double phi = 1;
  };
  struct ForceKnot {
    double n = 0;
    double balanced = 0;  ///< The knot lies at `n` plus this share of the balanced N.
    double phi = 1;
  };
  std::vector<StrainKnot> by_strain;  ///< Never empty.
  std::vector<ForceKnot> by_force;
  std::optional<Forces> straight_to;
  bool uses_balance = false;
  bool uses_bending = false;
  /// The phi of pure bending is not that by strain, but the share of its moment that the balanced depth allows.
  bool limits_depth = false;
  std::size_t bars = 0;  ///< The index of the bars' outline, or 0 if there are no bars.
  double yield = 0;      ///< The deepest bar's tensile strain in the balanced state.
  double crushing = unlimited;
};

struct Model;

/// Groups whose strain has another gradient than the plane. They are integrated as a model of their own.
struct Tilted {
  Point tilt;
  std::shared_ptr<const Model> model;
};

/// All of a Model that a rebuild starts afresh.
struct Figures {
  Traits traits;
  std::size_t corners = 0;
  std::size_t slabs = 0;

  Point centroid;                     ///< In drawing coordinates.
  Point reference;                    ///< In drawing coordinates.
  Point offset;                       ///< From the reference point to the centroid.
  Moments gross;                      ///< The area and moments of the regions.
  std::array<double, 3> whitening{};  ///< The yy, xy and xx of the symmetric matrix (inertia/area)^(-1/2).
  /// A length: everything lies less than this far from the centroid. It is not the reach of a crossing, which is a
  /// distance along a line of forces.
  double reach = 0;
  double steel_area = 0;
  /// The area of the steel inside the regions, if that is more than they can hold; otherwise 0. Areas that displace
  /// nothing are exempt, because in a dimensionless section they are mechanical ratios.
  double overfill = 0;
  /// The area of a user's fibres over that of their regions, if it is clearly more than 1; otherwise 0.
  double overmeshed = 0;
  /// The forces at the ends of the path, about the centroid.
  Forces tension{};
  Forces compression{};
  std::optional<Factoring> factoring;
  std::optional<LeastMoments> least_moments;
  /// The caps on the factored N.
  double least_n = -unlimited;
  double greatest_n = unlimited;
  double tolerance = 0;  ///< Lengths below this are rounding.
  double work = 0;       ///< Roughly the nanoseconds of one integration, to size chunks and threads.
  /// The origin of radial checks, for narrow vectors and for wide ones, because their rounding differs.
  std::array<Memo<Forces>, 2> origins;
};

struct Model : Figures {
  std::vector<Material> materials;
  std::vector<Group> groups;
  std::vector<Outline> outlines;  ///< The first is the concrete's, from which depth is measured.
  std::vector<Bound> bounds;
  std::vector<BlockCorner> block_corners;
  std::vector<Step> polygon_steps;
  std::vector<Step> fibre_steps;
  std::vector<Step> row_steps;
  std::vector<Special> specials;
  std::vector<Tilted> tilted;

  /// Whether it has ultimate states.
  [[nodiscard]] bool has_surface() const { return traits.limited && compression[0] > 0; }
  /// Whether its forces are the gradient of a convex energy.
  [[nodiscard]] bool is_convex() const { return !traits.softens && !traits.blocks && !factoring; }
  /// Whether a stress block has a neck or an opening, at which a falling phi can leave N nearly level.
  [[nodiscard]] bool has_necks() const { return factoring && !block_corners.empty(); }
  [[nodiscard]] bool is_reduced() const { return factoring || least_n > -unlimited || greatest_n < unlimited; }
};

/// The regions one by one, less what later ones displace, about the model's centroid.
struct Regions {
  std::vector<Area> areas;
  double tolerance = 0;
  Point centroid;  ///< In drawing coordinates.
  /// Likewise, the middle of each void of a hollow region in which the material of an earlier region remains.
  std::vector<Point> filled = {};
};

Regions place_regions(const Description& description);
/// The outline of the group as it was drawn, whatever the method of integration.
Outline outline_of(const Group& group, double tolerance);

/// Builds the model, except for the forces at the ends of the path. Those need the kernel `find_tips`. Of a model that
/// was built before, it keeps the storage, and the curves of the laws that are the same.
void build_model(Model& model, const Description& description);

/// Fills in outlines, bounds and traits. `enclosed` says that everything but the concrete lies well inside concrete
/// that has a strain limit.
void set_limits(Model& model, bool enclosed);

/// Fills in `block_corners` and each block's `zones`. The regions must not have been meshed yet.
void find_block_corners(Model& model);

/// A sound rule that this section's laws leave without meaning. The section still has its nominal analyses.
struct UnfitForRule : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

/// Fills in the factoring and the caps, from the nominal forces at the ends of the path. It may throw UnfitForRule.
void set_reduction(Model& model, const StrengthRule& rule, bool deducted);

/// Fills in the group's rows. A bar belongs to a row if it lies within `tolerance` of its place in that row.
void find_rows(Group& group, double tolerance);

/// Fills in what follows from the groups: the steps, the specials and the work.
void schedule(Model& model);

Model remesh(Model model, const Method& method);

Properties gross_properties(const Model& model);
/// `concrete_modulus` is `unlimited` to take each law's own.
Properties transformed_properties(const Model& model, double concrete_modulus);

}  // namespace rcsection::detail
