// The private module rcsection._core, one file for each topic.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>

#include <cstddef>
#include <functional>
#include <memory>
#include <variant>
#include <vector>

#include "family.hpp"

namespace rcsection::python {

namespace py = pybind11;

using Doubles = py::array_t<double, py::array::c_style | py::array::forcecast>;
using Dimensions = std::vector<py::ssize_t>;

void bind_parts(py::module_& module);
void bind_audit(py::module_& module);
void bind_meshes(py::module_& module);

/// The numbers of a spec that were given as arrays. `places` points at each one's place in the part that was read, and
/// `arrays` holds its values.
struct Varied {
  std::vector<double*> places;
  std::vector<py::object> arrays;
};

// Each reads a named tuple that the Python model calls a spec. Without `varied`, an array for a number is an error.
Law read_law(py::handle spec, Varied* varied = nullptr);
Shape read_shape(py::handle spec, Varied* varied = nullptr);
Steel read_steel(py::handle spec, Varied* varied = nullptr);
Description read_description(const py::tuple& spec, Varied* varied = nullptr);

/// One section, or a family of them.
class Sections {
 public:
  explicit Sections(const py::tuple& spec);
  /// A stack of single sections, which `indices` lays out.
  Sections(const py::tuple& singles, const Doubles& indices);

  [[nodiscard]] const py::tuple& arrays() const { return arrays_; }
  /// The one section, or null for a family.
  [[nodiscard]] const Section* single() const { return std::get_if<Section>(&*held_); }
  [[nodiscard]] const detail::Family& family() const { return std::get<detail::Family>(*held_); }

  /// Runs `work`, and turns the core's interruptions and bad members into Python's errors. `cases` is the shape
  /// of its batch.
  void guard(const Dimensions& cases, const std::function<void()>& work) const;

 private:
  std::unique_ptr<std::variant<Section, detail::Family>> held_;
  py::tuple arrays_;
};

py::class_<Sections> bind_model(py::module_& module);
void bind_analyses(py::module_& module, py::class_<Sections> sections);

void bind_deadline(py::module_& module);
/// Whether the caller's deadline has passed. Python's error is then set. It needs the GIL.
bool is_overdue();
/// Whether a signal handler has raised, or the deadline has passed.
bool interrupted();

/// Floats and float64 arrays, broadcast together as NumPy would, and read in place wherever a Column can.
class Broadcast {
 public:
  explicit Broadcast(const py::tuple& arguments);

  [[nodiscard]] const Dimensions& shape() const { return shape_; }
  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] const std::vector<detail::Column>& columns() const { return columns_; }

 private:
  void widen(const py::array& array);
  detail::Column column_of(const py::array& array);

  Dimensions shape_;
  std::size_t count_ = 1;
  std::vector<detail::Column> columns_;
  std::vector<double> scalars_;
  std::vector<py::object> copies_;
};

}  // namespace rcsection::python
