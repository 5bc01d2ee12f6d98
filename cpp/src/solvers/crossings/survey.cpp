#include "solvers/crossings/survey.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// The sides of the coarsest patches. The depths crowd around zero, where the concrete takes up compression and the
// bars yield one by one. The angles include the axes, along which a symmetric section's surface has ridges.
constexpr std::array root_depths{-1.0, -0.5, -0.15, 0.0, 0.04, 0.1, 0.18, 0.28, 0.39, decompression, 0.64, 0.8, 1.0};
constexpr std::size_t root_columns = 16;
// A patch with at most this many jumps is replaced by one for each of its sheets. With more, it is divided first.
constexpr std::size_t most_jumps_decided = 2;
// The tree that a model keeps is limited to some megabytes. Few lines share a patch beyond this level, but at a tip.
constexpr std::size_t most_kept_patches = 30'000;
constexpr int deepest_kept_level = 10;

/// With the middle of each interval.
std::vector<double> with_middles(std::span<const double> sides) {
  std::vector<double> all{sides.front()};
  all.reserve(2 * sides.size());
  for (const double side : sides.subspan(1)) all.insert(all.end(), {(all.back() + side) / 2, side});
  return all;
}

}  // namespace

/// The states at some depths and angles, from which patches are cut.
class Survey::Grid {
 public:
  Grid(const Survey& survey, Chart& chart, std::span<const double> depth_sides, std::span<const double> angle_sides)
      : survey_(&survey),
        chart_(&chart),
        depths_(with_middles(depth_sides)),
        angles_(with_middles(angle_sides)),
        columns_((angles_.size() + lanes - 1) / lanes),
        states_(depths_.size() * columns_),
        edges_(states_.size() * survey.edges_.size()) {
    std::size_t column = 0;
    in_vectors(std::span(angles_), [&](std::span<double> some) {
      chart.aim(gather(some, std::identity()));
      for (std::size_t row = 0; row < depths_.size(); ++row)
        tabulate(row * columns_ + column, chart.s_at(depths_[row]));
      ++column;
    });
  }

  /// `jumps` are those that may happen on the grid, and `sheet` holds the rest.
  std::vector<Patch> cut(const Patch* parent, const Sheet<Vector, double>& sheet,
                         std::span<const std::uint32_t> jumps) {
    std::vector<Patch> patches;
    patches.reserve(depths_.size() / 2 * (angles_.size() / 2));
    for (row_ = 0; row_ + 1 < depths_.size(); row_ += 2) {
      for (column_ = 0; column_ + 1 < angles_.size(); column_ += 2) {
        Patch patch;
        patch.depth = depths_[row_ + 1];
        patch.angle = angles_[column_ + 1];
        patch.half_depth = (depths_[row_ + 2] - depths_[row_]) / 2;
        patch.half_angle = (angles_[column_ + 2] - angles_[column_]) / 2;
        patch.level = parent != nullptr ? parent->level + 1 : 0;
        patch.sheet = sheet;
        sort_jumps(patch, jumps);
        add(std::move(patch), parent, patches);
      }
    }
    return patches;
  }

 private:
  struct Factored {
    NinePoints points;
    std::array<double, 9> phi;
  };

  void tabulate(std::size_t index, V s) {
    UltimatePath& path = chart_->path();
    states_[index] = path.nominal(s, path.plane(s));
    const Model& model = path.model();
    const Direction& d = path.integrator().direction();
    const bool straight = model.factoring && model.factoring->straight_to;
    for (std::size_t i = 0; i < survey_->edges_.size(); ++i) {
      // The edge's place does not depend on the size of the plane, so this takes the path's unscaled one.
      const Material& material = model.materials[survey_->edges_[i].material];
      const V at = survey_->edges_[i].balanced ? path.balance() : (straight ? min(s, decompression) : s);
      const V m = 1.0 - abs(at);
      const V greatest = at + m * path.above_top(path.integrator().extent(material.outline).top);
      const V k = m / path.height();
      edges_[index * survey_->edges_.size() + i] = {
          at + m * path.above_top(0.0) - (1 - material.curve.pieces.front().shape) * greatest, k * d.c, k * d.s};
    }
  }

  /// Of the current patch's point i: its index among the states, and its lane.
  [[nodiscard]] std::pair<std::size_t, std::size_t> locate(std::size_t i) const {
    const std::size_t column = column_ + i % 3;
    return {(row_ + i / 3) * columns_ + column / lanes, column % lanes};
  }

  [[nodiscard]] Factored factored(const Sheet<Vector, double>& sheet) const {
    Factored out;
    V3 point{0.0, 0.0, 0.0};
    V phi = 1.0;
    for (std::size_t i = 0; i < out.points.size(); ++i) {
      const auto [index, lane] = locate(i);
      if (i % 3 == 0 || lane == 0) {
        point = chart_->charted(
            states_[index].factored(*survey_->model_, {in_all_lanes(sheet.force), sheet.balanced}, phi));
      }
      out.points[i] = in_lane(point, lane);
      out.phi[i] = in_lane(phi, lane);
    }
    return out;
  }

  static void apply(Sheet<Vector, double>& sheet, const Jump& jump) {
    sheet = {sheet.force + jump.change.force, sheet.balanced + jump.change.balanced};
  }

  /// Puts the jumps that have happened all over the patch into its sheet, and lists those that happen within it.
  void sort_jumps(Patch& patch, std::span<const std::uint32_t> jumps) const {
    std::size_t edge = survey_->edges_.size();
    NinePoints planes;
    for (const std::uint32_t index : jumps) {
      const Jump& jump = survey_->jumps_[index];
      for (std::size_t i = 0; i < planes.size() && edge != jump.edge; ++i) {
        planes[i] = in_lane(edges_[locate(i).first * survey_->edges_.size() + jump.edge], locate(i).second);
      }
      edge = jump.edge;
      const Span inside(project(planes, {1, jump.at.y, jump.at.x}));
      if (inside.least > 0) {
        apply(patch.sheet, jump);
      } else if (inside.most > 0) {
        patch.jumps.push_back(index);
      }
    }
  }

  /// The greatest share by which these jumps, all together, change phi.
  [[nodiscard]] double phi_change(const Patch& patch, const Factored& without, bool balanced) const {
    if (patch.jumps.empty() || !survey_->model_->factoring || survey_->model_->factoring->by_force.empty()) return 0;
    Sheet sheet = patch.sheet;
    for (const std::uint32_t index : patch.jumps) {
      if (is_balanced(index) == balanced) apply(sheet, survey_->jumps_[index]);
    }
    const Factored with = factored(sheet);
    double most = 0;
    for (std::size_t i = 0; i < with.phi.size(); ++i) most = std::max(most, std::abs(with.phi[i] / without.phi[i] - 1));
    return most;
  }

  [[nodiscard]] bool is_balanced(std::uint32_t jump) const {
    return survey_->edges_[survey_->jumps_[jump].edge].balanced;
  }

  void add(Patch patch, const Patch* parent, std::vector<Patch>& out) const {
    const Factored own = factored(patch.sheet);
    const double by_balance = phi_change(patch, own, true);
    const auto matters = [&](std::uint32_t jump) { return by_balance > 0 || !is_balanced(jump); };
    const auto count = static_cast<std::size_t>(std::ranges::count_if(patch.jumps, matters));
    if (count > 0 && count <= most_jumps_decided && parent != nullptr) {
      const auto first = std::ranges::find_if(patch.jumps, matters);
      const Jump& jump = survey_->jumps_[*first];
      patch.jumps.erase(first);
      add(patch, parent, out);
      apply(patch.sheet, jump);
      add(std::move(patch), parent, out);
      return;
    }
    patch.measure(own.points, parent);
    for (std::size_t tip = 0; tip < 2; ++tip) {
      const Vector at = chart_->charted(survey_->tips_[tip].force);
      patch.tips[tip] =
          std::ranges::any_of(own.points, [&](const Vector& p) { return largest(p - at) < accepted_error; });
    }
    if (count > 0) {
      patch.several_sheets = true;
      patch.halve = {true, true};
      const double phi = std::ranges::max(own.phi);
      for (const std::uint32_t jump : patch.jumps)
        patch.sweep(phi * chart_->charted(survey_->jumps_[jump].change.force));
      const double share = by_balance + phi_change(patch, own, false);
      for (const double sign : {-1.0, 1.0}) {
        patch.sweep(sign * share * patch.middle);
        for (const Vector& axis : patch.axes) patch.sweep(sign * share * patch.radius * axis);
      }
    }
    out.push_back(std::move(patch));
  }

  const Survey* survey_;
  Chart* chart_;
  std::vector<double> depths_;
  std::vector<double> angles_;
  std::size_t columns_;  ///< Of vectors.
  std::vector<Nominal> states_;
  std::vector<V3> edges_;  ///< For each state and edge, a plane that is positive within the block.
  // The first corner of the patch that is being cut.
  std::size_t row_ = 0;
  std::size_t column_ = 0;
};

const Survey& Survey::of(const Model& model) {
  return static_cast<const Survey&>(
      model.surveys[lanes / max_lanes].get([&] { return std::make_unique<Survey>(model); }));
}

Survey::Survey(const Model& model) : model_(&model), plateaus_(plateaus_of(model)) {
  UltimatePath path(model);
  path.aim({1.0, 0.0});
  tips_ = {Outcome::of(path.state(-1.0), 0), Outcome::of(path.state(1.0), 0)};
  find_jumps();

  std::array<double, root_columns + 1> angles{};
  for (std::size_t i = 0; i < angles.size(); ++i) angles[i] = 360.0 * static_cast<double>(i) / root_columns;
  const double shallowest = model.traits.unbounded ? -1 : model.traits.shallowest;
  std::vector<std::uint32_t> all(jumps_.size());
  std::iota(all.begin(), all.end(), 0);
  Chart chart(model, plateaus_, true);
  roots_ =
      Grid(*this, chart, {std::ranges::find(root_depths, shallowest), root_depths.end()}, angles).cut(nullptr, {}, all);

  in_vectors(std::span(roots_), [&](std::span<Patch> some) {
    const auto centre = [](const Patch& p) {
      Vector sum = p.middle;
      for (std::size_t k = 0; k < 3; ++k) sum = sum + (p.low[k] + p.high[k]) / 2 * p.axes[k];
      return sum;
    };
    const V radius = gather(some, [](const Patch& p) { return norm(Vector(p.high) - Vector(p.low)) / 2; });
    balls_.push_back({gather(some, centre), radius * radius});
  });
  static_assert(root_columns % max_lanes == 0, "no lane of the balls is spare");
  for (const Patch& patch : roots_) {
    least_n_ = std::min({least_n_, model.tension[0], patch.middle[0] * force_scale(model)});
    greatest_n_ = std::max({greatest_n_, model.compression[0], patch.middle[0] * force_scale(model)});
  }
}

void Survey::find_jumps() {
  const bool uses_balance = model_->factoring && model_->factoring->uses_balance;
  for (const Group& group : model_->groups) {
    const Curve& law = model_->materials[group.material].curve;
    if (group.role != Group::Role::displaced || !law.is_block()) continue;
    // Bundled bars jump as one.
    std::vector<Fibre> bars = group.fibres;
    std::ranges::sort(bars, {}, [](const Fibre& bar) { return std::pair(bar.at.x, bar.at.y); });
    for (const bool balanced : {false, true}) {
      if (balanced && !uses_balance) continue;
      for (std::size_t i = 0; i < bars.size(); ++i) {
        const auto [at, area] = bars[i];
        if (i == 0 || at != bars[i - 1].at) jumps_.push_back({at, edges_.size(), {}});
        Sheet<Vector, double>& change = jumps_.back().change;
        if (balanced) {
          change.balanced += law.strength * area;
        } else {
          change.force = change.force + law.strength * area * Vector(1, at.y, at.x);
        }
      }
      edges_.push_back({group.material, balanced});
    }
  }
}

std::vector<Patch> Survey::divide(const Patch& patch, Chart& chart) const {
  const auto sides = [](double middle, double half, bool halve) {
    return std::array{middle - half, halve ? middle : middle + half, middle + half};
  };
  const std::array depths = sides(patch.depth, patch.half_depth, patch.halve[0]);
  const std::array angles = sides(patch.angle, patch.half_angle, patch.halve[1]);
  return Grid(*this, chart, std::span(depths).first(patch.halve[0] ? 3 : 2),
              std::span(angles).first(patch.halve[1] ? 3 : 2))
      .cut(&patch, patch.sheet, patch.jumps);
}

const std::vector<Patch>* Survey::kept_parts(const Patch& patch, Chart& chart) const {
  if (const std::vector<Patch>* known = patch.parts.peek()) return known;
  const bool shared = patch.level < deepest_kept_level || patch.tips[0] || patch.tips[1];
  if (!shared || kept_.load(std::memory_order_relaxed) > most_kept_patches) return nullptr;
  return &patch.parts.get([&] {
    auto parts = std::make_unique<std::vector<Patch>>(divide(patch, chart));
    kept_.fetch_add(parts->size(), std::memory_order_relaxed);
    return parts;
  });
}

}  // namespace rcsection::detail::RCSECTION_TARGET
