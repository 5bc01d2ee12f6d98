#include "solvers/loading/trace.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// A step changes the plane by at most this share of its size: little where a law softens, so as to pass no crest
// unseen.
constexpr double softening_stride = 0.2;
constexpr double convex_stride = 0.6;
// A plane that ends up this share of its size away from where the tangent pointed may be on another branch.
constexpr double snap_share = 0.04;
// So may one whose load differs by this share from what the slopes at both ends lead to.
constexpr double skip_share = 0.01;
// Such a step is halved down to this share of the stride. It is then taken as a snap.
constexpr double finest_share = 1e-6;
// Mostly it was only a kink, so the whole step is tried again from closer by, this many times.
constexpr int most_retries = 2;
// Of the minimiser: for a step that stays on its branch, and for one that may have far to go.
constexpr double few_iterations = 20;
constexpr double many_iterations = 400;
// A tangent that wants this many times more free movement than imposed is singular, and predicts nothing.
constexpr double wild_rate = 50;
// A section is symmetric about a loading if planes like these, in the travel and the other freedom, cause no force
// across it beyond this share of the rest. They crack and yield it, each in another way.
constexpr std::array<std::array<double, 2>, 4> trial_strains{
    {{1.1e-3, 0.4e-3}, {-0.9e-3, 0.7e-3}, {2.3e-3, -3.1e-3}, {0.021, 0.006}}};
constexpr double lopsided = 1e-11;
// From this share of its goal, a trace goes on under the load itself.
constexpr double nearly_there = 1 - 1e-3;
// Cracked concrete without steel never reaches a limit. Its trace ends when this share of the peak is left.
constexpr double spent = 0.01;
// Peaks are found to this share of the load, and other events to this value of their measure.
constexpr double peak_error = 1e-10;
constexpr double event_error = 1e-11;
// A bracket this narrow, as a share of the plane's size, has closed on a snap.
constexpr double closed = 1e-12;
// Bisection would need about 40 rounds for each crest or event.
constexpr int most_rounds = 300;
// A state is reported as reaching a limit from this usage on.
constexpr double at_limit = 1 - 1e-8;

}  // namespace

Loading Loading::along(const Whitening& whiten, const Vector& base, const Vector& direction) {
  const double size = largest(direction);
  const Vector tame(direction[0] / size, direction[1] / size, direction[2] / size);
  const double length = norm(whiten(tame));
  const Vector way = (1 / length) * whiten(tame);
  // The last freedom bends across the moment. In a symmetric case, that alone would break the symmetry.
  const double moment = std::hypot(way[1], way[2]);
  const Vector across = moment > 0 ? Vector(0, -way[2] / moment, way[1] / moment) : Vector(0, 0, 1);
  return {base, (1 / length) * tame, whiten(way), {whiten(cross(way, across)), whiten(across)}};
}

Loading Loading::bending(const Minimiser& minimiser, const Vector& base, const Vector& curvature) {
  const double size = minimiser.size_of(curvature);
  return {base, size * curvature, (1 / size) * curvature, {Vector(1, 0, 0)}, true};
}

double Loading::load(const Vector& force) const {
  const Vector added = force - base;
  return by_size ? std::copysign(std::hypot(added[1], added[2]), dot(imposed, added)) : dot(imposed, added);
}

Trace Trace::towards(const Whitening& whiten, const Outcome& start, const Vector& from, const Vector& to) {
  const Loading loading = Loading::along(whiten, from, to == from ? Vector(1, 0, 0) : to - from);
  return {.loading = loading, .start = start, .goal = loading.load(to)};
}

std::size_t Trace::peak() const {
  const auto highest = std::ranges::max_element(stations.rbegin(), stations.rend(), {}, &Station::load);
  return static_cast<std::size_t>(stations.rend() - highest) - 1;
}

std::array<Station, lanes> Tracer::solve(std::span<const Request> some) {
  const auto guess = [](const Request& r) { return r.from->state.plane + (r.travel - r.from->travel) * r.from->rate; };
  const V3 imposed = gather(some, [](const Request& r) { return r.loading->imposed; });
  const Freedom free{{gather(some, [](const Request& r) { return r.loading->free[0]; }),
                      gather(some, [](const Request& r) { return r.loading->free[1]; }), V3{0.0, 0.0, 0.0}}};
  const V iterations = gather(some, [](const Request& r) { return r.patient ? many_iterations : few_iterations; });
  const Balance balance = minimiser_.solve(gather(some, [](const Request& r) { return r.loading->base; }), free,
                                           gather(some, guess), {iterations}, Mask(true));
  const Usage usage = minimiser_.usage(balance.plane);
  Answer answer{balance.response.force, balance.plane};
  answer.mark(balance.found, Status::ok);
  answer.limit = keep(usage.ratio >= at_limit, usage.limit);

  const V3 forced = balance.response.along(imposed);
  Mask stable;
  const V3 relief = free.expand(minimiser_.newton_step(free.project(balance.response), free.project(forced), stable));
  const V3 rate = advance(imposed, -1.0, relief);
  const V3 change = balance.response.along(rate);
  const V3 predictor = select(minimiser_.size_of(relief) < wild_rate * minimiser_.size_of(imposed), rate, imposed);

  std::array<Station, lanes> stations;
  for (std::size_t lane = 0; lane < some.size(); ++lane) {
    const Loading& loading = *some[lane].loading;
    const Outcome state = Outcome::of(answer, lane);
    Station& station = stations[lane];
    station = {state,
               in_lane(predictor, lane),
               some[lane].travel,
               loading.load(state.force),
               dot(loading.imposed, in_lane(change, lane)),
               in_lane(usage.ratio, lane)};
    if (!loading.by_size) continue;
    const Vector moment = state.force - loading.base;
    const Vector way = station.load != 0 ? (1 / station.load) * moment : (1 / norm(loading.imposed)) * loading.imposed;
    station.slope = dot({0, way[1], way[2]}, in_lane(change, lane));
  }
  return stations;
}

void Tracer::in_rounds(std::size_t count, const std::function<std::optional<Request>(std::size_t)>& ask,
                       const std::function<void(std::size_t, const Station&)>& take) {
  std::vector<std::size_t> open(count);
  std::iota(open.begin(), open.end(), 0);
  std::vector<Request> requests;
  while (!open.empty()) {
    requests.clear();
    std::erase_if(open, [&](std::size_t index) {
      const std::optional<Request> request = ask(index);
      if (request) requests.emplace_back(*request).index = index;
      return !request;
    });
    in_vectors(std::span(requests), [&](std::span<const Request> some) {
      const std::array<Station, lanes> stations = solve(some);
      for (std::size_t lane = 0; lane < some.size(); ++lane) take(some[lane].index, stations[lane]);
    });
  }
}

/// One trace's way from station to station. It stops with the first that is beyond the limits.
class Tracer::March {
 public:
  March(Trace& trace, const Minimiser& minimiser)
      : trace_(&trace),
        minimiser_(&minimiser),
        start_{trace.start, {}, trace.loading.travel(trace.start.plane), trace.loading.load(trace.start.force)},
        ended_(!trace.start.ok()) {}

  std::optional<Request> ask() {
    if (ended_) return {};
    const Loading& loading = trace_->loading;
    if (trace_->stations.empty()) return Request{&loading, &start_, start_.travel};
    const Station& last = trace_->stations.back();
    const bool softens = minimiser_->model().traits.softens;
    const double stride = (softens ? softening_stride : convex_stride) * size_at(last) / minimiser_->size_of(last.rate);
    if (blocked_ < unlimited) {
      patient_ = blocked_ - last.travel < finest_share * stride;
      const bool again = patient_ || (advanced_ && retries_++ < most_retries);
      return Request{&loading, &last, again ? blocked_ : (last.travel + blocked_) / 2, patient_};
    }
    // Where the load is concave, Newton's step cannot pass the goal.
    double travel =
        last.travel + std::min(stride, last.slope > 0 ? (trace_->goal - last.load) / last.slope : unlimited);
    if (trace_->end) travel = std::min(travel, loading.travel(trace_->end->plane));
    patient_ = !softens;
    ended_ = !(travel > last.travel);
    return ended_ ? std::nullopt : std::optional(Request{&loading, &last, travel, patient_});
  }

  void take(const Station& next) {
    std::vector<Station>& stations = trace_->stations;
    // A start on a flat face may slide beyond the limits when it is solved again.
    const bool sound = next.state.ok() && (!stations.empty() || next.usage <= within_limits);
    advanced_ = sound && (patient_ || !(snapped(stations.back(), next) || skipped(stations.back(), next)));
    if (!advanced_) {
      ended_ = patient_;
      if (stations.empty()) stations.push_back(start_);
      blocked_ = next.travel;
      return;
    }
    if (next.travel >= blocked_) std::tie(blocked_, retries_) = std::pair(unlimited, 0);
    const bool leapt = !stations.empty() && snapped(stations.back(), next);
    stations.emplace_back(next).snapped = leapt;
    highest_ = std::max(highest_, next.load);
    if (trace_->end) return;
    const Model& model = minimiser_->model();
    const bool is_spent = model.traits.softens_in_tension && -model.tension[0] < accepted_error * force_scale(model) &&
                          next.slope < 0 && highest_ > 0 && next.load < spent * highest_;
    ended_ = next.usage > within_limits || next.load >= nearly_there * trace_->goal || size_at(next) > runaway_strain ||
             is_spent;
  }

 private:
  [[nodiscard]] double size_at(const Station& station) const {
    return std::max(minimiser_->size_of(station.state.plane), minimiser_->small_strain());
  }

  [[nodiscard]] bool snapped(const Station& last, const Station& next) const {
    const Vector expected = last.state.plane + (next.travel - last.travel) * last.rate;
    return minimiser_->size_of(next.state.plane - expected) > snap_share * size_at(last);
  }

  /// Cracks can open and close again within one step, which then ends where the tangent pointed, but by chance.
  [[nodiscard]] bool skipped(const Station& last, const Station& next) const {
    const double expected = (next.travel - last.travel) * (last.slope + next.slope) / 2;
    return minimiser_->model().traits.softens_in_tension && highest_ > 0 &&
           std::abs(next.load - last.load - expected) > skip_share * std::max(std::abs(last.load), spent * highest_);
  }

  Trace* trace_;
  const Minimiser* minimiser_;
  Station start_;
  double blocked_ = unlimited;  ///< A travel to which a step has failed.
  double highest_ = 0;
  int retries_ = 0;
  bool advanced_ = true;
  bool patient_ = true;
  bool ended_;
};

void Tracer::hold_symmetry(std::span<Trace> some) {
  const V3 base = gather(some, [](const Trace& t) { return t.loading.base; });
  const V3 start = gather(some, [](const Trace& t) { return t.start.ok() ? t.start.plane : Vector(); });
  const V3 imposed = gather(some, [](const Trace& t) { return t.loading.imposed; });
  const std::array free{gather(some, [](const Trace& t) { return t.loading.free[0]; }),
                        gather(some, [](const Trace& t) { return t.loading.free[1]; })};
  for (std::size_t k = 0; k < 2; ++k) {
    Mask symmetric = free[k][0] == 0.0;
    for (const V3& from : {V3{0.0, 0.0, 0.0}, start}) {
      for (const auto& [travel, other] : trial_strains) {
        if (none(symmetric)) break;
        const V3 force = minimiser_.forces(advance(advance(from, travel, imposed), other, free[1 - k]));
        const V size = largest(minimiser_.whitening()(force)) + largest(minimiser_.whitening()(base));
        symmetric = symmetric & (abs(dot(free[k], advance(force, -1.0, base))) <= lopsided * size);
      }
    }
    for (std::size_t lane = 0; lane < some.size(); ++lane) {
      if (symmetric.get(lane)) some[lane].loading.free[k] = {};
    }
  }
}

void Tracer::march(std::span<Trace> traces) {
  in_vectors(traces, [&](std::span<Trace> some) { hold_symmetry(some); });
  std::vector<March> marches;
  marches.reserve(traces.size());
  for (Trace& trace : traces) marches.emplace_back(trace, minimiser_);
  in_rounds(
      traces.size(), [&](std::size_t i) { return marches[i].ask(); },
      [&](std::size_t i, const Station& station) { marches[i].take(station); });
}

void Tracer::follow(std::span<Trace> traces) {
  march(traces);
  // Only the last step can have passed a limit. The start may lie on one, and the trace yet lead away from it.
  end_where(traces, [&](std::size_t i, const Station& station) {
    const std::vector<Station>& all = traces[i].stations;
    const bool last_step = all.size() < 2 || station.travel >= all[all.size() - 2].travel;
    return !traces[i].end && last_step && all.back().usage > 1 ? station.usage - 1 : -1;
  });
  for (Trace& trace : traces) {
    if (!trace.end || trace.stations.empty()) continue;
    const double travel = trace.loading.travel(trace.end->plane);
    if (trace.stations.back().travel < travel || trace.stations.size() == 1)
      trace.stations.push_back(trace.stations.back());
    Station& last = trace.stations.back();
    std::tie(last.state, last.load) = std::pair(*trace.end, trace.loading.load(trace.end->force));
    last.travel = std::max(last.travel, travel);
  }
}

std::vector<Outcome> Tracer::reach_goals(std::span<Trace> traces) {
  march(traces);
  end_at_gaps(traces);
  std::vector<Outcome> outcomes;
  in_vectors(traces, [&](std::span<Trace> some) {
    // Past a limit, the states beyond may yet lead back within the limits, as they do towards the horn of a tip.
    const auto hopeful = [](const Trace& t) {
      if (t.stations.empty()) return false;
      const Station& last = t.stations.back();
      return last.load >= nearly_there * t.goal || (last.usage > 1 && last.slope > 0);
    };
    const auto from = [](const Trace& t) {
      const std::size_t count = t.stations.size();
      if (count < 2) return t.start.plane;
      return t.stations[t.stations.back().load > t.goal ? count - 2 : count - 1].state.plane;
    };
    const Mask tried = gather(some, hopeful) > 0.0;
    const Freedom free{{gather(some, [](const Trace& t) { return t.loading.imposed; }),
                        gather(some, [](const Trace& t) { return t.loading.free[0]; }),
                        gather(some, [](const Trace& t) { return t.loading.free[1]; })}};
    const V3 load = gather(some, [](const Trace& t) { return t.loading.base + t.goal * t.loading.direction; });
    const Balance balance = minimiser_.solve(load, free, gather(some, from), {many_iterations}, tried);
    Answer answer{balance.response.force, balance.plane, code(Status::out_of_range)};
    answer.mark(tried & balance.found & (minimiser_.usage(balance.plane).ratio <= within_limits), Status::ok);
    for (std::size_t lane = 0; lane < some.size(); ++lane) {
      outcomes.push_back(some[lane].start.ok() ? Outcome::of(answer, lane) : some[lane].start);
    }
  });
  return outcomes;
}

void Tracer::end_at_gaps(std::span<Trace> traces) {
  for (Trace& trace : traces) {
    std::vector<Station>& stations = trace.stations;
    double highest = -unlimited;
    for (std::size_t i = 0; i < stations.size(); highest = std::max(highest, stations[i++].load)) {
      if (!stations[i].snapped || stations[i].load <= highest || stations[i].load >= trace.goal) continue;
      const V3 load = in_all_lanes(trace.loading.base + highest * trace.loading.direction);
      const Balance back = minimiser_.solve(load, minimiser_.unconstrained(), in_all_lanes(stations[i].state.plane),
                                            {many_iterations}, Mask(true));
      if (any(back.found & (minimiser_.usage(back.plane).ratio <= within_limits))) continue;
      stations.resize(i);
      break;
    }
  }
}

// Between two stations the load stays below the higher of their tangents. So the interval in which that is highest is
// halved, until it is nowhere above the highest station.
void Tracer::find_peaks(std::span<Trace> traces) {
  const bool softens = minimiser_.model().traits.softens;
  std::vector<std::size_t> chosen(traces.size());
  std::vector<int> rounds(traces.size());
  const auto ask = [&](std::size_t index) -> std::optional<Request> {
    const Trace& trace = traces[index];
    if (trace.stations.empty() || ++rounds[index] > most_rounds) return {};
    double highest = trace.stations[trace.peak()].load;
    highest += peak_error * std::abs(highest);
    std::optional<Request> request;
    for (std::size_t i = 0; i + 1 < trace.stations.size(); ++i) {
      const Station& a = trace.stations[i];
      const Station& b = trace.stations[i + 1];
      const double width = b.travel - a.travel;
      const double bound = std::max(a.load + width * a.slope, b.load - width * b.slope);
      if (!(bound > highest) || a.explored || (!softens && b.slope >= 0)) continue;
      if (width < closed * minimiser_.size_of(b.state.plane)) continue;
      highest = bound;
      chosen[index] = i;
      request = {&trace.loading, &a, a.travel + width / 2};
    }
    return request;
  };
  in_rounds(traces.size(), ask, [&](std::size_t index, const Station& station) {
    std::vector<Station>& stations = traces[index].stations;
    const auto before = stations.begin() + static_cast<std::ptrdiff_t>(chosen[index]);
    before->explored = !station.state.ok() || station.usage > within_limits;
    if (!before->explored) stations.insert(before + 1, station);
  });
}

// By false position, with the Illinois rule: an end that stays twice has its value halved.
std::vector<std::optional<Station>> Tracer::locate(std::span<const Trace> traces, const Measure& excess, bool after) {
  struct Bracket {
    std::array<Station, 2> ends;
    std::array<double, 2> values{};
    std::size_t moved = 2;
    int rounds = 0;
    bool open = false;
  };
  std::vector<std::optional<Station>> found(traces.size());
  std::vector<Bracket> brackets(traces.size());
  for (std::size_t i = 0; i < traces.size(); ++i) {
    const std::vector<Station>& stations = traces[i].stations;
    const auto past = std::ranges::find_if(stations, [&](const Station& s) { return excess(i, s) >= -event_error; });
    if (past == stations.end()) continue;
    found[i] = *past;
    if (past == stations.begin() || excess(i, *past) <= event_error) continue;
    brackets[i] = {.ends = {past[-1], *past}, .values = {excess(i, past[-1]), excess(i, *past)}, .open = true};
  }
  const auto ask = [&](std::size_t i) -> std::optional<Request> {
    auto& [ends, values, moved, rounds, open] = brackets[i];
    if (!open) return {};
    const double width = ends[1].travel - ends[0].travel;
    if (width < closed * minimiser_.size_of(ends[1].state.plane) || ++rounds > most_rounds) {
      found[i] = ends[after && ends[1].state.ok() ? 1 : 0];
      return {};
    }
    // Every third step bisects, for a measure that jumps.
    const double share = rounds % 3 == 0 ? 0.5 : values[0] / (values[0] - values[1]);
    return Request{&traces[i].loading, ends.data(), ends[0].travel + share * width};
  };
  in_rounds(traces.size(), ask, [&](std::size_t i, const Station& station) {
    auto& [ends, values, moved, rounds, open] = brackets[i];
    const double value = station.state.ok() ? excess(i, station) : -values[0];
    const std::size_t side = value < 0 ? 0 : 1;
    if (moved == side) values[1 - side] /= 2;
    std::tie(ends[side], values[side], moved) = std::tuple(station, value, side);
    open = !station.state.ok() || std::abs(value) > event_error;
    if (!open) found[i] = station;
  });
  return found;
}

void Tracer::end_where(std::span<Trace> traces, const Measure& excess) {
  const std::vector<std::optional<Station>> ends = locate(traces, excess, false);
  for (std::size_t i = 0; i < traces.size(); ++i) {
    const std::optional<Station>& end = ends[i];
    if (!end) continue;
    std::erase_if(traces[i].stations, [&](const Station& station) { return station.travel >= end->travel; });
    traces[i].stations.push_back(*end);
  }
}

}  // namespace rcsection::detail::RCSECTION_TARGET
