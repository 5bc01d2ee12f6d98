// The table of every kind of law, shape and layout of steel.
//
// The enumerations in description.hpp, the core's choice of a maker and both bindings are generated from these lists.
// A row gives the C++ enumerator, the name that messages use, and the constant of the C interface. The comment after it
// lists the kind's numbers in order. Add new rows at the end: programs may rely on the enumerators' values.
#pragma once

// clang-format off

/// The core builds each law with the function `make_<enumerator>` in src/laws.
#define RCSECTION_LAWS(ROW) \
  ROW(parabola_rectangle, "ParabolaRectangle", RCS_PARABOLA_RECTANGLE) /* fc, eps_c2, eps_cu, n, eps_pivot */ \
  ROW(sargin, "Sargin", RCS_SARGIN) /* fc, eps_c1, eps_cu, k, eps_pivot */ \
  ROW(polynomial, "Polynomial", RCS_POLYNOMIAL) /* fc, eps_cu, plateau, eps_pivot, c1, c2, ... */ \
  ROW(stress_block, "StressBlock", RCS_STRESS_BLOCK) /* fc, depth_ratio, eps_cu, eps_pivot; optionally narrowing */ \
  ROW(elastic_plastic, "ElasticPlastic", RCS_ELASTIC_PLASTIC) /* fy, modulus, eps_u, hardening */ \
  ROW(linear, "Linear", RCS_LINEAR) /* modulus, tension (1 or 0) */ \
  ROW(piecewise, "Piecewise", RCS_PIECEWISE) /* eps_cu, eps_u, eps_pivot, strains, stresses; optionally fy */ \
  ROW(mander, "Mander", RCS_MANDER) /* fc, modulus, eps_co, eps_cu, pressure */ \
  ROW(spalling_cover, "SpallingCover", RCS_SPALLING_COVER) /* fc, modulus, eps_co, eps_spall */ \
  ROW(with_tension, "WithTension", RCS_WITH_TENSION) /* fct, eps_zero, the concrete's row here (from 0), its numbers */

/// The core draws each shape with the function `draw_<enumerator>` in src/geometry. A shape's first two numbers are a
/// point of it or near it. Except in polygons, x and y are the middle of the bounding box.
#define RCSECTION_SHAPES(ROW) \
  ROW(polygon, "Polygon", RCS_POLYGON) /* x1, y1, x2, y2, ... */ \
  ROW(rectangle, "Rectangle", RCS_RECTANGLE) /* x, y, width, height */ \
  ROW(circle, "Circle", RCS_CIRCLE) /* x, y, diameter */ \
  ROW(annulus, "Annulus", RCS_ANNULUS) /* x, y, diameter, thickness */ \
  ROW(t, "T", RCS_T) /* x, y, width, height, web, flange */ \
  ROW(l, "L", RCS_L) /* x, y, width, height, web, flange */ \
  ROW(i, "I", RCS_I) /* x, y, width, height, web, flange */ \
  ROW(box, "Box", RCS_BOX) /* x, y, width, height, web, flange */ \
  ROW(c, "C", RCS_C) /* x, y, width, height, web, flange */ \
  ROW(u, "U", RCS_U) /* x, y, width, height, web, flange */ \
  ROW(multi_polygon, "MultiPolygon", RCS_MULTI_POLYGON) /* x, y; for each ring its number of points, x1, y1, ... */

/// The core places each layout's steel with the function `place_<enumerator>` in src/geometry/layouts.cpp.
#define RCSECTION_LAYOUTS(ROW) \
  ROW(points, "Bars", RCS_POINTS) /* x1, y1, x2, y2, ... */ \
  ROW(row, "Bars.row", RCS_ROW) /* x1, y1, x2, y2, count */ \
  ROW(perimeter, "Bars.perimeter", RCS_PERIMETER) /* x, y, width, height, cover_to_centre, nx, ny */ \
  ROW(ring, "Bars.ring", RCS_RING) /* x, y, radius, count, start_angle (clockwise from the top) */ \
  ROW(smeared_line, "SmearedLine", RCS_SMEARED_LINE) /* x1, y1, x2, y2 */ \
  ROW(smeared_ring, "SmearedRing", RCS_SMEARED_RING) /* x, y, radius */

// clang-format on

#define RCSECTION_ENUMERATOR(kind, name, constant) kind,
