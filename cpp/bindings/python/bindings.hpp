// The private module rcsection._core, one file for each topic.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>

#include <cstddef>
#include <vector>

#include "engine.hpp"

namespace rcsection::python {

namespace py = pybind11;

using Doubles = py::array_t<double, py::array::c_style | py::array::forcecast>;
using Dimensions = std::vector<py::ssize_t>;

void bind_parts(py::module_& module);
void bind_section(py::module_& module);

/// Reads the tuples that the Python model calls specs.
Description read_description(const py::tuple& spec);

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
