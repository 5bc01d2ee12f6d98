// The section and its batches.
#include <cstddef>
#include <optional>
#include <string_view>

#include "bindings.hpp"
#include "errors.hpp"

namespace rcsection::python {
namespace {

using detail::Analysis;
using detail::Engine;

const py::dtype& state_type() {
  PYBIND11_CONSTINIT static py::gil_safe_call_once_and_store<py::dtype> type;
  return type
      .call_once_and_store_result([] {
        const auto list = [](auto... items) { return py::list(py::make_tuple(items...)); };
        return py::dtype(list("forces", "strain", "status", "limit"), list("(3,)f8", "(3,)f8", "u1", "u1"),
                         list(offsetof(State, forces), offsetof(State, strain), offsetof(State, status),
                              offsetof(State, limit)),
                         sizeof(State));
      })
      .get_stored();
}

py::array allocate(Analysis::Result result, Dimensions shape) {
  if (result == Analysis::Result::state) return {state_type(), shape};
  if (result != Analysis::Result::number) shape.push_back(3);
  if (result == Analysis::Result::tangent) shape.push_back(3);
  return Doubles(shape);
}

bool interrupted() {
  const py::gil_scoped_acquire gil;
  return PyErr_CheckSignals() != 0;
}

py::array run(const Engine& engine, std::string_view name, const py::tuple& arguments,
              const py::object& method, unsigned threads) {
  if (!py::isinstance<py::str>(method) || method.cast<std::string_view>() != "exact") {
    detail::fail("method must be \"exact\", not ", py::repr(method).cast<std::string>());
  }
  const Analysis& analysis = detail::analysis_named(name);
  const Broadcast cases(arguments);
  py::array results = allocate(analysis.result, cases.shape());
  void* out = results.mutable_data();
  try {
    // Giving up the lock for microseconds of work could cost a whole switch interval to get it back.
    std::optional<py::gil_scoped_release> released;
    if (static_cast<double>(cases.count()) * engine.model().work * analysis.integrations > 2e4)
      released.emplace();
    engine.run(analysis, cases.columns(), cases.count(), out, {.threads = threads, .cancelled = interrupted});
  } catch (const Cancelled&) {
    throw py::error_already_set();
  }
  return results;
}

py::tuple as_tuple(const Properties& p) {
  return py::make_tuple(p.area, p.centroid.x, p.centroid.y, p.ixx, p.iyy, p.ixy);
}

}  // namespace

void bind_section(py::module_& module) {
  py::class_<Engine>(module, "Section")
      .def(py::init(
          [](const py::list& regions, const py::list& steel, bool deduct, const py::object& reference) {
            return std::make_unique<Engine>(read_description(regions, steel, deduct, reference));
          }))
      .def("run", run)
      .def("axial_range", &Engine::axial_range)
      .def("reference",
           [](const Engine& self) {
             return py::make_tuple(self.model().reference.x, self.model().reference.y);
           })
      .def("steel_area", [](const Engine& self) { return self.model().steel_area; })
      .def("gross", [](const Engine& self) { return as_tuple(detail::gross_properties(self.model())); })
      .def("transformed", [](const Engine& self, double concrete_modulus) {
        return as_tuple(detail::transformed_properties(self.model(), concrete_modulus));
      });
}

}  // namespace rcsection::python
