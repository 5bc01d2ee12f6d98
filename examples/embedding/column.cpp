// The standard column through the C++ interface, in N and mm.
#include <iostream>
#include <rcsection/section.hpp>

namespace rc = rcsection;

int main() {
  const rc::Law concrete{rc::Law::Kind::parabola_rectangle, {20, 0.002, 0.0035, 2, rc::unlimited}};
  const rc::Law steel{rc::Law::Kind::elastic_plastic, {500 / 1.15, 200e3, rc::unlimited, 0}};
  const rc::Shape outline{rc::Shape::Kind::rectangle, {0, 0, 400, 600}};
  const rc::Steel bars{.layout = rc::Steel::Layout::perimeter,
                       .numbers = {0, 0, 400, 600, 50, 4, 4},
                       .law = steel,
                       .sizes = {20},
                       .diameters = true};
  const rc::Section section({.regions = {{outline, concrete}}, .steel = {bars}, .deduct = false});

  const std::vector<rc::Plane> planes{{5e-4, 6.4e-6, 4.8e-6}};
  const std::vector<rc::Forces> loads{{1.5e6, 3e8, 1e8}};
  const rc::Response response = section.response(planes).front();
  const rc::State ultimate = section.capacity(std::array{1.5e6}, std::array{30.0}, rc::Angle::moment).front();
  const rc::State service = section.equilibrium(loads).front();

  std::cout.precision(17);
  const auto show = [](const char* name, const auto&... lists) {
    std::cout << name;
    for (const auto& list : {lists...}) {
      for (const double value : list) std::cout << ' ' << value;
    }
    std::cout << '\n';
  };
  show("forces", response.forces);
  show("tangent", response.tangent[0], response.tangent[1], response.tangent[2]);
  show("capacity", ultimate.forces);
  show("utilisation", std::array{section.check(loads).front().utilisation});
  show("equilibrium", service.strain);
  return ultimate.status == rc::Status::ok && service.status == rc::Status::ok ? 0 : 1;
}
