// Solving for single stations, several traces at a time.
#include <numeric>

#include "solvers/loading/tracer.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// A tangent that wants this many times more free movement than imposed is singular, and predicts nothing.
constexpr double wild_rate = 50;

}  // namespace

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

}  // namespace rcsection::detail::RCSECTION_TARGET
