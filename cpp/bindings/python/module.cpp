#include <pybind11/stl.h>

#include "bindings.hpp"
#include "parallel/cores.hpp"
#include "rcsection/rcsection.h"

PYBIND11_MODULE(_core, module, pybind11::mod_gil_not_used()) {  // NOLINT
  using namespace rcsection;
  module.attr("__version__") = RCSECTION_VERSION;
  python::bind_parts(module);
  python::bind_audit(module);
  python::bind_meshes(module);
  python::bind_deadline(module);
  python::bind_analyses(module, python::bind_model(module));
  module.attr("interface_version") = RCS_INTERFACE_VERSION;
  module.def("default_threads", detail::default_threads);
  module.def("integrations", [] { return detail::kernels().integrations(); });
  module.def("instruction_sets", detail::instruction_sets);
  module.def("use_instruction_set", detail::use_instruction_set);
}
