// Following a load as it grows along a line.
//
// What is imposed is not the load but the travel: the part of the plane on which the load does work. The rest of the
// plane settles at the nearest minimum of the energy, always starting from the last station. So the trace stays on its
// branch until that loses its stability, and then snaps to the next. The load may fall and rise again on the way. The
// trace ends at the first strain limit, or where the free part of the plane finds no equilibrium any more.
#pragma once

#include <functional>
#include <span>

#include "solvers/loading/trace.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

class Tracer {
 public:
  /// A function of a trace's index and one of its stations. An event lies where it reaches zero.
  using Measure = std::function<double(std::size_t, const Station&)>;

  explicit Tracer(const Model& model) : minimiser_(model) {}

  Minimiser& minimiser() { return minimiser_; }

  /// Fills in the stations, from the start to the end.
  void follow(std::span<Trace> traces);
  /// For each trace, the first state in which it carries its goal.
  std::vector<Outcome> reach_goals(std::span<Trace> traces);
  /// Ends the traces where a load that only grows would: at pure tension, which is a mechanism, and where a snap leaps
  /// to a higher load, past loads that the section does not carry.
  void end_under_load(std::span<Trace> traces);
  /// Adds stations until one is at the greatest load.
  void find_peaks(std::span<Trace> traces);
  /// For each trace, the station at which `excess` first reaches zero, if it does. `excess` should be of the order of
  /// one. If it passes zero in a snap, `after` chooses the station just after the snap, not the one just before.
  std::vector<std::optional<Station>> locate(std::span<const Trace> traces, const Measure& excess, bool after);
  /// Cuts each trace off where `excess` first reaches zero.
  void end_where(std::span<Trace> traces, const Measure& excess);

  /// Asks for the station at `travel`, to be reached by a step from the station `from`.
  struct Request {
    const Loading* loading;
    const Station* from;
    double travel;
    /// If false, the minimiser gets few iterations, and so gives up unless the station is close to the tangent's
    /// prediction.
    bool patient = true;
    std::size_t index = 0;
  };
  /// Works in rounds. Each round calls `ask(i)` for every unfinished i below `count`, solves the Requests together, and
  /// calls `take(i, station)`. An i is finished once `ask` returns nothing for it.
  void in_rounds(std::size_t count, const std::function<std::optional<Request>(std::size_t)>& ask,
                 const std::function<void(std::size_t, const Station&)>& take);

 private:
  class March;

  struct Freedoms {
    Freedom all;
    Freedom used;  ///< `all`, without the freedoms that are held.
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
  /// Solves with the freedoms in `free.used`. A symmetry was only tested by samples, so if holding it takes a force,
  /// this releases all the freedoms and solves again.
  Balance balance_of(const V3& load, Freedoms& free, const V3& start, Minimiser::Effort effort, Mask active);
  std::array<Station, lanes> solve(std::span<const Request> some);
  /// Holds each freedom that would only break a symmetry. Otherwise rounding would decide when the symmetry breaks.
  void hold_symmetry(std::span<Trace> some);
  void march(std::span<Trace> traces);
  /// Marches, and cuts each trace at its first limit. Returns the indices of the traces that were cut at a jump, short
  /// of the limit that lies beyond it.
  std::vector<std::size_t> march_to_limits(std::span<Trace> traces);

  Minimiser minimiser_;
};

}  // namespace rcsection::detail::RCSECTION_TARGET
