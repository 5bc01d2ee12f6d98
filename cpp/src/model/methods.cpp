// The same section, with its regions cut up for another integrator. Steel and strain limits stay as they are.
#include <utility>

#include "errors.hpp"
#include "model/model.hpp"

namespace rcsection::detail {

Model remesh(Model model, const Method& method) {
  if (method.kind > Method::Kind::fibres) fail("unknown method: ", static_cast<int>(method.kind));
  Box box;
  std::size_t regions = 0;
  for (const Group& group : model.groups) {
    box.include(group.area);
    regions += group.role == Group::Role::region ? 1 : 0;
  }
  if (method.kind == Method::Kind::fibres) {
    if (method.nx == 0 || method.ny == 0) fail("a grid of fibres needs at least one cell each way");
    if (static_cast<double>(method.nx) * method.ny * static_cast<double>(regions) > max_fibres) {
      fail(method.nx, " x ", method.ny, " fibres in each of ", regions, " materials are more than the limit of ",
           max_fibres);
    }
  }
  for (Group& group : model.groups) {
    if (group.role != Group::Role::region) continue;
    group.drawn = std::exchange(group.area, {});
    if (method.kind == Method::Kind::triangles) {
      group.triangles = cut_triangles(group.drawn);
    } else if (method.kind == Method::Kind::rectangles) {
      group.rectangles = cut_rectangles(group.drawn, 1e-13 * model.reach);
    } else {
      group.grid = cut_cells(group.drawn, box, method.nx, method.ny, group.fibres);
    }
  }
  schedule(model);
  return model;
}

}  // namespace rcsection::detail
