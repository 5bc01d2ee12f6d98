#include "solvers/crossings/patch.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// A patch with at most this many jumps is replaced by one for each of its sheets. With more, it is divided first.
constexpr std::size_t most_jumps_decided = 2;
// Each sheet's patch would then have to be divided in the same way. So splitting by sheet waits until the parent's
// radius is less than this many times the summed size of its jumps.
constexpr double smallest_in_jumps = 10;
// Splitting also begins once the parent's warp is below this, because its parts are then likely to be one-to-one.
constexpr double nearly_regular = 1.5;
// Along a ridge neither condition may ever be met, so splitting begins after this many divisions in any case.
constexpr int last_level_unsplit = 8;

// A patch whose half-width in angle exceeds this, in degrees, is halved in angle whatever its shape. Over a wider range
// the chart can swing to and fro unseen, as one bar after another comes nearest to the top.
constexpr double widest_half_angle = 3;
// Replaces `widest_half_angle` where concrete cracks. The surface then ripples over far smaller angles, wherever a
// corner passes through the narrow band of concrete in tension.
constexpr double widest_when_cracking = 0.2;

// Each component of a patch's bearings may stray this far beyond the bounds that its nine points give.
constexpr double bearing_margin = 0.05;
// If a component spreads by more than this, one corner of the section takes over from another within the patch, and
// between the two the bearings may swing any way.
constexpr double steady_bearings = 0.3;

// Rounding leaves no room between the sides of a patch whose half-width is only this share of its coordinate.
constexpr double narrowest = 1e-15;

// Without exact tangents, a normal is found from differences over this share of a patch's half-widths.
constexpr double difference_share = 1e-4;
// Those differences must span this width, as a share of the axial range. Less may be the error of a phi that is itself
// solved for.
constexpr double least_difference = 100 * aimed_error;

using OneSheet = Sheet<Vector, double>;

OneSheet operator+(const OneSheet& a, const OneSheet& b) { return {a.force + b.force, a.balanced + b.balanced}; }

/// The least and the greatest components of the unit vectors from zero load to a patch. A row of points at a cracked
/// tip has no direction, and takes those of the next row.
std::array<V3, 2> bearings_of(const std::array<V3, 9>& points) {
  std::array<V3, 2> bounds;
  for (std::size_t k = 0; k < 3; ++k) {
    std::array<V, 9> shares;
    for (std::size_t i = shares.size(); i-- > 0;) {
      const V size = norm(points[i]);
      shares[i] =
          select(size > accepted_error, points[i][k] / size, i < 3 ? shares[i + 3] : V(i % 2 == 0 ? 1.0 : -1.0));
    }
    const Span span(shares);
    std::tie(bounds[0][k], bounds[1][k]) = std::pair(span.least - bearing_margin, span.most + bearing_margin);
  }
  return bounds;
}

/// The sides, with the middle of each interval between them, and one more half-interval beyond each end.
std::vector<double> with_middles(std::span<const double> sides) {
  std::vector<double> all;
  all.reserve(2 * sides.size() + 1);
  all.insert(all.end(), {sides.front() - (sides[1] - sides.front()) / 2, sides.front()});
  for (const double side : sides.subspan(1)) all.insert(all.end(), {(all.back() + side) / 2, side});
  all.push_back(2 * all.back() - all[all.size() - 2]);
  return all;
}

/// The states at some depths and angles, from which patches are cut.
class StateGrid {
 public:
  StateGrid(Chart& chart, const Jumps& jumps, std::span<const double> depth_sides, std::span<const double> angle_sides)
      : model_(&chart.path().model()),
        chart_(&chart),
        jumps_(&jumps),
        depths_(with_middles(depth_sides)),
        angles_(with_middles(angle_sides)),
        width_(static_cast<std::ptrdiff_t>(angles_.size())),
        states_(depths_.size() * angles_.size()),
        edges_(states_.size() * jumps.edges.size()) {
    in_vectors(std::span(angles_), [&](std::span<double> some) {
      chart.aim(gather(some, std::identity()));
      auto first = static_cast<std::size_t>(some.data() - angles_.data());
      for (const double depth : depths_) {
        tabulate(first, some.size(), chart.s_at(std::clamp(depth, -1.0, 1.0)));
        first += angles_.size();
      }
    });
  }

  Patches cut(const Patch* parent) && {
    std::vector<std::uint32_t> all(parent != nullptr ? 0 : jumps_->each.size());
    std::iota(all.begin(), all.end(), 0);
    made_.each.reserve((depths_.size() / 2 - 1) * (angles_.size() / 2 - 1));
    for (std::size_t row = 2; row + 2 < depths_.size(); row += 2) {
      for (std::size_t column = 2; column + 2 < angles_.size(); column += 2) {
        Patch patch;
        patch.middle = {depths_[row], angles_[column]};
        patch.half = {(depths_[row + 1] - depths_[row - 1]) / 2, (angles_[column + 1] - angles_[column - 1]) / 2};
        if (parent != nullptr) std::tie(patch.level, patch.sheet) = std::pair(parent->level + 1, parent->sheet);
        const GridState* middle = &states_[row * angles_.size() + column];
        patch.s = middle->s;
        for (std::size_t i = 0; i < 9; ++i)
          patch.half_s = std::max(patch.half_s, std::abs(middle[to_point(i)].s - patch.s));
        sort_jumps(patch, middle, parent != nullptr ? parent->jumps : all);
        add(std::move(patch), middle, parent != nullptr && parent->parts_by_sheet);
      }
    }
    made_.shapes.reserve((drafts_.size() + lanes - 1) / lanes);
    in_vectors(std::span(drafts_), [&](std::span<const Draft> some) { measure(some, parent); });
    made_.facings = std::vector<Facings>(made_.shapes.size());
    return std::move(made_);
  }

 private:
  /// One lane of a Nominal.
  struct GridState {
    Vector force;
    double bar_strain = 0;
    double balanced = 0;
    double bending = 0;
    double straightened = 0;
    double s = 0;
  };
  struct Draft {
    std::size_t index = 0;  ///< Its index in `made_.each`.
    const GridState* middle = nullptr;
    double phi_change = 0;  ///< The greatest share by which its jumps change phi.
  };

  void tabulate(std::size_t first, std::size_t count, V s) {
    UltimatePath& path = chart_->path();
    const Nominal state = path.nominal(s, path.plane(s));
    for (std::size_t lane = 0; lane < count; ++lane) {
      states_[first + lane] = {in_lane(state.force, lane),
                               in_lane(state.bar_strain, lane),
                               in_lane(state.anchors.balanced, lane),
                               in_lane(state.anchors.bending, lane),
                               in_lane(state.straightened, lane),
                               in_lane(s, lane)};
    }
    if (model_->factoring && model_->factoring->straight_to) s = min(s, decompression);
    for (std::size_t i = 0; i < jumps_->edges.size(); ++i) {
      const V3 edge = path.block_edge(jumps_->edges[i].balanced ? path.balance() : s, jumps_->edges[i].material);
      for (std::size_t lane = 0; lane < count; ++lane) edges_[i * states_.size() + first + lane] = in_lane(edge, lane);
    }
  }

  /// The offset in `states_` from a patch's middle to point i of its 3 x 3 points.
  [[nodiscard]] std::ptrdiff_t to_point(std::size_t i) const {
    return (static_cast<std::ptrdiff_t>(i / 3) - 1) * width_ + static_cast<std::ptrdiff_t>(i % 3) - 1;
  }

  /// The charted points at this offset from the middle states.
  V3 point(std::span<const Draft> some, std::ptrdiff_t offset, const Sheet<V3, V>& sheet, V& phi) const {
    const auto field = [&](auto member) {
      return gather(some, [&](const Draft& d) { return d.middle[offset].*member; });
    };
    Nominal state{field(&GridState::force), 0.0, {}, 0.0};
    if (model_->factoring)
      state = {state.force,
               field(&GridState::bar_strain),
               {field(&GridState::balanced), field(&GridState::bending)},
               field(&GridState::straightened)};
    return chart_->charted(state.factored(*model_, sheet, phi));
  }

  /// Puts the jumps that have happened all over the patch into its sheet, and lists those that happen within it.
  void sort_jumps(Patch& patch, const GridState* middle, std::span<const std::uint32_t> indices) const {
    in_vectors(indices, [&](std::span<const std::uint32_t> some) {
      std::array<V, 9> inside;
      for (std::size_t i = 0; i < inside.size(); ++i) {
        const Vector* edges = &edges_[static_cast<std::size_t>(middle + to_point(i) - states_.data())];
        inside[i] = gather(some, [&](std::uint32_t index) {
          const Jumps::Jump& jump = jumps_->each[index];
          return dot(edges[jump.edge * states_.size()], {1, jump.at.y, jump.at.x});
        });
      }
      const Span span(inside);
      for (std::size_t lane = 0; lane < some.size(); ++lane) {
        if (in_lane(span.least, lane) > 0) {
          patch.sheet = patch.sheet + jumps_->each[some[lane]].change;
        } else if (in_lane(span.most, lane) > 0) {
          patch.jumps.push_back(some[lane]);
        }
      }
    });
  }

  [[nodiscard]] bool is_balanced(std::uint32_t jump) const { return jumps_->edges[jumps_->each[jump].edge].balanced; }

  /// The greatest share by which the patch's jumps together change phi. It takes the jumps of the balanced state if
  /// `balanced` is set, and otherwise the rest.
  [[nodiscard]] double phi_change(const Patch& patch, const GridState* middle, bool balanced) const {
    if (patch.jumps.empty() || !model_->factoring || model_->factoring->by_force.empty()) return 0;
    OneSheet with = patch.sheet;
    for (const std::uint32_t jump : patch.jumps) {
      if (is_balanced(jump) == balanced) with = with + jumps_->each[jump].change;
    }
    std::array<Draft, 9> points;
    for (std::size_t i = 0; i < points.size(); ++i) points[i].middle = middle + to_point(i);
    V most = 0.0;
    in_vectors(std::span<const Draft>(points), [&](std::span<const Draft> some) {
      std::array<V, 2> phi;
      point(some, 0, {in_all_lanes(patch.sheet.force), patch.sheet.balanced}, phi[0]);
      point(some, 0, {in_all_lanes(with.force), with.balanced}, phi[1]);
      most = max(most, abs(phi[1] / phi[0] - 1.0));
    });
    return std::ranges::max(Spread(most).at);
  }

  void add(Patch patch, const GridState* middle, bool by_sheet) {
    const double by_balance = phi_change(patch, middle, true);
    const auto matters = [&](std::uint32_t jump) { return by_balance > 0 || !is_balanced(jump); };
    const auto count = static_cast<std::size_t>(std::ranges::count_if(patch.jumps, matters));
    if (count > 0 && count <= most_jumps_decided && by_sheet) {
      const auto first = std::ranges::find_if(patch.jumps, matters);
      const OneSheet with = patch.sheet + jumps_->each[*first].change;
      patch.jumps.erase(first);
      add(patch, middle, by_sheet);
      patch.sheet = with;
      add(std::move(patch), middle, by_sheet);
      return;
    }
    patch.several_sheets = count > 0;
    drafts_.push_back({made_.each.size(), middle, by_balance + phi_change(patch, middle, false)});
    made_.each.push_back(std::move(patch));
  }

  void measure(std::span<const Draft> some, const Patch* parent) {
    const std::span patches(&made_.each[some.front().index], some.size());
    const Sheet<V3, V> sheet{gather(patches, [](const Patch& p) { return p.sheet.force; }),
                             gather(patches, [](const Patch& p) { return p.sheet.balanced; })};
    Shapes::Samples samples;
    V phi;
    V greatest_phi = 0.0;
    for (std::size_t i = 0; i < samples.points.size(); ++i) {
      samples.points[i] = point(some, to_point(i), sheet, phi);
      greatest_phi = max(greatest_phi, phi);
    }
    constexpr std::array<std::array<std::size_t, 2>, 4> corners{{{0, 2}, {6, 8}, {0, 6}, {2, 8}}};
    for (std::size_t side = 0; side < corners.size(); ++side) {
      const int sign = side % 2 == 0 ? -1 : 1;
      for (std::size_t i = 0; i < 2; ++i) {
        const V3 next = point(some, to_point(corners[side][i]) + sign * (side < 2 ? width_ : 1), sheet, phi);
        samples.beyond[side][i] = scaled(sign, advance(next, -1.0, samples.points[corners[side][i]]));
      }
    }
    samples.level = patches.front().level;
    const std::array trusted = parent != nullptr ? parent->parts_trusted : std::array{false, false};
    samples.trusted = {Mask(trusted[0]), Mask(trusted[1])};
    for (std::size_t k = 0; k < 3; ++k)
      samples.inherited[k] = in_all_lanes(parent != nullptr ? parent->bends[k] : Vector());

    Shapes& shapes = made_.shapes.emplace_back();
    const Shapes::Findings findings = shapes.measure(samples);
    const auto distance = [&](const Forces& tip) {
      return norm(advance(shapes.middle, -1.0, in_all_lanes(chart_->charted(Vector(tip)))));
    };
    const double widest = model_->traits.softens_in_tension ? widest_when_cracking : widest_half_angle;
    const std::array bearings =
        has_cracked_tip(*model_) ? bearings_of(samples.points) : std::array{V3{-1.0, -1.0, -1.0}, V3{1.0, 1.0, 1.0}};
    const std::array distances{distance(model_->tension), distance(model_->compression)};
    for (std::size_t lane = 0; lane < some.size(); ++lane) {
      Patch& patch = patches[lane];
      for (std::size_t k = 0; k < 3; ++k) patch.bends[k] = in_lane(findings.bends[k], lane);
      patch.radius = in_lane(shapes.radius, lane);
      patch.tip = (distances[1] < distances[0]).get(lane) ? 1 : 0;
      patch.extent = in_lane(distances[patch.tip], lane) + patch.radius;
      patch.bearings = {in_lane(bearings[0], lane), in_lane(bearings[1], lane)};
      double jumps = 0;
      for (const std::uint32_t jump : patch.jumps) jumps += norm(chart_->charted(jumps_->each[jump].change.force));
      const bool small = patch.radius < smallest_in_jumps * (jumps + some[lane].phi_change);
      patch.parts_by_sheet = small || patch.level >= last_level_unsplit ||
                             in_lane(max(shapes.warp[0], shapes.warp[1]), lane) < nearly_regular;
      // The jumps of the balanced state happen at fixed angles, whatever the depth, so halving the depth cannot
      // separate them.
      const bool angle_alone = patch.several_sheets && small &&
                               std::ranges::all_of(patch.jumps, [&](std::uint32_t jump) { return is_balanced(jump); });
      for (std::size_t k = 0; k < 2; ++k) {
        patch.halve[k] = angle_alone ? k == 1
                                     : (patch.several_sheets && patch.parts_by_sheet) || findings.halve[k].get(lane) ||
                                           (k == 1 && patch.half[1] > widest);
        patch.parts_trusted[k] = patch.halve[k] ? findings.even[k].get(lane) : trusted[k];
      }
    }
    allow_for_jumps(shapes, patches, greatest_phi, gather(some, [](const Draft& d) { return d.phi_change; }));
  }

  void allow_for_jumps(Shapes& shapes, std::span<const Patch> patches, V phi, V phi_change) const {
    std::size_t most = 0;
    for (const Patch& patch : patches) most = std::max(most, patch.jumps.size());
    if (most == 0) return;
    for (std::size_t i = 0; i < most; ++i) {
      const auto shift = [&](const Patch& p) {
        return i < p.jumps.size() ? jumps_->each[p.jumps[i]].change.force : Vector();
      };
      shapes.sweep(scaled(phi, chart_->charted(gather(patches, shift))));
    }
    for (const double sign : {-1.0, 1.0}) {
      shapes.sweep(scaled(sign * phi_change, shapes.middle));
      for (const V3& axis : shapes.box.axes) shapes.sweep(scaled(sign * phi_change * shapes.radius, axis));
    }
  }

  const Model* model_;
  Chart* chart_;
  const Jumps* jumps_;
  std::vector<double> depths_;
  std::vector<double> angles_;
  std::ptrdiff_t width_;
  std::vector<GridState> states_;  ///< A row for each depth.
  std::vector<Vector> edges_;      ///< For each edge and state, a plane that is positive within the block.
  std::vector<Draft> drafts_;
  Patches made_;
};

/// The unit normal at this place in the patch, or zero where there is none. The chart must be aimed at that place.
V3 exact_normal(const Patch& patch, Chart& chart, V depth) {
  const Tangents tangents = chart.tangents_at(patch.middle[0] + patch.half[0] * depth, patch.sheet);
  const V3 normal = cross(tangents.by_turn, tangents.by_depth);
  return scaled(keep(norm(normal) > least_area, 1.0 / norm(normal)), normal);
}

/// As `exact_normal`, from two more points. They lie a little before the place, by these `steps` of either sign. The
/// chart is left aimed at the place.
V3 normal_by_differences(const Patch& patch, Chart& chart, const std::array<V, 2>& place,
                         const std::array<V, 2>& steps) {
  const auto at = [&](std::size_t k, double back) {
    return patch.middle[k] + patch.half[k] * (place[k] - back * steps[k]);
  };
  chart.aim(at(1, difference_share));
  const V3 aside = chart.point_at(at(0, 0), patch.sheet);
  chart.aim(at(1, 0));
  const V3 point = chart.point_at(at(0, 0), patch.sheet);
  const V3 deeper = scaled(steps[0], advance(point, -1.0, chart.point_at(at(0, difference_share), patch.sheet)));
  const V3 turned = scaled(steps[1], advance(point, -1.0, aside));
  const V3 normal = cross(turned, deeper);
  return scaled(keep(norm(normal) > least_difference * (norm(deeper) + norm(turned)), 1.0 / norm(normal)), normal);
}

}  // namespace

Cell Patch::cell() const {
  constexpr double radians = std::numbers::pi / 180;
  return {{s, std::cos(middle[1] * radians), std::sin(middle[1] * radians)}, {half_s, half[1] * radians}};
}

bool Patch::lies_towards(const Vector& way, bool near_tip) const {
  if (near_tip && largest(bearings[1] - bearings[0]) > steady_bearings) return true;
  return std::ranges::all_of(std::array<std::size_t, 3>{0, 1, 2},
                             [&](std::size_t k) { return bearings[0][k] <= way[k] && way[k] <= bearings[1][k]; });
}

bool Patch::is_divisible() const {
  return (halve[0] && half[0] > narrowest * std::max(std::abs(middle[0]), narrowest)) ||
         (halve[1] && half[1] > narrowest * 360);
}

const std::vector<V3>& Patch::telling_normals(Chart& chart) const {
  return known_normals.get([&] {
    auto normals = std::make_unique<std::vector<V3>>();
    const auto add = [&](V depth, V angle, V deeper) {
      normals->push_back(exact_tangents(chart.model())
                             ? exact_normal(*this, chart, depth)
                             : normal_by_differences(*this, chart, {depth, angle}, {deeper, sign_of(angle)}));
    };
    constexpr std::array depths{-inset, inset, -inset, inset};
    constexpr std::array angles{-inset, -inset, inset, inset};
    for (std::size_t first = 0; first < depths.size(); first += lanes) {
      const V depth = V::load_unaligned(&depths[first]);
      const V angle = V::load_unaligned(&angles[first]);
      chart.aim(middle[1] + half[1] * angle);
      add(depth, angle, sign_of(depth));
    }
    for (std::size_t first = 0; first < sample_places.size() && !chart.model().block_corners.empty(); first += lanes) {
      const V angle = V::load_unaligned(&sample_places[first]);
      chart.aim(middle[1] + half[1] * angle);
      chart.for_each_kink(middle[0], half[0], 1, [&](V depth) { add(depth, angle, 1.0); });
    }
    return normals;
  });
}

Jumps::Jumps(const Model& model) {
  for (const Group& group : model.groups) {
    const Curve& law = model.materials[group.material].curve;
    if (group.role != Group::Role::displaced || !law.is_block()) continue;
    // Bundled bars jump as one.
    std::vector<Fibre> bars = group.fibres;
    std::ranges::sort(bars, {}, [](const Fibre& bar) { return std::pair(bar.at.x, bar.at.y); });
    for (const bool balanced : {false, true}) {
      if (balanced && !(model.factoring && model.factoring->uses_balance)) continue;
      for (std::size_t i = 0; i < bars.size(); ++i) {
        const auto [at, area] = bars[i];
        if (i == 0 || at != bars[i - 1].at) each.push_back({at, edges.size(), {}});
        each.back().radius = std::hypot(each.back().radius, std::sqrt(std::abs(area) / std::numbers::pi));
        const double force = law.strength * area;
        each.back().change =
            each.back().change + (balanced ? OneSheet{{}, force} : OneSheet{force * Vector(1, at.y, at.x)});
      }
      edges.push_back({group.material, balanced});
    }
  }
}

Patches cut_patches(Chart& chart, const Jumps& jumps, std::span<const double> depths, std::span<const double> angles,
                    const Patch* parent) {
  return StateGrid(chart, jumps, depths, angles).cut(parent);
}

}  // namespace rcsection::detail::RCSECTION_TARGET
