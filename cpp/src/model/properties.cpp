// Gross and transformed section properties.
#include "errors.hpp"
#include "model/model.hpp"

namespace rcsection::detail {
namespace {

Moments moments_of(const Group& group) {
  Moments sum = moments_of(group.area);
  for (const Fibre& fibre : group.fibres) sum.add_point(fibre.at, fibre.area);
  for (const Ring& ring : group.rings) sum.add_point(ring.centre, ring.area, ring.radius * ring.radius / 2);
  for (const Line& line : group.lines) {  // Simpson's rule is exact.
    sum.add_point(line.start, line.area / 6);
    sum.add_point(0.5 * (line.start + line.end), 4 * line.area / 6);
    sum.add_point(line.end, line.area / 6);
  }
  return sum;
}

Properties about_centroid(const Model& model, const Moments& m) {
  const Point c = m.centroid();
  return {m.area, model.centroid + c, m.yy - m.y * c.y, m.xx - m.x * c.x, m.xy - m.x * c.y};
}

}  // namespace

Properties gross_properties(const Model& model) {
  Properties properties = about_centroid(model, model.gross);
  properties.centroid = model.centroid;
  return properties;
}

Properties transformed_properties(const Model& model, double concrete_modulus) {
  if (!(concrete_modulus > 0)) fail("concrete_modulus must be positive, not ", concrete_modulus);
  const auto modulus = [&](const Curve& curve) {
    if (curve.concrete && concrete_modulus != unlimited) return concrete_modulus;
    if (!(curve.modulus > 0))
      fail("a law has no slope at zero strain, as a stress block has none: give concrete_modulus");
    return curve.modulus;
  };
  const auto concrete = std::ranges::find_if(model.materials, [](const Material& m) { return m.curve.concrete; });
  if (concrete == model.materials.end() && concrete_modulus != unlimited) {
    fail("concrete_modulus is given, but no law is concrete: each carries tension as it does compression");
  }
  const double base = modulus((concrete == model.materials.end() ? model.materials.front() : *concrete).curve);
  Moments sum;
  for (const Group& group : model.groups) {
    sum.add(moments_of(group), modulus(model.materials[group.material].curve) / base);
  }
  return about_centroid(model, sum);
}

}  // namespace rcsection::detail
