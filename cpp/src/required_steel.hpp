// The least factor on some of a section's steel with which every load passes.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/rule.hpp"
#include "rcsection/section.hpp"

namespace rcsection::detail {

struct SteelSearch {
  Description description;
  std::vector<bool> chosen;  ///< For each entry of `description.steel`, whether the factor applies to it.
  std::string path;          ///< The name of a check in analyses.hpp, such as "radial".
  Options options;
};

/// `loads` are (N, Mx, My) one after another. Infinity if no factor from `least` to `most` is enough.
double least_steel_factor(const SteelSearch& search, std::span<const double> loads, double least, double most);

}  // namespace rcsection::detail
