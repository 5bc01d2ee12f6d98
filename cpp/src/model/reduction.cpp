// What ACI 318's strength reduction needs to know of a section.
#include <algorithm>

#include "errors.hpp"
#include "model/model.hpp"
#include "simd/kernels.hpp"

namespace rcsection::detail {
namespace {

double area_of(const Group& group) {
  double area = 0;
  for (const Fibre& bar : group.fibres) area += bar.area;
  for (const Line& line : group.lines) area += line.area;
  for (const Ring& ring : group.rings) area += ring.area;
  return area;
}

void validate(const Reduction& rule) {
  const std::vector<double> numbers{rule.compression, rule.tension, rule.cap};
  const Checker in("the strength reduction", numbers);
  if (in.positive(0, "phi in compression") > in.positive(1, "phi in tension") || rule.tension > 1) {
    in.refuse("phi in tension must lie between phi in compression and 1");
  }
  if (in.positive(2, "the cap") > 1) in.refuse("the cap must be at most 1");
  if (!(rule.steel_stress > 0)) in.refuse("the limit on the steel's stress must be positive");
}

}  // namespace

void set_reduction(Model& model, const Reduction& rule, bool deducted) {
  validate(rule);
  Factoring factoring{rule};
  double squash = model.compression[0];
  double strongest = 0;
  for (const Group& group : model.groups) {
    const Curve& law = model.materials[group.material].curve;
    if (group.role != Group::Role::region || !law.concrete) continue;
    factoring.crushing = std::min(factoring.crushing, law.eps_cu);
    factoring.low_load += 0.1 * moments_of(group.area).area * law.strength / (law.is_block() ? 0.85 : 1);
    strongest = std::max(strongest, law.strength);
  }
  if (factoring.crushing == unlimited) fail("the strength reduction needs concrete with an eps_cu");
  if (!deducted) squash -= strongest * model.steel_area;

  Outline bars;
  for (const Group& group : model.groups) {
    if (group.role != Group::Role::steel) continue;
    const Curve& law = model.materials[group.material].curve;
    const Outline own = outline_of(group, 0);
    bars.insert(bars.end(), own.begin(), own.end());
    if (group.prestrain == 0 && law.yield_in_tension == unlimited) {
      fail("phi goes by the bars' yield strain, and one law of steel has none");
    }
    factoring.yield = std::max(factoring.yield, group.prestrain != 0 ? 0.002 : law.yield_in_tension);
    const double strain = factoring.crushing - group.prestrain;
    double stress = 0;
    kernels().stresses(law, &strain, 1, &stress);
    squash -= area_of(group) * std::max(0.0, stress - rule.steel_stress);
  }
  if (!bars.empty()) {
    keep_hull(bars);
    factoring.bars = model.outlines.size();
    model.outlines.push_back(std::move(bars));
  }
  // Pure tension goes on until phi, too, has stopped changing.
  for (Bound& bound : model.bounds) {
    if (bound.limit == Limit::none) bound.inverse = std::max(bound.inverse, -1 / (factoring.yield + transition));
  }
  model.traits.compact = is_compact(model);
  model.factoring = factoring;
  model.cap = rule.cap * rule.compression * squash;
}

}  // namespace rcsection::detail
