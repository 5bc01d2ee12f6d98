// Every analysis on every law, shape, layout, method and instruction set, for the sanitizers to watch.
#include <cmath>
#include <filesystem>
#include <fstream>
#include <random>

#include "expect.hpp"
#include "family.hpp"
#include "parallel/cores.hpp"

namespace {

using namespace rcsection;

std::vector<Law> concretes() {
  using enum Law::Kind;
  return {{parabola_rectangle, {20, 0.002, 0.0035, 2, unlimited}},
          {parabola_rectangle, {50, 0.0024, 0.0027, 1.437, 0.0024}},
          {sargin, {30, 0.0022, 0.0035, 2.3, unlimited}},
          {polynomial, {30, 0.004, 0.002, unlimited, 985, -312e3, 306e5, -257e6}},
          {stress_block, {25, 0.8, 0.003, unlimited}},
          {piecewise, {0.0035, unlimited, unlimited, 0, 0.00175, 0.0035, 0, 20, 20}},
          {mander, {30, 27e3, 0.002, 0.012, 2}}};
}

std::vector<Description> sections(const Law& concrete) {
  const Law mild{Law::Kind::elastic_plastic, {435, 200e3, unlimited, 0}};
  const Law strand{Law::Kind::elastic_plastic, {1400, 195e3, 0.02, 2e3}};
  using enum Shape::Kind;
  using enum Steel::Layout;
  const Shape hole{circle, {0, 0, 200}};
  const Shape outline{polygon, {-400, -400, 400, -400, 500, 300, -400, 400}};
  const std::array<Shape, 4> shapes{{{rectangle, {0, 0, 400, 600}},
                                     {l, {0, 0, 900, 600, 200, 200}},
                                     {annulus, {0, 0, 620, 10}},
                                     {circle, {0, 0, 600}}}};
  std::vector<Description> all(4);
  all[0].regions.push_back({shapes[0], concrete});
  all[0].steel.push_back({perimeter, {0, 0, 400, 600, 50, 4, 4}, mild, {314}});
  all[1].regions.push_back({shapes[1], concrete});
  all[1].steel.push_back({row, {-400, -250, 400, -250, 5}, mild, {500}});
  all[1].steel.push_back({points, {-350, 200}, strand, {300}, false, {0.004}});
  all[2].regions.push_back({shapes[2], mild});
  all[2].regions.push_back({shapes[3], concrete});
  all[2].steel.push_back({ring, {0, 0, 200, 7, 0}, mild, {200}});
  all[3].regions.push_back({outline, concrete, {hole}});
  all[3].steel.push_back({smeared_ring, {0, 0, 250}, mild, {3000}});
  all[3].steel.push_back({smeared_line, {-300, -350, 300, -350}, mild, {900}});
  return all;
}

/// The tips take the slowest searches, so only some sections go there.
void analyse(const Description& description, const Options& options, bool to_the_tips = false) {
  const Section section(description);
  const auto [low, high] = section.axial_range();
  std::mt19937 random(1);  // NOLINT(bugprone-random-generator-seed)
  std::vector<double> n{to_the_tips ? low : 0, to_the_tips ? high : 0, NAN, unlimited, 1e300};
  std::vector<double> angle{0, 90, 0, 0, NAN};
  const std::size_t odd = n.size();
  while (n.size() < 7) {
    n.push_back(std::uniform_real_distribution(0.0, 0.7 * high)(random));
    angle.push_back(std::uniform_real_distribution(0.0, 360.0)(random));
  }
  const std::vector<State> states = section.capacity(n, angle, Angle::neutral_axis, options);
  std::vector<Plane> planes;
  std::vector<Forces> loads;
  for (const State& state : states) {
    planes.push_back(state.strain);
    loads.push_back({0.5 * state.forces[0], 0.5 * state.forces[1], 0.5 * state.forces[2]});
  }
  const auto responses = section.response(planes, options);
  const auto checks = section.check(loads, LoadPath::radial, options);
  for (std::size_t i = odd; i < n.size(); ++i) {
    expect(std::abs((description.rule ? states[i].forces : responses[i].forces)[0] - n[i]) < 1e-9 * (high - low));
    expect(checks[i].utilisation > 0.49);
  }
  expect(section.capacity(n, angle, Angle::moment, options)[2].status == Status::invalid_input);
  expect(section.check(loads, LoadPath::constant_n, options)[2].state.status == Status::invalid_input);
  expect(section.ultimate(std::array{100.0}, angle, options)[0].status == Status::ok);
  expect(section.bar_stresses(planes).size() == planes.size() * section.bars().size());
  expect(std::isnan(section.point_stresses(planes, std::array{Point{0, 290}, Point{9e3, 0}}).back()));
  expect(section.cracking_moment(n, angle, Angle::moment, 3, 3e4, options)[2].status == Status::invalid_input);
  if (to_the_tips) {
    expect(section.diagram(std::array{0.0, 30.0, double(NAN)}, 4, options)[1].status == Status::ok);
    expect(section.surface(3, 5, {.even = true})[7].status == Status::ok);
  }
  if (description.regions.back().law.kind == Law::Kind::stress_block) return;
  expect(section.equilibrium(loads, options).back().status == Status::ok);
  if (!to_the_tips) return;
  const std::array zero{0.0};
  for (const Angle fixed : {Angle::neutral_axis, Angle::moment})
    expect(section.moment_curvature(zero, zero, fixed, {.points = 5}, options)[0].points[4].status == Status::ok);
}

/// Oblong cells over the first section.
Method own_fibres() {
  std::vector<Fibre> fibres;
  for (int row = 0; row < 20; ++row) {
    for (const double x : {-150.0, -50.0, 50.0, 150.0}) fibres.push_back({{x, 30.0 * row - 285}, 3000});
  }
  return {.kind = Method::Kind::points, .own = std::make_shared<const std::vector<Fibre>>(std::move(fibres))};
}

/// Threads within a call, calls that share a section and its meshes, and cancelling.
void share(Description description) {
  const Section section(description);
  const std::vector<double> n(3001, 1e6);
  on_threads(4, [&](unsigned i) {
    const Options options{{Method::Kind::fibres, 3 + i / 2, 3}, 2};
    expect(section.capacity(n, std::array{0.0}, Angle::neutral_axis, options).back().status == Status::ok);
  });
  try {
    const Options options{{Method::Kind::fibres, 40, 40}, 2, [] { return true; }};
    expect(section.capacity(std::vector(1'000'000, 1e6), std::array{0.0}, Angle::moment, options).empty());
  } catch (const Cancelled&) {  // NOLINT(bugprone-empty-catch): it is what should happen.
  }
  expect(section.required_steel(std::vector<Forces>{{0, 3e8, 0}}).factor < 1);

  std::vector<double> widths(n.size());
  for (std::size_t i = 0; i < widths.size(); ++i) widths[i] = i == 2900 ? -1 : 400 + static_cast<double>(i);
  const std::array<double*, 1> varied{&description.regions[0].shape.numbers[2]};
  std::vector<State> states(n.size());
  try {
    detail::Family({std::move(description)}, varied)
        .run(detail::analysis_named("capacity"), std::array<detail::Column, 2>{{{n.data()}, {n.data()}}},
             std::array<detail::Column, 1>{{{widths.data()}}}, n.size(), states.data(), {.threads = 3});
    expect(false);
  } catch (const detail::BadMember& bad) {
    expect(bad.index == 2900);
  }
}

/// Threads that are all the first to ask a section for a verdict.
void share_verdicts(const Description& description) {
  const Section section(description);
  on_threads(3, [&](unsigned i) {
    const std::array<Forces, 2> loads{{{1e6, 1e8 * i, 2e7}, {2e5, -3e7, 1e7 * i}}};
    for (const LoadPath path : {LoadPath::radial, LoadPath::constant_n})
      expect(section.check(loads, path).front().utilisation > 0);
    if (description.regions.back().law.kind == Law::Kind::stress_block) return;
    expect(section.check_column({6000, 4000, 1, 10}, std::span(&loads, 1)).front().utilisation > 0);
  });
}

/// The files of both versions of control groups, as a container sees them and as its host does.
void quotas() {
  namespace fs = std::filesystem;
  const fs::path root = fs::current_path() / ("groups" + std::to_string(std::random_device()()));
  const auto write = [&](const std::string& name, const char* text) {
    fs::create_directories((root / name).parent_path());
    std::ofstream(root / name, std::ios::binary) << text;
    return detail::cpu_quota(root.string());
  };
  expect(detail::cpu_quota(root.string()) == unlimited);
  write("proc/self/cgroup", "0::/pods/a\n");
  expect(write("sys/fs/cgroup/pods/a/cpu.max", "max 100000\n") == unlimited);
  expect(write("sys/fs/cgroup/cpu.max", "400000 100000\n") == 4);
  expect(write("sys/fs/cgroup/pods/cpu.max", "150000 100000\n") == 1.5);
  write("proc/self/cgroup", "5:cpuset:/\n4:cpu,cpuacct:/docker/1f\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  expect(write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n") == unlimited);
  expect(write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n") == 0.5);
  fs::remove_all(root);
}

template <class Call>
void refuses(Call call) {
  try {
    call();
    expect(false);
  } catch (const std::invalid_argument& error) {
    expect(std::string_view(error.what()).starts_with("unknown"));
  }
}

// NOLINTBEGIN(clang-analyzer-optin.core.EnumCastOutOfRange)
void unknown_enumerators(const Section& section) {
  const std::array<Forces, 1> load{{{1e6, 0, 0}}};
  const std::array zero{0.0};
  refuses([&] { return section.check(load, static_cast<LoadPath>(7)); });
  refuses([&] { return section.check(load, LoadPath::radial, {{static_cast<Method::Kind>(9)}}); });
  refuses([&] { return section.capacity(zero, zero, static_cast<Angle>(7)); });
}
// NOLINTEND(clang-analyzer-optin.core.EnumCastOutOfRange)

}  // namespace

/// With any argument, it runs only what uses threads.
int main(int count, char** /*arguments*/) {
  quotas();
  unknown_enumerators(Section(sections(concretes()[0])[0]));
  for (const std::string& name : detail::instruction_sets()) {
    detail::use_instruction_set(name);
    for (const Law& concrete : concretes()) {
      std::vector<Description> all = sections(concrete);
      share_verdicts(all[0]);
      if (count > 1) continue;
      analyse(all[0], {}, true);
      if (concrete.kind == Law::Kind::mander) continue;
      for (std::size_t i = 1; i < all.size(); ++i) analyse(all[i], {}, i == 1 && concrete == concretes()[0]);
      analyse(all[0], {{Method::Kind::rectangles}});
      analyse(all[1], {{Method::Kind::triangles}});
      analyse(all[3], {{Method::Kind::fibres, 7, 5}});
      analyse(all[1], {{Method::Kind::fibres, 6, 5, 2}});
      analyse(all[2], {{Method::Kind::polar, 4, 12}});
      analyse(all[0], {own_fibres()});
      all[0].rule = {.by_strain = {1, 0, 0.65, 1, 0.003, 0.9},
                     .by_force = {0.12, 0.1, 0, 0, 0, 0, 0.9, 0, 0, 0, 0, 0, 1, 0.65},
                     .compression_cap = {0, 0, 0, 0.52, 0},
                     .tension_cap = {0, 0, 0, 0, 0.9}};
      analyse(all[0], {});
    }
    share(sections(concretes()[0])[0]);
    share_verdicts(sections({Law::Kind::with_tension, {2, unlimited, 0, 20, 0.002, 0.0035, 2, unlimited}})[0]);
  }
  return failures == 0 ? 0 : 1;
}
