// The strain limits of a section, and what they imply for its path of ultimate planes.
#include <cmath>
#include <numbers>
#include <utility>

#include "errors.hpp"
#include "model/model.hpp"

namespace rcsection::detail {
namespace {

// Without a limit in tension the curvature grows without bound, so the path caps the difference in strain over the
// height. In an enclosed section (see `set_limits`), this cap is met only within 1e-11 of pure tension.
constexpr double enclosed_cap = 1e9;
// In any other section the neutral axis may pass through steel at the cap. This lower cap leaves that steel's elastic
// range resolvable in double precision.
constexpr double open_cap = 100;
// A greater initial strain is a slip, such as one in per mille.
constexpr double largest_initial_strain = 0.05;

/// Adds the hull of the area's polygons, and returns true, if every hole keeps clear of that hull's corners. Then no
/// corner needs a test of its own, which takes time in step with all the others.
bool add_plain_hull(Outline& outline, const Area& area) {
  constexpr double clearance = 1e-3;
  if (!area.discs.empty() || area.polygons.empty()) return false;
  const Point inner = moments_of(area).centroid();
  Outline hull;
  for (const Polygon& polygon : area.polygons) {
    const bool hole = moments_of(polygon).area < 0;
    for (const Point p : polygon) hull.push_back(hole ? Disc{p + clearance * (p - inner), 0, -1} : Disc{p});
  }
  keep_hull(hull);
  if (std::ranges::any_of(hull, [](const Disc& corner) { return corner.sign < 0; })) return false;
  outline.insert(outline.end(), hull.begin(), hull.end());
  return true;
}

void add_extremes(Outline& outline, const Group& group, double tolerance) {
  const Area& area = group.area.polygons.empty() && group.area.discs.empty() ? group.drawn : group.area;
  // A hole or a later region may have taken a corner away.
  const bool cut = area.polygons.size() + area.discs.size() > 1;
  if (cut && group.role == Group::Role::region && add_plain_hull(outline, area)) return;
  for (const Polygon& polygon : area.polygons) {
    outline.reserve(outline.size() + polygon.size());
    for (const Point p : polygon) {
      if (!cut || touches(area, p, tolerance)) outline.push_back({p});
    }
  }
  for (const Disc& disc : area.discs) {
    // An annulus that shares a disc's rim may have taken that rim away.
    const auto at_rim = [&](Point way) { return touches(area, disc.centre + disc.radius * way, tolerance); };
    if (!cut || at_rim({0.6, 0.8}) || at_rim({-0.96, 0.28})) outline.push_back(disc);
  }
  if (group.role == Group::Role::region) return;
  for (const Fibre& fibre : group.fibres) outline.push_back({fibre.at});
  for (const Line& line : group.lines) outline.insert(outline.end(), {{line.start}, {line.end}});
  for (const Ring& ring : group.rings) outline.push_back({ring.centre, ring.radius});
}

/// Whether the regions together fill their hull. A curved hull is taken from its largest disc.
bool is_compact(const Model& model) {
  Outline all;
  for (const Group& group : model.groups) {
    for (const Polygon& polygon : group.area.polygons) {
      for (const Point p : polygon) all.push_back({p});
    }
  }
  keep_hull(all);
  Polygon hull;
  for (const Disc& p : all) hull.push_back(p.centre);
  double area = std::abs(moments_of(hull).area);
  for (const Group& group : model.groups) {
    for (const Disc& disc : group.area.discs) area = std::max(area, std::numbers::pi * disc.radius * disc.radius);
  }
  return std::abs(model.gross.area / area - 1) < 0.02;
}

class Limiter {
 public:
  explicit Limiter(Model& model) : model_(&model) {}

  void run(bool enclosed) {
    Model& model = *model_;
    Traits& traits = model.traits;
    model.outlines.clear();
    model.bounds.clear();
    const auto is_concrete = [&](const Group& g) { return g.role == Group::Role::region && curve(g).concrete; };
    const bool any_concrete = std::ranges::any_of(model.groups, is_concrete);
    const auto measured = [&](const Group& g) { return any_concrete ? is_concrete(g) : g.role == Group::Role::region; };
    add_outline(measured);
    const bool one_concrete = std::ranges::count_if(model.groups, measured) == 1;

    model.bounds.reserve(4);
    for (Group& group : model.groups) {
      if (group.role == Group::Role::region && (group.prestrain != 0 || group.tilt != Point{})) measure_initial(group);
      if (group.role != Group::Role::displaced) add_bounds(group, one_concrete && measured(group));
    }
    traits.steepest = enclosed ? enclosed_cap : open_cap;
    if (!ruptures_) {
      // Pure tension is then the least uniform strain at which no stress changes any more.
      traits.unbounded = settled_ == unlimited;
      const std::size_t all = enclosed ? 0 : add_outline([](const Group&) { return true; });
      model.bounds.push_back({all, 1, -1 / (traits.unbounded ? traits.steepest : settled_), Limit::none});
      traits.shallowest = enclosed ? 0 : -1;
    }
    // N rises with depth if the plane always turns about an extreme fibre of all that is stressed.
    const bool simple =
        enclosed && one_concrete && concrete_limit_ <= other_limit_ && (!ruptures_ || tensile_groups_ == 1);
    traits.monotonic = simple && !traits.softens;
    // With a softening law, N has a second crest only if the section has a flange or a hole, or the law falls far.
    traits.one_crest = simple && mild_ && (!traits.softens || is_compact(model));
    traits.undershoots = traits.softens_in_tension || (ruptures_ && tensile_groups_ > 1 && settled_ > least_rupture_);
    traits.ripples = !mild_;
    traits.overshoots = !traits.monotonic || pivots_;
  }

 private:
  [[nodiscard]] const Curve& curve(const Group& group) const { return model_->materials[group.material].curve; }

  template <class Chosen>
  std::size_t add_outline(Chosen chosen) {
    Outline outline;
    for (const Group& group : model_->groups) {
      if (chosen(group)) add_extremes(outline, group, model_->tolerance);
    }
    keep_hull(outline);
    model_->outlines.push_back(std::move(outline));
    return model_->outlines.size() - 1;
  }

  /// Sets the region's `spread`, and refuses an initial strain that is itself at a limit.
  void measure_initial(Group& group) const {
    const Curve& law = curve(group);
    for (const Disc& point : outline_of(group, model_->tolerance)) {
      const double swing = point.radius * std::hypot(group.tilt.x, group.tilt.y);
      const double strain = group.prestrain + dot(group.tilt, point.centre);
      group.spread = std::max(group.spread, std::abs(strain - group.prestrain) + swing);
      if (std::abs(strain) + swing > largest_initial_strain || strain + swing >= law.eps_u ||
          swing - strain >= std::min(law.eps_cu, law.eps_pivot)) {
        fail("a region's initial strain is ", strain, " at ", point.centre + model_->centroid,
             ", which is past what its law allows: e0 is the strain at (0, 0) of the drawing");
      }
      if (swing > 0 && (law.eps_cu != unlimited || law.eps_u != unlimited))
        fail("a round region with a strain limit can have only a uniform initial strain: draw it as a polygon");
    }
  }

  /// With a tilt, each corner has limits of its own. Pivot C is taken on the way from each corner to the one farthest
  /// from it, which is exact for a rectangle and otherwise on the safe side.
  void add_corner_bounds(const Group& group) {
    const Curve& law = curve(group);
    const Outline corners = outline_of(group, model_->tolerance);
    const auto add = [&](Point at, double limit, Limit kind) {
      if (std::abs(limit) == unlimited) return;
      model_->outlines.push_back({{at}});
      model_->bounds.push_back(
          {model_->outlines.size() - 1, 1, 1 / (limit + group.prestrain + dot(group.tilt, at)), kind});
    };
    for (const Disc& corner : corners) {
      const auto distance = [&](const Disc& p) { return dot(p.centre - corner.centre, p.centre - corner.centre); };
      const Point opposite = std::ranges::max(corners, {}, distance).centre;
      add(corner.centre, law.eps_cu, law.symmetric ? Limit::eps_u : Limit::eps_cu);
      add(corner.centre, -law.eps_u, Limit::eps_u);
      add(opposite + (law.eps_pivot / law.eps_cu) * (corner.centre - opposite), law.eps_pivot, Limit::eps_pivot);
    }
    model_->traits.limited = model_->traits.limited || law.eps_cu != unlimited;
    pivots_ = pivots_ || law.eps_pivot != unlimited;
    ruptures_ = ruptures_ || law.eps_u != unlimited;
    least_rupture_ = std::min(least_rupture_, law.eps_u - group.prestrain - group.spread);
  }

  void add_bounds(const Group& group, bool is_the_concrete) {
    const Curve& law = curve(group);
    Traits& traits = model_->traits;
    traits.softens = traits.softens || law.softens;
    traits.softens_in_tension = traits.softens_in_tension || law.softens_in_tension;
    traits.crest = std::min(traits.crest, law.crest);
    mild_ = mild_ && (!law.softens || law.softens_mildly);
    traits.blocks = traits.blocks || law.is_block();
    traits.prestressed = traits.prestressed || group.prestrain != 0 || group.spread > 0;
    tensile_groups_ += law.tension ? 1 : 0;
    settled_ = std::max(settled_, law.settled_in_tension() - group.prestrain + group.spread);
    if (law.eps_cu == unlimited && law.eps_u == unlimited) return;
    if (group.tilt != Point{}) {
      add_corner_bounds(group);
      return;
    }

    const std::size_t outline = is_the_concrete ? 0 : add_outline([&](const Group& g) { return &g == &group; });
    if (group.role == Group::Role::region) model_->materials[group.material].outline = outline;
    auto& bounds = model_->bounds;
    if (law.eps_cu != unlimited) {
      const double limit = law.eps_cu + group.prestrain;
      bounds.push_back({outline, 1, 1 / limit, law.symmetric ? Limit::eps_u : Limit::eps_cu});
      double& least = is_the_concrete ? concrete_limit_ : other_limit_;
      least = std::min(least, limit);
      traits.limited = true;
    }
    if (law.eps_pivot != unlimited) {
      bounds.push_back({outline, law.eps_pivot / law.eps_cu, 1 / (law.eps_pivot + group.prestrain), Limit::eps_pivot});
      pivots_ = true;
    }
    if (law.eps_u != unlimited) {
      bounds.push_back({outline, 0, -1 / (law.eps_u - group.prestrain), Limit::eps_u});
      ruptures_ = true;
      least_rupture_ = std::min(least_rupture_, law.eps_u - group.prestrain);
    }
  }

  Model* model_;
  double settled_ = 1e-3;
  double concrete_limit_ = unlimited;
  double other_limit_ = unlimited;
  double least_rupture_ = unlimited;
  int tensile_groups_ = 0;
  bool ruptures_ = false;
  bool pivots_ = false;
  bool mild_ = true;
};

}  // namespace

Outline outline_of(const Group& group, double tolerance) {
  Outline outline;
  add_extremes(outline, group, tolerance);
  keep_hull(outline);
  return outline;
}

void set_limits(Model& model, bool enclosed) { Limiter(model).run(enclosed); }

}  // namespace rcsection::detail
