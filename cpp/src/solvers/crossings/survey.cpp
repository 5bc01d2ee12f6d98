#include "solvers/crossings/survey.hpp"

#include <algorithm>

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// The depths of the roots' sides. They include the chart's knots, and crowd where the bars yield one by one.
constexpr std::array root_depths{-1.0, -0.5, -0.2, 0.0, 0.04, 0.1, 0.18, 0.28, 0.39, decompression, 0.62, 0.75, 1.0};
// Further depths for concrete that cracks. All its tension lies in a sliver of the chart, where its top face is almost
// unstrained. That sliver begins at depth 0 if the bars leave pure tension first, and otherwise at -1.
constexpr std::array cracking_depths{-0.995, -0.985, -0.95, -0.86, 0.0005, 0.0015, 0.005, 0.014};
// Further depths for concrete that spalls or softens far. Just after the neutral axis has left the section, the last of
// it passes its crest. N can rise and fall again there, so that samples on either side lie close together.
constexpr std::array spalling_depths{0.51, 0.525, 0.55, 0.58};
// The tree that a model keeps is limited to about 30 megabytes.
constexpr std::size_t most_kept_patches = 40'000;
// Few lines share a patch beyond this level, so the survey does not keep such patches.
constexpr int deepest_kept_level = 10;
// The exception is a patch that lies within this many of its radii from a tip.
constexpr double close_to_tip = 30;
// A root that lies wholly within this distance of a tip, as a share of the axial range, gives no mark. So much is at
// rest there that the derivatives cannot tell Newton's method where to go.
constexpr double least_mark_extent = 0.01;

}  // namespace

const Survey& Survey::of(const Model& model) {
  const auto make = [&] { return std::make_unique<Survey>(model); };
  return static_cast<const Survey&>(model.surveys[lanes / max_lanes].get(make));
}

Survey::Survey(const Model& model)
    : plateaus_(plateaus_of(model)), jumps_(model), least_n_(model.tension[0]), greatest_n_(model.compression[0]) {
  UltimatePath path(model);
  path.aim({1.0, 0.0});
  tips_ = {Outcome::of(path.state(-1.0), 0), Outcome::of(path.state(1.0), 0)};
  Chart chart(model, plateaus_, true);
  std::vector<double> depths(root_depths.begin(), root_depths.end());
  if (model.traits.softens_in_tension) depths.insert(depths.end(), cracking_depths.begin(), cracking_depths.end());
  if (model.traits.ripples && model.traits.crest != unlimited)
    depths.insert(depths.end(), spalling_depths.begin(), spalling_depths.end());
  std::ranges::sort(depths);
  roots_ = cut_patches(chart, jumps_, depths, telling_angles(model, plateaus_), nullptr);
  for (Patch& root : roots_.each) root.kept = true;
  axis_ = chart.axis();
  balls_.reserve(roots_.shapes.size());
  for (const Shapes& shapes : roots_.shapes) {
    const auto& [axes, low, high] = shapes.box;
    V3 centre = shapes.middle;
    for (std::size_t k = 0; k < 3; ++k) centre = advance(centre, 0.5 * (low[k] + high[k]), axes[k]);
    const V3 diagonal = advance(high, -1.0, low);
    balls_.push_back({centre, 0.25 * dot(diagonal, diagonal)});
    const auto [least, greatest] = std::ranges::minmax(Spread(shapes.middle[0] * force_scale(model)).at);
    least_n_ = std::min(least_n_, least);
    greatest_n_ = std::max(greatest_n_, greatest);
  }
}

const std::vector<Survey::Mark>& Survey::marks(const Line& line) const {
  return marks_[static_cast<std::size_t>(line.pencil)].get([&] {
    auto made = std::make_unique<std::vector<Mark>>();
    made->reserve(roots_.each.size());
    for (std::size_t i = 0; i < roots_.each.size(); ++i) {
      if (roots_.each[i].extent < least_mark_extent) continue;
      const Vector point = in_lane(roots_.shapes[i / lanes].middle, i % lanes);
      const Vector way = point - (line.pencil == Pencil::radial ? line.origin : point[0] * axis_);
      made->push_back({(1 / norm(way)) * way, point[0], roots_.each[i].cell()});
    }
    return made;
  });
}

Patches Survey::divide(const Patch& patch, Chart& chart) const {
  std::array<std::array<double, 3>, 2> sides{};
  for (std::size_t k = 0; k < 2; ++k) {
    const double end = patch.middle[k] + patch.half[k];
    sides[k] = {patch.middle[k] - patch.half[k], patch.halve[k] ? patch.middle[k] : end, end};
  }
  const auto used = [&](std::size_t k) { return std::span(sides[k]).first(patch.halve[k] ? 3 : 2); };
  return cut_patches(chart, jumps_, used(0), used(1), &patch);
}

const Patches& Survey::parts_of(const Patch& patch, Chart& chart, std::list<Patches>& passing) const {
  if (const Patches* known = patch.parts.peek()) return *known;
  const bool shared = patch.level < deepest_kept_level || patch.extent < close_to_tip * patch.radius;
  if (!patch.kept || !shared || kept_.load(std::memory_order_relaxed) > most_kept_patches)
    return passing.emplace_back(divide(patch, chart));
  return patch.parts.get([&] {
    auto parts = std::make_unique<Patches>(divide(patch, chart));
    for (Patch& part : parts->each) part.kept = true;
    kept_.fetch_add(parts->shapes.size() * lanes, std::memory_order_relaxed);
    return parts;
  });
}

}  // namespace rcsection::detail::RCSECTION_TARGET
