// The audit of one section, or of some members of a family.
#include "model/audit.hpp"

#include <pybind11/stl.h>

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "bindings.hpp"

namespace rcsection::python {
namespace {

/// The fields of Python's Audit.
py::tuple as_tuple(std::size_t member, const detail::Audit& a) {
  const auto finding = [](const detail::Finding& f) -> py::object {
    if (f.count == 0) return py::none();
    return py::make_tuple(f.count, f.at.x, f.at.y);
  };
  return py::make_tuple(member, a.gross, a.steel / a.gross, a.thickest, finding(a.overlap), finding(a.protrusion),
                        finding(a.filled));
}

py::tuple audit_one(const py::tuple& spec, double least_cover) {
  return as_tuple(0, detail::audit(read_description(spec), least_cover));
}

/// Of the members at these flat indices, the audits of those that stand out: the first with each fault, and those with
/// the extremes of each number. A bad member is left out, since an analysis that reaches it refuses it.
py::list audit_members(const Sections& sections, const py::iterable& members, double least_cover) {
  const Broadcast values(sections.arrays());
  constexpr std::size_t count = 9;
  std::array<double, count> records{};
  std::array<std::optional<std::pair<std::size_t, detail::Audit>>, count> holders;
  for (const py::handle each : members) {
    const auto member = each.cast<std::size_t>();
    try {
      const detail::Audit a = detail::audit(sections.family().member(values.columns(), member), least_cover);
      const double ratio = a.steel / a.gross;
      const auto any = [](const detail::Finding& finding) { return finding.count > 0 ? 1.0 : 0.0; };
      const std::array<double, count> scores{any(a.overlap), any(a.protrusion), any(a.filled), ratio,      -ratio,
                                             a.gross,        -a.gross,          a.thickest,    -a.thickest};
      for (std::size_t i = 0; i < count; ++i) {
        if (holders[i] && scores[i] <= records[i]) continue;
        records[i] = scores[i];
        holders[i] = {member, a};
      }
    } catch (const std::invalid_argument&) {
      continue;
    }
  }
  py::list audits;
  for (const auto& holder : holders) {
    if (holder) audits.append(as_tuple(holder->first, holder->second));
  }
  return audits;
}

/// Whether each member cannot be built, or has one of the slips that count: overlap, protrusion and filled, or a share
/// of steel above `most`.
py::array_t<bool> bad_members(const Sections& sections, double least_cover, std::array<bool, 3> counts, double most) {
  const Broadcast values(sections.arrays());
  py::array_t<bool> found(values.shape());
  bool* out = found.mutable_data();
  const auto is_bad = [&](const Description& member) {
    try {
      const detail::Audit a = detail::audit(member, least_cover);
      detail::Engine(member).require_room();
      return (counts[0] && a.overlap.count > 0) || (counts[1] && a.protrusion.count > 0) ||
             (counts[2] && a.filled.count > 0) || a.steel > most * a.gross;
    } catch (const std::invalid_argument&) {
      return true;
    }
  };
  sections.guard(values.shape(), [&] {
    const py::gil_scoped_release released;
    sections.family().describe_each(values.columns(), values.count(), {.cancelled = interrupted},
                                    [&](const Description& member, std::size_t first, std::size_t cases) {
                                      std::fill_n(out + first, cases, is_bad(member));
                                    });
  });
  return found;
}

}  // namespace

void bind_audit(py::module_& module) {
  module.def("audit", audit_one);
  module.def("audit_members", audit_members);
  module.def("bad_members", bad_members);
}

}  // namespace rcsection::python
