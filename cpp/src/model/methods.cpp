// The same section, with its regions cut up for another integrator. Steel and strain limits stay as they are.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "errors.hpp"
#include "integrators/rules.hpp"
#include "model/model.hpp"
#include "parallel/watch.hpp"

namespace rcsection::detail {
namespace {

constexpr std::uint32_t max_order = 10;
// The fibres of a mesh may exceed their regions' area by this share, as where a program rounds its numbers.
constexpr double most_excess = 0.02;
// No mesh misses the whole area by this factor, and any other unit of length does.
constexpr double other_unit = 3;

/// Nothing is known of the shape of a user's cells. Each becomes a square that reaches no farther than halfway to the
/// nearest other fibre, so that a thin layer is not spread over its neighbours.
void narrow_to_neighbours(std::vector<Cell>& cells) {
  const auto along = [](const Cell& cell) { return dot(cell.at, {std::cos(1.0), std::sin(1.0)}); };
  std::ranges::stable_sort(cells, {}, along);
  for (Cell& cell : cells) {
    Watch::poll();
    double side = 2 * cell.reach;
    for (const std::ptrdiff_t step : {-1, 1}) {
      for (auto i = &cell - cells.data() + step; i >= 0 && i < std::ssize(cells); i += step) {
        const Cell& other = cells[static_cast<std::size_t>(i)];
        if (std::abs(along(other) - along(cell)) >= side) break;
        const Point apart = other.at - cell.at;
        if (dot(apart, apart) > 0 && dot(apart, apart) < side * side) side = std::sqrt(dot(apart, apart));
      }
    }
    cell = Cell::square(cell.at, cell.area, side);
  }
}

class Mesher {
 public:
  Mesher(Model& model, const Method& method) : model_(&model), method_(&method) {
    for (Group& group : model.groups) {
      if (group.role != Group::Role::region) continue;
      box_.include(group.area);
      group.drawn = std::exchange(group.area, {});
      regions_.push_back(&group);
    }
  }

  void run() {
    using enum Method::Kind;
    const Method::Kind kind = method_->kind;
    if (kind == points) return add_points();
    if (kind >= fibres) require_few();
    for (Group* group : regions_) {
      if (kind == triangles) group->triangles = cut_triangles(group->drawn);
      if (kind == rectangles) group->rectangles = cut_rectangles(group->drawn, 1e-13 * model_->reach);
      if (kind == fibres) add_grid(*group);
      if (kind == triangular) add_triangles(*group);
      if (kind != polar) continue;
      for (const Cell& cell : cut_sectors(group->drawn, {}, method_->nx, method_->ny)) add(*group, cell);
    }
  }

 private:
  void require_few() const {
    const Method& m = *method_;
    const bool shared = m.kind == Method::Kind::triangular;
    if (m.nx == 0 || (m.ny == 0 && !shared)) fail("a mesh of fibres needs at least one cell each way");
    if (m.order < 1 || m.order > max_order) fail("a mesh's order must be from 1 to ", max_order, ", not ", m.order);
    const double each = static_cast<double>(m.nx) * (shared ? 1 : m.ny) * m.order * m.order;
    if (each * static_cast<double>(shared ? 1 : regions_.size()) > max_fibres)
      fail(each, " fibres in each of ", regions_.size(), " materials are more than the limit of ", max_fibres);
  }

  [[nodiscard]] bool is_block(const Group& group) const { return model_->materials[group.material].curve.is_block(); }

  void add(Group& group, const Cell& cell) const {
    group.fibres.push_back({cell.at, cell.area});
    if (is_block(group)) group.cells.push_back(cell);
  }

  /// Gauss points mean nothing to a block's step, which takes as many equal cells instead.
  void add_grid(Group& group) const {
    const std::size_t split = is_block(group) ? method_->order : 1;
    std::vector<Cell> cut;
    const Grid grid = cut_cells(group.drawn, box_, split * method_->nx, split * method_->ny, cut);
    group.grid.cell = grid.cell;
    const std::vector<RulePoint> rule = make_gauss_rule(method_->order / split);
    for (const RulePoint& up : rule) {
      for (const RulePoint& across : rule) {
        const double share = up.weight * across.weight / 4;
        const Point off{across.x * grid.cell.x / 2, up.x * grid.cell.y / 2};
        for (const Run& run : grid.runs) group.grid.runs.push_back({run.first + off, share * run.area, run.count});
        for (Cell cell : cut) {
          cell.at = cell.at + across.x * cell.a + up.x * cell.b;
          cell.area *= share;
          add(group, cell);
        }
      }
    }
  }

  void add_triangles(Group& group) const {
    if (method_->triangulate == nullptr) fail("a mesh of triangles needs a function to make them");
    const double each = model_->gross.area / method_->nx;
    const std::vector<Polygon> rings = rings_of(group.drawn, std::sqrt(4 / std::numbers::sqrt3 * each));
    for (const Fibre& fibre : method_->triangulate(rings, moments_of(group.drawn).area / each, method_->order))
      add(group, Cell::square(fibre.at, fibre.area, std::sqrt(fibre.area)));
  }

  void add_points() {
    if (!method_->own || method_->own->empty() || method_->own->size() > max_fibres)
      fail("give from 1 to ", max_fibres, " fibres");
    for (const Fibre& fibre : *method_->own) {
      Watch::poll();
      if (!(fibre.area > 0 && fibre.area < largest_number)) fail("a fibre's area must be positive, not ", fibre.area);
      const Point at = fibre.at - model_->centroid;
      const auto holder = std::find_if(regions_.rbegin(), regions_.rend(),
                                       [&](const Group* each) { return touches(each->drawn, at, model_->tolerance); });
      if (holder == regions_.rend())
        fail("the fibre at ", fibre.at, " lies in no region: give fibres in the section's own coordinates and unit");
      add(**holder, Cell::square(at, fibre.area, std::sqrt(fibre.area)));
    }
    double whole = 0;
    for (Group* group : regions_) {
      double area = 0;
      for (const Fibre& fibre : group->fibres) area += fibre.area;
      whole += area / model_->gross.area;
      const double share = area / moments_of(group->drawn).area;
      if (share > 1 + most_excess) model_->overmeshed = std::max(model_->overmeshed, share);
      narrow_to_neighbours(group->cells);
    }
    if (whole > other_unit || whole < 1 / other_unit)
      fail("the fibres have ", whole, " times the area of the section: give them all, in the section's own unit");
  }

  Model* model_;
  const Method* method_;
  std::vector<Group*> regions_;
  Box box_;
};

}  // namespace

Model remesh(Model model, const Method& method) {
  if (method.kind > Method::Kind::points) fail("unknown method: ", static_cast<int>(method.kind));
  Mesher(model, method).run();
  schedule(model);
  return model;
}

}  // namespace rcsection::detail
