// From a description to a model: nests the regions, and finds the region that holds each bar.
#include <cmath>
#include <numbers>
#include <string>
#include <tuple>
#include <utility>

#include "errors.hpp"
#include "geometry/shapes.hpp"
#include "model/model.hpp"

namespace rcsection::detail {
namespace {

/// Runs `step`, and puts the part's name, or its kind and number, before any complaint.
template <class Step>
void as_part(const std::string& name, const char* kind, std::size_t index, Step step) {
  try {
    step();
  } catch (const std::invalid_argument& error) {
    if (name.empty()) fail(kind, ' ', index + 1, ": ", error.what());
    fail(name, ": ", error.what());
  }
}

// The square root of a 2 x 2 matrix A is (A + r*I)/sqrt(trace + 2*r), with r*r its determinant.
std::array<double, 3> whitening_of(const Moments& gross) {
  const double root = std::sqrt(gross.yy * gross.xx - gross.xy * gross.xy);
  const double factor = std::sqrt(gross.area / (gross.yy + gross.xx + 2 * root)) / root;
  return {(gross.xx + root) * factor, -gross.xy * factor, (gross.yy + root) * factor};
}

class Builder {
 public:
  Builder(Model& model, const Description& description) : description_(&description), model_(model) {
    static_cast<Figures&>(model) = {};
  }

  Regions regions() && {
    place();
    Regions result{{}, tolerance(), model_.centroid};
    for (auto& [index, hole] : voids_) {
      hole.shift(-1 * shift_);
      const Moments own = moments_of(hole);
      if (shared_area(placed_[index].area, hole) > area_tolerance(hole) + 10 * sliver * own.area)
        result.filled.push_back(own.centroid() + model_.centroid);
    }
    for (Placed& region : placed_) result.areas.push_back(std::move(region.area));
    return result;
  }

  void build() && {
    place();
    const auto& steel = description_->steel;
    for (std::size_t i = 0; i < steel.size(); ++i) {
      const char* kind = is_smeared(steel[i]) ? "smeared steel, group" : "bar group";
      const double before = model_.steel_area;
      as_part(steel[i].name, kind, i, [&] { add_steel(steel[i]); });
      if (steel[i].external) continue;
      embedded_ += model_.steel_area - before;
      has_diameters_ = has_diameters_ || steel[i].diameters;
    }
    if ((description_->deduct || has_diameters_) && embedded_ > model_.gross.area) model_.overfill = embedded_;
    for (Placed& region : placed_) {
      Area& area = group(Group::Role::region, region).area;
      if (area.polygons.empty() && area.discs.empty()) {
        area = std::move(region.area);
      } else {
        area.add(region.area);
      }
    }
    model_.materials.resize(materials_);
    model_.groups.resize(groups_);
    const Point far{std::max(-box_.low.x, box_.high.x), std::max(-box_.low.y, box_.high.y)};
    model_.reach = 1.01 * std::sqrt(dot(far, far));
    model_.tolerance = tolerance();
    model_.whitening = whitening_of(model_.gross);
    set_limits(model_, enclosed_);
    find_block_corners(model_);
    schedule(model_);
  }

 private:
  struct Placed {
    Area area;  ///< The region's area, less what later regions displace.
    std::size_t material = 0;
    /// Its initial strain at the centroid, and the gradient of that. Until `centre`, it is the strain at (0, 0).
    double prestrain = 0;
    Point tilt = {};
    Box box = {};  ///< Until `centre`.
  };

  void place() {
    const auto& regions = description_->regions;
    if (regions.empty()) fail("a section needs at least one region");
    placed_.reserve(regions.size());
    model_.materials.reserve(4);
    model_.groups.reserve(4);
    for (std::size_t i = 0; i < regions.size(); ++i) {
      as_part(regions[i].name, "region", i, [&] { add_region(regions[i]); });
    }
    centre();
  }

  /// Lengths below this are rounding, including that of coordinates far from the drawing's zero.
  [[nodiscard]] double tolerance() const { return 1e-9 * size_ + 1e-15 * (std::abs(origin_.x) + std::abs(origin_.y)); }
  [[nodiscard]] double margin() const { return 1e-4 * size_; }

  [[nodiscard]] double area_tolerance(const Area& area) const {
    Box box;
    box.include(area);
    return tolerance() * box.size();
  }

  [[nodiscard]] bool crushes(std::size_t material) const {
    const Curve& curve = model_.materials[material].curve;
    return curve.concrete && curve.eps_cu != unlimited;
  }

  std::size_t material(const Law& law) {
    auto& materials = model_.materials;
    for (std::size_t i = 0; i < materials_; ++i) {
      if (materials[i].law == law) return i;
    }
    if (materials_ == materials.size()) materials.push_back({law, make_curve(law)});
    Material& next = materials[materials_];
    if (next.law != law) {
      next.curve = make_curve(law);
      next.law = law;
    }
    next.outline = 0;
    next.zones.clear();
    return materials_++;
  }

  Group& group(Group::Role role, std::size_t material, double prestrain, Point tilt = {}) {
    auto& groups = model_.groups;
    for (Group& g : std::span(groups).first(groups_)) {
      if (g.role == role && g.material == material && g.prestrain == prestrain && g.tilt == tilt) return g;
    }
    if (groups_ == max_groups) fail("there are more than ", max_groups, " distinct laws and prestrains");
    if (groups_ == groups.size()) groups.emplace_back();
    Group& next = groups[groups_++];
    next.clear();
    std::tie(next.role, next.material, next.prestrain, next.tilt) = std::tie(role, material, prestrain, tilt);
    return next;
  }
  Group& group(Group::Role role, const Placed& region) {
    return group(role, region.material, region.prestrain, region.tilt);
  }

  void set_initial_strain(Placed& region, const std::vector<double>& numbers) {
    const Checker in("initial_strain", numbers);
    in.expect(3);
    region.prestrain = in.finite(0, "e0");
    region.tilt = {in.finite(2, "ky"), in.finite(1, "kx")};
    if (region.prestrain == 0 && region.tilt == Point{}) return;
    if (model_.materials[region.material].curve.is_block()) fail("a StressBlock can have no initial strain");
    enclosed_ = false;
  }

  Area outline(const Shape& shape) {
    Area area = make_area(shape, origin_);
    for (const Polygon& polygon : area.polygons) vertices_ += polygon.size();
    if (vertices_ > max_vertices) fail("the section has more than the limit of ", max_vertices, " vertices");
    if (++outlines_ > max_outlines) fail("the section has more than the limit of ", max_outlines, " regions and holes");
    return area;
  }

  void add_region(const Region& region) {
    if (placed_.empty()) origin_ = anchor_of(region.shape);
    Placed next{outline(region.shape), material(region.law)};
    if (!region.initial_strain.empty()) set_initial_strain(next, region.initial_strain);
    box_.include(next.area);
    next.box.include(next.area);
    size_ = box_.size();
    if (!region.holes.empty()) cut_holes(next.area, region.holes);
    bool held = false;
    for (std::size_t i = 0; i < placed_.size(); ++i)
      held = (placed_[i].box.overlaps(next.box) && displace(i, next.area)) || held;
    enclosed_ = enclosed_ && (held || crushes(next.material));
    placed_.push_back(std::move(next));
  }

  void cut_holes(Area& area, const std::vector<Shape>& holes) {
    const Area whole = area;
    std::vector<std::pair<Box, Area>> earlier;
    for (std::size_t i = 0; i < holes.size(); ++i) {
      as_part({}, "hole", i, [&] {
        const Area hole = outline(holes[i]);
        const double least = moments_of(hole).area - area_tolerance(hole);
        if (shared_area(whole, hole) < least) fail("it lies wholly or partly outside its region");
        Box box;
        box.include(hole);
        for (const auto& [around, other] : earlier) {
          if (box.overlaps(around) && shared_area(other, hole) > area_tolerance(hole)) fail("it overlaps another hole");
        }
        earlier.emplace_back(box, hole);
        area.remove(hole);
      });
    }
    if (moments_of(area).area <= area_tolerance(area)) fail("its holes leave no area");
  }

  /// Takes `area` out of the earlier region `index`, if that holds it. Returns whether `area` lies well inside that
  /// region and the region is concrete with a strain limit.
  bool displace(std::size_t index, const Area& area) {
    Placed& earlier = placed_[index];
    const double shared = shared_area(earlier.area, area);
    const double slack = area_tolerance(area);
    if (shared <= slack) return false;
    const double own = moments_of(area).area;
    const double others = moments_of(earlier.area).area;
    const double rounding = slack + sliver * std::min(own, others);
    if (shared <= rounding) return false;
    const std::string& name = description_->regions[index].name;
    const std::string other = name.empty() ? "region " + std::to_string(index + 1) : name;
    if (shared >= others - slack) {
      fail("it covers all of ", other, ": in this overlap, list the outer region first");
    }
    if (shared < own - rounding) {
      fail("it partly overlaps ", other, ", over an area of ", shared,
           ": a region must lie wholly inside an earlier one, or outside it, unless it cuts it");
    }
    bool deep = crushes(earlier.material);
    for (const Polygon& polygon : area.polygons) {
      for (const Point p : polygon) deep = deep && locate(earlier.area, p, margin()) == Place::inside;
    }
    for (const Disc& disc : area.discs) deep = deep && rim_is_deep(earlier.area, disc);
    note_voids(index, area);
    earlier.area.remove(area);
    return deep;
  }

  /// Notes the holes of `area` that the earlier region `index` covers whole, and so will be left to fill.
  void note_voids(std::size_t index, const Area& area) {
    const auto note = [&](const Area& ring) {
      Area hole;
      hole.remove(ring);
      const double own = moments_of(hole).area;
      if (own > 0 && shared_area(placed_[index].area, hole) > (1 - sliver) * own) voids_.emplace_back(index, hole);
    };
    for (const Polygon& polygon : area.polygons) note({{polygon}, {}});
    for (const Disc& disc : area.discs) note({{}, {disc}});
  }

  /// Whether a circle that lies in `area` keeps clear of its outer boundary.
  [[nodiscard]] bool rim_is_deep(const Area& area, const Disc& circle) const {
    Area outer;
    if (!area.discs.empty() && area.discs.front().sign > 0) {
      outer.discs.push_back(area.discs.front());
    } else {
      outer.polygons.push_back(area.polygons.front());
    }
    return locate(outer, circle.centre, circle.radius + margin()) == Place::inside;
  }

  void centre() {
    Moments sum;
    for (const Placed& region : placed_) sum.add(moments_of(region.area));
    if (!(sum.area > 1e-12 * size_ * size_)) fail("the regions have almost zero area for their extent");
    shift_ = sum.centroid();
    for (Placed& region : placed_) {
      region.area.shift(-1 * shift_);
      model_.gross.add(moments_of(region.area));
    }
    box_ = {box_.low - shift_, box_.high - shift_};
    model_.centroid = model_.reference = origin_ + shift_;
    for (Placed& region : placed_) region.prestrain += dot(region.tilt, model_.centroid);
    if (const auto& reference = description_->reference) {
      const std::vector<double> numbers{reference->x, reference->y};
      model_.reference = Checker("Section", numbers).point(0, "reference");
      model_.offset = origin_ - model_.reference + shift_;
    }
  }

  /// The region at `p`; on a boundary between two, the later.
  const Placed* holder(Point p) {
    for (auto region = placed_.rbegin(); region != placed_.rend(); ++region) {
      const Place place = locate(region->area, p, margin());
      if (place == Place::inside || (place == Place::near_boundary && touches(region->area, p, tolerance()))) {
        enclosed_ = enclosed_ && place == Place::inside;
        return &*region;
      }
    }
    return nullptr;
  }

  const Placed& required_holder(Point p, const char* what) {
    const Placed* region = holder(p);
    if (region == nullptr) {
      fail(what, " at ", p + model_.centroid, " lies outside, in no region: move it, or mark it external");
    }
    return *region;
  }

  void add_steel(const Steel& steel) {
    std::vector<Bar> bars = place_bars(steel, origin_);
    bars_ += bars.size();
    if (bars_ > max_bars) fail("the section has more than the limit of ", max_bars, " bars");
    const std::size_t own = material(steel.law);
    const Curve& curve = model_.materials[own].curve;
    if (curve.is_block()) fail("a StressBlock is a law for regions, not for reinforcement");
    Box box;
    for (Bar& bar : bars) {
      bar.at = bar.at - shift_;
      box.include(bar.at);
      if (bar.prestrain >= curve.eps_u || -bar.prestrain >= curve.eps_cu) {
        fail("the prestrain ", bar.prestrain, " is at or past the law's strain limit");
      }
    }
    box_.include(box.low);
    box_.include(box.high);
    enclosed_ = enclosed_ && !steel.external;
    const Bar& first = bars.front();
    if (steel.layout == Steel::Layout::smeared_line) {
      const Line line{first.at, bars.back().at, first.area};
      group(Group::Role::steel, own, first.prestrain).lines.push_back(line);
      model_.steel_area += line.area;
      if (!steel.external) embed(line);
    } else if (steel.layout == Steel::Layout::smeared_ring) {
      const Ring ring{first.at, steel.numbers[2], first.area};
      group(Group::Role::steel, own, first.prestrain).rings.push_back(ring);
      model_.steel_area += ring.area;
      box_.include(ring.centre, ring.radius);
      if (!steel.external) embed(ring);
    } else {
      add_bars(bars, box, own, steel.external);
    }
  }

  void add_bars(const std::vector<Bar>& bars, const Box& box, std::size_t own, bool external) {
    const auto fibres = [&](Group& of) -> std::vector<Fibre>& {
      std::vector<Fibre>& all = of.fibres;
      if (all.empty() && bars.size() < 256) all.reserve(bars.size());
      return all;
    };
    const bool deep = !external && placed_.size() == 1 && holds_box(placed_.front().area, box, margin());
    std::vector<Fibre>* steel = nullptr;
    double total = model_.steel_area;
    for (const Bar& bar : bars) {
      if (steel == nullptr || bar.prestrain != (&bar - 1)->prestrain)
        steel = &fibres(group(Group::Role::steel, own, bar.prestrain));
      steel->push_back({bar.at, bar.area});
      total += bar.area;
    }
    model_.steel_area = total;
    if (external || (deep && !description_->deduct)) return;
    for (const Bar& bar : bars) {
      const Placed& host = deep ? placed_.front() : required_holder(bar.at, "the bar");
      if (description_->deduct) fibres(group(Group::Role::displaced, host)).push_back({bar.at, -bar.area});
    }
  }

  /// Checks that a smeared line lies in the regions, and makes it displace each of them along the stretch that lies in
  /// it.
  void embed(const Line& line) {
    std::vector<double> cuts{0, 1};
    for (const Placed& region : placed_) add_crossings(region.area, line.start, line.end, cuts);
    std::ranges::sort(cuts);
    const auto at = [&](double t) { return line.start + t * (line.end - line.start); };
    required_holder(line.start, "the line's start");
    required_holder(line.end, "the line's end");
    double from = 0;
    for (const double to : cuts) {
      if (to - from < 1e-9) continue;
      const Placed& host = required_holder(at((from + to) / 2), "the line");
      if (description_->deduct) {
        group(Group::Role::displaced, host).lines.push_back({at(from), at(to), (from - to) * line.area});
      }
      from = to;
    }
  }

  void embed(const Ring& ring) {
    const Disc circle{ring.centre, ring.radius};
    std::vector<double> cuts{-std::numbers::pi, std::numbers::pi};
    for (const Placed& region : placed_) add_crossings(region.area, circle, cuts);
    std::ranges::sort(cuts);
    const Placed* host = nullptr;
    for (std::size_t i = 1; i < cuts.size(); ++i) {
      if (cuts[i] - cuts[i - 1] < 1e-6) continue;
      const double angle = 0.4 * cuts[i] + 0.6 * cuts[i - 1];  // Off the middle, where a side may touch.
      const Point p = ring.centre + ring.radius * Point{std::cos(angle), std::sin(angle)};
      const Placed& region = required_holder(p, "the ring");
      const auto kind = [](const Placed& each) { return std::tuple(each.material, each.prestrain, each.tilt); };
      if (description_->deduct && host != nullptr && kind(*host) != kind(region)) {
        fail("the ring runs through regions of different laws: use bars, or no deduction");
      }
      host = &region;
      enclosed_ = enclosed_ && rim_is_deep(region.area, circle);
    }
    if (description_->deduct && host != nullptr) {
      group(Group::Role::displaced, *host).rings.push_back({ring.centre, ring.radius, -ring.area});
    }
  }

  const Description* description_;
  Model& model_;  // NOLINT(*-ref-data-members)
  /// How many of the model's materials and groups are made. The others are left from its last build.
  std::size_t materials_ = 0;
  std::size_t groups_ = 0;
  std::vector<Placed> placed_;
  std::vector<std::pair<std::size_t, Area>> voids_;
  Box box_;
  /// A point of the first region, in drawing coordinates. It is subtracted first, so that no digits are lost.
  Point origin_;
  Point shift_;      ///< From `origin_` to the centroid.
  double size_ = 0;  ///< The longer side of the regions' bounding box.
  std::size_t vertices_ = 0;
  std::size_t outlines_ = 0;
  std::size_t bars_ = 0;
  double embedded_ = 0;  ///< The area of the steel that is not external.
  bool has_diameters_ = false;
  bool enclosed_ = true;
};

}  // namespace

Regions place_regions(const Description& description) {
  Model model;
  return Builder(model, description).regions();
}

void build_model(Model& model, const Description& description) { Builder(model, description).build(); }

}  // namespace rcsection::detail
