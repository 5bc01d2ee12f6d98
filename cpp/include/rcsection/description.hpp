// What a section is made of. These are plain values; Section's constructor validates them.
// Compression is positive, x points right, y up, and any consistent units will do.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace rcsection {

/// Stands for a strain limit or a plateau that a law does not have.
inline constexpr double unlimited = std::numeric_limits<double>::infinity();

struct Point {
  double x = 0;
  double y = 0;
  friend bool operator==(const Point&, const Point&) = default;
};

/// A stress-strain law. Each kind lists its numbers.
struct Law {
  enum class Kind : std::uint8_t {
    parabola_rectangle,  ///< fc, eps_c2, eps_cu, n, eps_pivot
    sargin,              ///< fc, eps_c1, eps_cu, k, eps_pivot
    polynomial,          ///< fc, eps_cu, plateau, eps_pivot, c1, c2, ...
    stress_block,        ///< fc, depth_ratio, eps_cu, eps_pivot
    elastic_plastic,     ///< fy, modulus, eps_u, hardening
    linear,              ///< modulus, tension (1 or 0)
    piecewise,           ///< eps_cu, eps_u, eps_pivot, the strains, as many stresses
    mander,              ///< fc, modulus, eps_co, eps_cu, pressure
    spalling_cover,      ///< fc, modulus, eps_co, eps_spall
  };
  Kind kind{};
  std::vector<double> numbers;
  friend bool operator==(const Law&, const Law&) = default;
};

/// An outline. Each kind lists its numbers; x and y are the middle of the bounding box.
struct Shape {
  enum class Kind : std::uint8_t {
    polygon,    ///< x1, y1, x2, y2, ...
    rectangle,  ///< x, y, width, height
    circle,     ///< x, y, diameter
    annulus,    ///< x, y, diameter, thickness
    t,          ///< x, y, width, height, web, flange
    l,          ///< as t
    i,          ///< as t
    box,        ///< as t
  };
  Kind kind{};
  std::vector<double> numbers;
};

/// An area of one material. A region wholly inside an earlier one displaces it.
struct Region {
  Shape shape;
  Law law;
  std::vector<Shape> holes = {};
  std::string name = {};  ///< For error messages.
};

/// Bars or smeared steel. Each layout lists its numbers.
struct Steel {
  enum class Layout : std::uint8_t {
    points,        ///< x1, y1, x2, y2, ...
    row,           ///< x1, y1, x2, y2, count
    perimeter,     ///< x, y, width, height, cover_to_centre, nx, ny
    ring,          ///< x, y, radius, count, start_angle
    smeared_line,  ///< x1, y1, x2, y2
    smeared_ring,  ///< x, y, radius
  };
  Layout layout{};
  std::vector<double> numbers;
  Law law;
  std::vector<double> sizes;               ///< One for all bars or one for each; smeared steel's whole area.
  bool diameters = false;                  ///< Whether the sizes are diameters, not areas.
  std::vector<double> prestrains = {0.0};  ///< Tensile strains, given positive: one, or one for each bar.
  bool external = false;                   ///< Need lie in no region, and displaces nothing.
  std::string name = {};                   ///< For error messages.
};

/// ACI 318's strength reduction. Phi goes by the deepest bar's tensile strain: `compression` up to the greatest yield
/// strain of the bars, and `tension` from 0.003 beyond it. Ultimate states, and the N that is asked of them, are then
/// factored. Axial tension is capped at `tension` times the steel's yield force.
struct Reduction {
  double compression = 0.65;
  double tension = 0.9;
  double cap = 0.8;                 ///< The greatest nominal N, over Po.
  double steel_stress = unlimited;  ///< The most that counts in Po.
  bool by_axial_load = false;       ///< ACI 318-25: phi also falls with N from 0.1 f'c Ag to the balanced load.
};

struct Description {
  std::vector<Region> regions;
  std::vector<Steel> steel = {};
  bool deduct = true;                   ///< Subtract at each bar the stress of the region that holds it.
  std::optional<Point> reference = {};  ///< The centroid of the regions, unless given.
  std::optional<Reduction> reduction = {};
};

}  // namespace rcsection
