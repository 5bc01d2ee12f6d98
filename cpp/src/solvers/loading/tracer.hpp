// Following a load as it grows along a line.
//
// What is imposed is not the load but its travel: the part of the plane on which the load does work. The rest of the
// plane settles at the nearest least energy, always from the last point, so the trace stays on its branch until that
// loses its stability, and then snaps to the next. The load may fall and rise again on the way. The trace ends at the
// first strain limit, or where nothing holds the rest of the forces any more.
#pragma once

#include <functional>
#include <span>

#include "solvers/loading/trace.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

class Tracer {
 public:
  /// Of a trace, by its index, and a station.
  using Measure = std::function<double(std::size_t, const Station&)>;

  explicit Tracer(const Model& model) : minimiser_(model) {}

  Minimiser& minimiser() { return minimiser_; }

  /// Fills in the stations, from the start to the end.
  void follow(std::span<Trace> traces);
  /// For each, the first state in which it carries its goal.
  std::vector<Outcome> reach_goals(std::span<Trace> traces);
  /// Ends the traces where a load that only grows would: at pure tension, which is a mechanism, and where a snap leaps
  /// to a higher load, past loads that the section does not carry.
  void end_under_load(std::span<Trace> traces);
  /// Adds stations until one is at the greatest load.
  void find_peaks(std::span<Trace> traces);
  /// For each, where `excess` first reaches zero. It should be of the order of one. Across a snap, that is the station
  /// just `after` it or just before.
  std::vector<std::optional<Station>> locate(std::span<const Trace> traces, const Measure& excess, bool after);
  /// Cuts the traces off there.
  void end_where(std::span<Trace> traces, const Measure& excess);

  /// A station that is wanted, and one from which to step there.
  struct Request {
    const Loading* loading;
    const Station* from;
    double travel;
    bool patient = true;  ///< Otherwise it is given up unless it is close to where `from` points.
    std::size_t index = 0;
  };
  /// Until `ask(i)` has no Request for any i below `count`, solves them and calls `take(i, station)`.
  void in_rounds(std::size_t count, const std::function<std::optional<Request>(std::size_t)>& ask,
                 const std::function<void(std::size_t, const Station&)>& take);

 private:
  class March;

  struct Freedoms {
    Freedom all;
    Freedom used;  ///< Without those that are held.
  };

  template <class Item, class LoadingOf>
  static Freedoms freedoms_of(std::span<Item> some, LoadingOf loading_of) {
    const auto change = [&](std::size_t k, bool hold) {
      return gather(some, [&](const Item& item) {
        const Loading& loading = loading_of(item);
        return hold && loading.held[k] ? Vector() : loading.free[k];
      });
    };
    const V3 zero{0.0, 0.0, 0.0};
    return {{{change(0, false), change(1, false), zero}}, {{change(0, true), change(1, true), zero}}};
  }
  /// A symmetry was only sampled. Where holding it takes a force, this uses all freedoms.
  Balance balance_of(const V3& load, Freedoms& free, const V3& start, V iterations, Mask active);
  std::array<Station, lanes> solve(std::span<const Request> some);
  /// Holds a freedom that would only break a symmetry. Rounding would otherwise decide when that happens.
  void hold_symmetry(std::span<Trace> some);
  void march(std::span<Trace> traces);
  /// Gives the places of the traces that were cut at a jump, short of the limit that lies beyond it.
  std::vector<std::size_t> march_to_limits(std::span<Trace> traces);

  Minimiser minimiser_;
};

}  // namespace rcsection::detail::RCSECTION_TARGET
