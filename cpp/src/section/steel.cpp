// The least steel, for the public class.
#include <algorithm>
#include <cmath>

#include "required_steel.hpp"
#include "section/batches.hpp"

namespace rcsection {

RequiredSteel Section::required_steel(std::span<const Forces> loads, std::span<const std::size_t> chosen, LoadPath path,
                                      double max_ratio, const Options& options) const {
  using detail::fail;
  require_credible();
  if (!(max_ratio > 0) || max_ratio > 1) fail("max_ratio must be above 0 and at most 1");
  if (options.peak) fail("the required steel is found for states at crushing, not at the peak");
  std::vector<double> flat;
  for (const Forces& load : loads) flat.insert(flat.end(), load.begin(), load.end());
  if (flat.empty() || !std::ranges::all_of(flat, [](double value) { return std::isfinite(value); })) {
    fail("loads must be one or more, without NaN or infinity");
  }
  detail::SteelSearch search{*description_, std::vector<bool>(description_->steel.size(), chosen.empty()),
                             detail::analysis_of(path), options};
  for (const std::size_t index : chosen) {
    if (index >= search.chosen.size()) fail("there is no steel with the index ", index);
    search.chosen[index] = true;
  }
  Description scaled{description_->regions};
  for (std::size_t i = 0; i < search.chosen.size(); ++i) {
    if (search.chosen[i]) scaled.steel.push_back(description_->steel[i]);
  }
  if (scaled.steel.empty()) fail("there is no reinforcement to scale");
  const double area = detail::make_model(scaled).steel_area;
  const double gross = engine_->model().gross.area;
  // The steel must keep just short of filling the section.
  const double room = (1 - 1e-9) * gross - (engine_->model().steel_area - area);
  const double most = std::min(max_ratio * gross, room > 0 ? room : unlimited) / area;
  const double factor = detail::least_steel_factor(search, flat, 0, most);
  return {factor, factor * area};
}

}  // namespace rcsection
