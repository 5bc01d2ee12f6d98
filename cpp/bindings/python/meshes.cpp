// Meshes of fibres. The triangles come from Python, which has the library for them.
#include "bindings.hpp"

namespace rcsection::python {
namespace {

/// From rows of x, y and area.
std::vector<Fibre> fibres_of(const Doubles& rows) {
  const auto at = rows.unchecked<2>();
  std::vector<Fibre> fibres;
  fibres.reserve(static_cast<std::size_t>(at.shape(0)));
  for (py::ssize_t i = 0; i < at.shape(0); ++i) fibres.push_back({{at(i, 0), at(i, 1)}, at(i, 2)});
  return fibres;
}

std::vector<Fibre> triangulate(const std::vector<std::vector<Point>>& rings, double count, unsigned order) {
  const py::gil_scoped_acquire held;
  py::list outlines;
  for (const std::vector<Point>& ring : rings)
    outlines.append(py::bytes(reinterpret_cast<const char*>(ring.data()), ring.size() * sizeof(Point)));
  const py::object make = py::module_::import("rcsection._model.triangles").attr("fibres_of");
  return fibres_of(make(py::tuple(outlines), count, order).cast<Doubles>());
}

}  // namespace

void bind_meshes(py::module_& module) {
  using enum Method::Kind;
  py::class_<Method>(module, "Mesh")
      .def_static("grid", [](unsigned nx, unsigned ny, unsigned order) { return Method{fibres, nx, ny, order}; })
      .def_static("polar", [](unsigned rings, unsigned sectors) { return Method{polar, rings, sectors}; })
      .def_static("triangles",
                  [](unsigned count, unsigned order) { return Method{triangular, count, 0, order, triangulate}; })
      .def_static("points", [](const Doubles& rows) {
        return Method{.kind = points, .own = std::make_shared<const std::vector<Fibre>>(fibres_of(rows))};
      });
}

}  // namespace rcsection::python
