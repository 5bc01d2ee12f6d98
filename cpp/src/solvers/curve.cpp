// Moment-curvature at constant N, a curve in each lane.
//
// The curvature's component along the fixed direction is imposed, and the rest of the plane found from
// equilibrium, always from the last point's tangent so as to stay on its branch. A survey of fixed density
// brackets cracking, first yield and every crest, which are then solved for.
#include <array>

#include "solvers/equilibrium.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

/// A point of the curve.
struct Station {
  Answer state;
  V3 rate{0.0, 0.0, 0.0};  ///< d(plane)/d(curvature)
  V curvature = 0.0;
  V moment = 0.0;
  V slope = 0.0;  ///< d(moment)/d(curvature)
  V usage = 0.0;

  void take(Mask where, const Station& other) {
    state.take(where, other.state);
    rate = select(where, other.rate, rate);
    for (V Station::* member : {&Station::curvature, &Station::moment, &Station::slope, &Station::usage}) {
      this->*member = select(where, other.*member, this->*member);
    }
  }
};

/// The least and the greatest strain of a plane in a group.
std::array<V, 2> strain_range(const Group& group, const V3& plane) {
  const V k = polar_of(plane).k;
  std::array<V, 2> range{unlimited, -unlimited};
  const auto include = [&](Point p, double radius) {
    const V strain = plane[0] + plane[1] * p.y + plane[2] * p.x - group.prestrain;
    range = {min(range[0], strain - k * radius), max(range[1], strain + k * radius)};
  };
  for (const Area* area : {&group.area, &group.drawn}) {
    for (const Polygon& polygon : area->polygons) {
      for (const Point p : polygon) include(p, 0);
    }
    for (const Disc& disc : area->discs) include(disc.centre, disc.radius);
  }
  if (group.role == Group::Role::region) return range;
  for (const Fibre& bar : group.fibres) include(bar.at, 0);
  for (const Line& line : group.lines) {
    for (const Point end : {line.start, line.end}) include(end, 0);
  }
  for (const Ring& ring : group.rings) include(ring.centre, ring.radius);
  return range;
}

/// By how much strain the plane is past cracking, or else past first yield.
V past_event(const Model& model, const V3& plane, bool cracking) {
  V past = -1.0;
  for (const Group& group : model.groups) {
    const Curve& law = model.materials[group.material].curve;
    if (group.role == Group::Role::displaced || law.concrete != cracking) continue;
    const auto [least, greatest] = strain_range(group, plane);
    past = max(past, cracking ? -least - law.cracking
                              : max(-least - law.yield_in_tension, greatest - law.yield_in_compression));
  }
  return past;
}

class Tracer {
 public:
  Tracer(const Model& model, const Cases& cases, bool along) : model_(&model), balancer_(model), along_(along) {
    const Mask valid = is_finite(cases.argument(0)) & is_angle(cases.argument(1));
    const V n = keep(valid, cases.argument(0));
    way_ = from_degrees(keep(valid, cases.argument(1)));
    load_ = {n, -n * model.offset.y, -n * model.offset.x};
    if (along) {
      const V size = balancer_.size_of({0.0, -way_.s, way_.c});
      free_.first = {-way_.s / size, way_.c / size};
    }
    const V3 zero{0.0, 0.0, 0.0};
    start_ = station(balancer_.solve(load_, along ? balancer_.unconstrained() : free_, zero, {300, 0.25}, valid));
    Answer ultimate = ultimate_state(n, valid);
    // With no moment at all, an unsymmetric section may fail under an N that it otherwise carries.
    start_.state.status = select(start_.state.ok(), start_.state.status,
                                 select(ultimate.ok(), code(Status::no_solution), code(Status::out_of_range)));
    start_.state.mark(~valid, Status::invalid_input);
    alive_ = start_.state.ok();
    find_end(ultimate);
    survey_[0] = start_;
    for (std::size_t i = 1; i < survey_.size(); ++i) survey_[i] = next_of(i, survey_.size() - 1, survey_[i - 1]);
  }

  /// The point `index` of `last`, closer together at the start, where the curve turns fastest.
  Station next_of(std::size_t index, std::size_t last, const Station& previous) {
    if (index == 0) return start_;
    if (index == last) return end_;
    const double share = static_cast<double>(index) / static_cast<double>(last);
    const V curvature = start_.curvature + (reach_ - start_.curvature) * (share * share);
    Station from = previous;
    // However few the points, none is far from the survey's.
    for (std::size_t i = 0; last + 1 != survey_.size() && i + 1 < survey_.size(); ++i) {
      from.take(survey_[i].state.ok() & (survey_[i].curvature <= curvature), survey_[i]);
    }
    return at(curvature, from, alive_);
  }

  [[nodiscard]] Answer reported(Answer state) const {
    state.take(~alive_, start_.state);
    return state;
  }

  Answer event(bool cracking) {
    const auto past = [&](const Station& point) { return past_event(*model_, point.state.plane, cracking); };
    Answer found;
    found.status = code(Status::no_solution);
    Mask open = alive_ & (past(start_) < 0.0);
    found.take(alive_ & ~open, start_.state);
    for (std::size_t i = 1; i < survey_.size() && any(open); ++i) {
      const Mask here = open & survey_[i].state.ok() & (past(survey_[i]) >= 0.0);
      if (any(here)) found.take(here, between(i, past, 1e-14, here).state);
      open = open & ~here;
    }
    return reported(found);
  }

  Answer peak() {
    Station best = start_;
    const auto consider = [&](Mask where, const Station& point) {
      best.take(where & point.state.ok() & (point.moment >= best.moment), point);
    };
    const auto falling = [&](const Station& point) { return -point.slope * (reach_ - start_.curvature); };
    for (std::size_t i = 1; i < survey_.size(); ++i) {
      const Station& a = survey_[i - 1];
      const Station& b = survey_[i];
      consider(alive_, b);
      const Mask crest = alive_ & a.state.ok() & (a.slope > 0.0) & (b.slope < 0.0);
      if (any(crest)) consider(crest, between(i, falling, 1e-9 * abs(a.moment), crest));
    }
    return reported(best.state);
  }

 private:
  Answer ultimate_state(V n, Mask valid) {
    if (along_) {
      RaySolver solver(*model_);
      return solver.capacity(Ray::level_with(*model_, solver.whitening(), n, way_), valid);
    }
    Path path(*model_);
    path.aim(way_, Extents::levels);
    return carry(path, Level(*model_, n), valid);
  }

  /// The moment about the reference point that these forces, or this change of them, stand for.
  [[nodiscard]] Direction moment_of(const V3& force) const {
    return {force[1] + force[0] * model_->offset.y, force[2] + force[0] * model_->offset.x};
  }

  /// Its size while it points the curve's way, and otherwise its negative component.
  void measure(Station& point, const V3& change) const {
    const Direction moment = moment_of(point.state.force);
    const V component = moment.c * way_.c + moment.s * way_.s;
    const Direction own = unit(moment);
    const Mask forwards = component > 1e-9 * force_scale(*model_) * model_->reach;
    point.curvature = point.state.plane[1] * way_.c + point.state.plane[2] * way_.s;
    point.moment = select(forwards, length_of(moment), component);
    point.slope = select(forwards, own.c * change[1] + own.s * change[2], way_.c * change[1] + way_.s * change[2]);
  }

  Station station(const Balance& balance) {
    Station point{{balance.response.force, balance.plane}};
    V limit;
    point.usage = balancer_.usage(balance.plane, limit);
    point.state.mark(balance.found & (point.usage <= 1 + 1e-9), Status::ok);
    point.state.limit = keep(point.usage >= 1 - 1e-8, limit);
    const V3 bend{0.0, way_.c, way_.s};
    Mask stable;
    const V3 relief =
        balancer_.respond_to(free_.project(balance.response.along(bend)), balance.response, free_, stable);
    point.rate = advance(bend, -1.0, relief);
    // A singular tangent predicts nothing.
    const Mask tame = balancer_.size_of(relief) < 20.0 * balancer_.size_of(bend);
    measure(point, balance.response.along(point.rate));
    point.rate = select(tame, point.rate, bend);
    return point;
  }

  Station at(V curvature, const Station& from, Mask active) {
    const V3 guess = advance(from.state.plane, curvature - from.curvature, from.rate);
    const bool softens = model_->traits.softens;
    return station(balancer_.solve(load_, free_, guess, {softens ? 40 : 300, softens ? 0.1 : 1}, active));
  }

  /// The curve runs to the ultimate plane. With softening, the section may lose its axial stability first, and
  /// the curvature then falls back on the way there.
  void find_end(const Answer& ultimate) {
    end_.state = ultimate;
    measure(end_, {0.0, 0.0, 0.0});
    reach_ = end_.curvature;
    const Mask exists = ultimate.ok();
    if (!model_->traits.softens) {
      start_.state.take(alive_ & ~exists, ultimate);
      alive_ = alive_ & exists;
      return;
    }
    const V span = select(exists & (reach_ > start_.curvature), reach_ - start_.curvature, 1e-3 / model_->reach);
    Station last = start_;
    V step = span * (1.0 / 16);
    Mask going = alive_;
    for (int iteration = 0; iteration < 400 && any(going); ++iteration) {
      const Station next = at(last.curvature + step, last, going);
      last.take(going & next.state.ok(), next);
      step = select(next.state.ok(), step * (iteration < 16 ? 1.0 : 1.2), 0.3 * step);
      going = going & (step > 1e-10 * span) & (last.usage < 1 - 1e-10);
    }
    const Mask crushed = last.usage >= 1 - 1e-8;
    const Mask same = crushed & (abs(last.curvature - reach_) <= 1e-6 * span);
    end_.slope = select(same, last.slope, -1.0);
    end_.take(~exists | (crushed & ~same), last);
    reach_ = select(same, reach_, last.curvature);
  }

  /// Where `value` rises through zero before the survey's point `index`, by secants in a bracket.
  template <class Value>
  Station between(std::size_t index, Value value, V tolerance, Mask active) {
    const Station& from = survey_[index - 1];
    const V width = (index + 1 == survey_.size() ? reach_ : survey_[index].curvature) - from.curvature;
    Station point = from;
    V last_x = 0.0;
    V last_value = value(from);
    const auto probe = [&](V x) {
      point = at(from.curvature + x * width, from, active);
      const V now = value(point);
      const V slope = (now - last_value) / (x - last_x);
      last_x = x;
      last_value = now;
      return Probe{select(point.state.ok(), now, 1.0 + 2.0 * tolerance), slope};
    };
    bracketed(probe, 0.5, 0.0, 1.0, tolerance, active);
    return point;
  }

  const Model* model_;
  Balancer balancer_;
  Direction way_;
  V3 load_;
  Freedom free_{{0.0, 0.0}, {0.0, 0.0}};
  Station start_;
  Station end_;
  V reach_ = 0.0;  ///< The greatest curvature.
  Mask alive_;
  std::array<Station, 41> survey_;
  bool along_;
};

void run_curves(const Model& model, const Chunk& chunk, bool along) {
  for (Cases cases(model, chunk); cases.more(); cases.next()) {
    Tracer tracer(model, cases, along);
    std::size_t slot = 0;
    const auto put = [&](const Answer& state) {
      cases.store_in(state,
                     [&](std::size_t i) -> State& { return static_cast<State*>(chunk.out)[i * chunk.points + slot]; });
      ++slot;
    };
    if (chunk.points > 4) {
      Station point;
      for (std::size_t i = 0; i + 3 < chunk.points; ++i) {
        point = tracer.next_of(i, chunk.points - 4, point);
        put(tracer.reported(point.state));
      }
      put(tracer.event(true));
      put(tracer.event(false));
    }
    put(tracer.peak());
  }
}

}  // namespace

void run_curve(const Model& model, const Chunk& chunk) { run_curves(model, chunk, false); }
void run_curve_along(const Model& model, const Chunk& chunk) { run_curves(model, chunk, true); }

}  // namespace rcsection::detail::RCSECTION_TARGET
