#include "analyses.hpp"

#include <array>

#include "errors.hpp"
#include "rcsection/results.hpp"

namespace rcsection::detail {
namespace {

constexpr std::array analyses = [] {
#define RCSECTION_ROW(name, arguments, result, integrations, needs) \
  Analysis{#name, arguments, Analysis::Result::result, integrations, Analysis::Needs::needs},
  std::array all{RCSECTION_ANALYSES(RCSECTION_ROW)};
#undef RCSECTION_ROW
  for (std::size_t i = 0; i < all.size(); ++i) all[i].index = i;
  return all;
}();

std::size_t size_of(Analysis::Result result) {
  switch (result) {
    case Analysis::Result::number:
      return sizeof(double);
    case Analysis::Result::forces:
      return sizeof(Forces);
    case Analysis::Result::tangent:
      return sizeof(Tangent);
    case Analysis::Result::response:
      return sizeof(Response);
    case Analysis::Result::state:
      return sizeof(State);
    case Analysis::Result::check:
    case Analysis::Result::verdict:
      return sizeof(Check);
  }
  fail("unknown type of result");
}

}  // namespace

std::size_t Analysis::result_size() const { return points * size_of(result); }

const Analysis& analysis_named(std::string_view name) {
  for (const Analysis& analysis : analyses) {
    if (analysis.name == name) return analysis;
  }
  fail("unknown analysis ", name);
}

}  // namespace rcsection::detail
