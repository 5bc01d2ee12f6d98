#include "solvers/atlas.hpp"

#include <algorithm>
#include <cmath>

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// The surface is taken to stray from a cell's nine points by at most this many times their own bend.
constexpr double stray = 1.5;
// Crossings whose factors differ by less are one.
constexpr double same = 1e-10;

using detail::operator-;
Forces operator-(const Forces& a, const Forces& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }
double inner(const Forces& a, const Forces& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
double norm(const Forces& a) { return std::sqrt(inner(a, a)); }
Forces outer(const Forces& a, const Forces& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
Forces normalised(const Forces& a) {
  const double inverse = 1 / norm(a);
  return {a[0] * inverse, a[1] * inverse, a[2] * inverse};
}
V3 everywhere(const Forces& a) { return {a[0], a[1], a[2]}; }

/// Each middle point of a cell, between its two neighbours on a line.
constexpr std::array<std::array<std::size_t, 3>, 6> cell_lines{
    {{0, 1, 2}, {3, 4, 5}, {6, 7, 8}, {0, 3, 6}, {1, 4, 7}, {2, 5, 8}}};

}  // namespace

template <class Value>
std::array<double, 2> Atlas::Cell::span(Value value) {
  std::array<double, 9> level{};
  for (std::size_t i = 0; i < level.size(); ++i) level[i] = value(i);
  double bend = 0;
  for (const auto& [a, b, c] : cell_lines) bend = std::max(bend, std::abs(level[b] - (level[a] + level[c]) / 2));
  const auto [least, most] = std::ranges::minmax(level);
  return {least - stray * bend, most + stray * bend};
}

/// A line from zero in the chart, with two unit vectors across it.
struct Atlas::Sight {
  Forces along;
  Forces first;
  Forces second;
  double size;  ///< Of the whitened load.
  double from;  ///< The factor from which a crossing is wanted.

  [[nodiscard]] bool may_cross(const Cell& cell) const {
    const Forces& middle = cell.at[4];
    const double slack = accepted_error * norm(middle) + cell.doubt;
    const double x = inner(middle, first);
    const double y = inner(middle, second);
    const double radius = cell.radius + slack;
    if (x * x + y * y > radius * radius || inner(middle, along) < -radius) return false;
    std::array<Point, 9> seen;
    for (std::size_t i = 0; i < seen.size(); ++i) seen[i] = {inner(cell.at[i], first), inner(cell.at[i], second)};
    const auto separates = [&](Point axis) {
      const auto [least, most] = Cell::span([&](std::size_t i) { return detail::dot(axis, seen[i]); });
      const double margin = slack * (std::abs(axis.x) + std::abs(axis.y));
      return least > margin || most < -margin;
    };
    return !separates(seen[4]) && std::ranges::none_of(cell_lines, [&](const auto& line) {
      const Point chord = seen[line[2]] - seen[line[0]];
      return separates({chord.y, -chord.x});
    });
  }
};

void Atlas::Cell::measure() {
  double far = 0;
  double square = 0;
  for (const Forces& point : at) far = std::max(far, inner(point - at[4], point - at[4]));
  for (const auto& [a, b, c] : cell_lines) {
    const Forces twice = (at[b] - at[a]) - (at[c] - at[b]);
    square = std::max(square, inner(twice, twice));
  }
  bend = std::sqrt(square) / 2;
  radius = std::sqrt(far) + stray * bend;
}

Atlas::Facing Atlas::Cell::facing() const {
  constexpr std::array<std::size_t, 9> rim{0, 1, 2, 5, 8, 7, 6, 3, 0};
  std::array range{1.0, -1.0};
  for (std::size_t i = 1; i < rim.size(); ++i) {
    const Forces normal = outer(at[rim[i - 1]] - at[4], at[rim[i]] - at[4]);
    const double size = std::sqrt(inner(normal, normal) * inner(at[4], at[4]));
    const double cosine = size > 1e-13 * radius ? inner(normal, at[4]) / size : 0;
    range = {std::min(range[0], cosine), std::max(range[1], cosine)};
  }
  // Where the cosine changes fast, it may pass through zero between the points.
  const auto [least, most] = range;
  if (least > 0.7 * most && least > 0.01) return Facing::away;
  return most < 0.7 * least && most < -0.01 ? Facing::towards : Facing::unclear;
}

Atlas::Atlas(const Model& model)
    : path_(model),
      whiten_(model.gross),
      from_(least_radial_depth(model)),
      soften_(model.tension[0] < 0 ? force_scale(model) : 0) {
  survey_ = static_cast<const Survey*>(&model.atlases[lanes / max_lanes].get([this] { return survey(); }));
}

std::unique_ptr<Atlas::Survey> Atlas::survey() {
  auto made = std::make_unique<Survey>();
  constexpr std::size_t around = 24;
  constexpr std::array ends{-1.0, -0.6, -0.3, -0.1, 0.0, 0.03, 0.07, 0.13, 0.2,
                            0.28, 0.36, 0.44, 0.52, 0.6, 0.7,  0.82, 1.0};
  std::vector<double> depths{from_};
  for (const double end : ends) {
    if (end > from_) depths.insert(depths.end(), {(depths.back() + end) / 2, end});
  }
  std::array<double, 2 * around> angles{};
  for (std::size_t j = 0; j < angles.size(); ++j) angles[j] = 180.0 * static_cast<double>(j) / around;
  const std::vector<Forces> points = tabulate(depths, angles);
  made->suspects.reserve(depths.size() / 2 * around);
  for (std::size_t i = 1; i < depths.size(); i += 2) {
    for (std::size_t j = 1; j < angles.size(); j += 2) {
      Cell cell{depths[i], angles[j], depths[i + 1] - depths[i], angles[1]};
      for (std::size_t k = 0; k < 9; ++k) {
        cell.at[k] = points[(i - 1 + k / 3) * angles.size() + (j - 1 + k % 3) % angles.size()];
      }
      cell.measure();
      made->suspects.push_back({cell, cell.facing() == Facing::away ? 1 : 0});
    }
  }
  return made;
}

V3 Atlas::chart(const V3& force) const {
  const Direction moment = whiten_(force[1], force[2]);
  const V3 point{force[0], moment.c, moment.s};
  return scaled(1.0 / sqrt(dot(point, point) + (soften_ * soften_ + 1e-280)), point);
}

Atlas::Sight Atlas::sight(const Forces& load, double from) const {
  const Forces point{load[0], whiten_.yy * load[1] + whiten_.xy * load[2], whiten_.xy * load[1] + whiten_.xx * load[2]};
  const Forces along = normalised(point);
  const Forces first = normalised(outer(along, std::abs(along[0]) > 0.5 ? Forces{0, 1, 0} : Forces{1, 0, 0}));
  return {along, first, outer(along, first), norm(point), from};
}

std::vector<Forces> Atlas::tabulate(std::span<const double> depths, std::span<const double> angles) {
  std::vector<Forces> points(depths.size() * angles.size());
  for (std::size_t first = 0; first < angles.size(); first += lanes) {
    const std::size_t count = std::min(lanes, angles.size() - first);
    Spread angle;
    std::copy_n(&angles[first], count, angle.at.begin());
    whiten_.aim(path_, from_degrees(angle.load()), Extents::levels);
    for (std::size_t i = 0; i < depths.size(); ++i) {
      const V3 point = chart(path_.state(depths[i]).force);
      for (std::size_t lane = 0; lane < count; ++lane) points[i * angles.size() + first + lane] = in_lane(point, lane);
    }
  }
  return points;
}

template <class Take>
void Atlas::split(const Cell& cell, std::size_t rows, std::size_t columns, Take take) {
  std::array<double, 5> depths{};
  std::array<double, 5> angles{};
  for (std::size_t i = 0; i < depths.size(); ++i) {
    const auto share = [i](std::size_t parts) { return static_cast<double>(i) / static_cast<double>(parts) - 1; };
    depths[i] = std::clamp(cell.s + share(rows) * cell.ds, from_, 1.0);
    angles[i] = cell.angle + share(columns) * cell.turn;
  }
  const std::size_t width = 2 * columns + 1;
  const std::vector<Forces> points = tabulate(std::span(depths).first(2 * rows + 1), std::span(angles).first(width));
  for (std::size_t i = 1; i < 2 * rows; i += 2) {
    for (std::size_t j = 1; j < width; j += 2) {
      Cell part{depths[i], angles[j], cell.ds / static_cast<double>(rows), cell.turn / static_cast<double>(columns)};
      for (std::size_t k = 0; k < 9; ++k) part.at[k] = points[(i - 1 + k / 3) * width + j - 1 + k % 3];
      part.measure();
      // A large cell can have a kink between two points that happen to line up with the third.
      if (cell.turn > 3) part.doubt = cell.bend / 10;
      take(part);
    }
  }
}

bool Atlas::doubts(const std::vector<Suspect>& suspects, const Sight& line, int levels) {
  return std::ranges::any_of(suspects, [&](const Suspect& suspect) {
    const auto quarter = [&] {
      auto parts = std::make_unique<std::vector<Suspect>>();
      split(suspect.cell, 2, 2, [&](const Cell& part) {
        const int cleared = part.facing() == Facing::away ? suspect.cleared + 1 : 0;
        if (cleared < 3) parts->push_back({part, cleared});
      });
      return parts;
    };
    if (levels == 0) return suspect.cleared == 0 && line.may_cross(suspect.cell);
    return line.may_cross(suspect.cell) && doubts(suspect.quarters.get(quarter), line, levels - 1);
  });
}

void Atlas::divide(const Cell& cell, const Sight& line, std::vector<Cell>& out) {
  // Only the longer way, if one is much longer: cells that meet at a tip would otherwise double for ever.
  std::array<double, 2> length{};
  for (std::size_t i = 0; i < cell_lines.size(); ++i) {
    const auto& [a, b, c] = cell_lines[i];
    const auto seen = [&](const Forces& step) { return std::hypot(inner(step, line.first), inner(step, line.second)); };
    length[i / 3] = std::max(length[i / 3], seen(cell.at[a] - cell.at[b]) + seen(cell.at[c] - cell.at[b]));
  }
  const std::size_t columns = 3 * length[0] < length[1] ? 1 : 2;
  const std::size_t rows = 3 * length[1] < length[0] ? 1 : 2;
  split(cell, rows, columns, [&](const Cell& part) {
    if (line.may_cross(part)) out.push_back(part);
  });
}

Spread Atlas::polish(std::span<const Cell> cells, const Sight& line, Crossing& best) {
  const auto gather = [&](double Cell::* member) {
    Spread values;
    for (std::size_t lane = 0; lane < lanes; ++lane) values.at[lane] = cells[std::min(lane, cells.size() - 1)].*member;
    return values.load();
  };
  const V ds = gather(&Cell::ds);
  const V turn = gather(&Cell::turn);
  const auto seen = [&](const V3& force) {
    const Direction moment = whiten_(force[1], force[2]);
    const V3 point{force[0], moment.c, moment.s};
    return V3{dot(point, everywhere(line.first)), dot(point, everywhere(line.second)),
              dot(point, everywhere(line.along))};
  };
  // In half-widths of the cell, from its middle.
  V x = 0.0;
  V y = 0.0;
  Mask active(true);
  for (int iteration = 0;; ++iteration) {
    const V rate = whiten_.aim(path_, from_degrees(gather(&Cell::angle) + y * turn), Extents::points);
    const Sample sample = path_.sample(clamp(gather(&Cell::s) + x * ds, from_, 1.0));
    const V3 at = seen(sample.state.force);
    const V3 a = scaled(ds, seen(sample.deeper));
    const V3 b = scaled(rate * turn * (std::numbers::pi / 180), seen(sample.turned));
    const V determinant = a[0] * b[1] - a[1] * b[0];
    const V square = a[0] * a[0] + a[1] * a[1] + b[0] * b[0] + b[1] * b[1];
    const V error = max(abs(at[0]), abs(at[1]));
    active = active & (error > aimed_error * at[2]);
    if (none(active) || iteration == 8) {
      const Mask met = (error <= accepted_error * at[2]) & (at[2] > 0.0);
      for (std::size_t lane = 0; lane < cells.size(); ++lane) {
        const double factor = in_lane(keep(met, at[2]), lane) / line.size;
        const bool better =
            best.factor > line.from ? factor > line.from && factor < best.factor * (1 - same) : factor > best.factor;
        if (better) best = {sample.state.only(lane), factor};
      }
      // Where the line comes back in, it has left just before.
      return Spread(met & (max(abs(x), abs(y)) < 2.5) & (determinant <= 1e-9 * square));
    }
    // Along a ridge the surface is a line, and the step is the shortest that reaches it.
    const Mask regular = abs(determinant) > 1e-11 * square;
    const V dx = select(regular, (b[0] * at[1] - b[1] * at[0]) / determinant, -(a[0] * at[0] + a[1] * at[1]) / square);
    const V dy = select(regular, (a[1] * at[0] - a[0] * at[1]) / determinant, -(b[0] * at[0] + b[1] * at[1]) / square);
    active = active & is_finite(dx) & is_finite(dy);
    const V share = min(1.0, 1.5 / max(abs(dx), abs(dy)));
    x += keep(active, share * dx);
    y += keep(active, share * dy);
  }
}

Atlas::Crossing Atlas::first_from(const Forces& load, double from, Crossing best) {
  constexpr std::size_t most_cells = 512;
  const Sight line = sight(load, from);
  if (best.factor > 0 && !doubts(survey_->suspects, line, 4)) return best;
  const auto charted = [&](double factor) {
    return factor * line.size / std::hypot(factor * line.size, soften_ + 1e-140);
  };
  const auto useless = [&](const Cell& cell) {
    if (soften_ == 0 || best.factor == 0) return false;
    const auto [least, most] = Cell::span([&](std::size_t i) { return inner(cell.at[i], line.along); });
    if (best.factor <= from) return most < charted(best.factor * (1 + same));
    return most < charted(from) || least > charted(best.factor * (1 - same));
  };
  std::vector<Cell> open;
  for (const Suspect& each : survey_->suspects) {
    if (line.may_cross(each.cell)) open.push_back(each.cell);
  }
  for (int level = 1; level <= 45 && !open.empty(); ++level) {
    std::vector<Cell> finer;
    for (const Cell& cell : open) {
      if (!useless(cell) && (cell.radius > aimed_error || level < 5)) divide(cell, line, finer);
    }
    // A line along a ridge meets ever more cells. Those that are mere points go last.
    if (finer.size() > most_cells) {
      std::ranges::stable_sort(finer, {}, [&, aimed = charted(from)](const Cell& cell) {
        return cell.radius > aimed_error ? std::abs(inner(cell.at[4], line.along) - aimed) : unlimited;
      });
      finer.resize(most_cells);
    }
    open.clear();
    if (level < 4) open.swap(finer);
    for (std::size_t first = 0; first < finer.size(); first += lanes) {
      const auto some = std::span(finer).subspan(first, std::min(lanes, finer.size() - first));
      const Spread met = polish(some, line, best);
      for (std::size_t lane = 0; lane < some.size(); ++lane) {
        if (met.at[lane] == 0 || (some[lane].facing() == Facing::unclear && level < 8)) open.push_back(some[lane]);
      }
    }
  }
  return best;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
