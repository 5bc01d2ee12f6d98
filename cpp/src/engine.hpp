// What a Section holds, and how it runs any analysis of analyses.hpp over a batch.
#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "analyses.hpp"
#include "model/model.hpp"
#include "model/parts.hpp"
#include "rcsection/section.hpp"
#include "simd/kernels.hpp"

namespace rcsection::detail {

/// An argument of every case, read in place: case i has data[(i / repeat % period) * stride]. That covers
/// scalars, strided arrays and arrays broadcast along outer or inner axes.
struct Column {
  const double* data = nullptr;
  std::ptrdiff_t stride = 1;
  std::size_t repeat = 1;
  std::size_t period = std::numeric_limits<std::size_t>::max();

  void gather(std::size_t first, std::size_t count, double* out) const;
};

class Engine {
 public:
  explicit Engine(std::shared_ptr<const Description> description);
  explicit Engine(Description description) : Engine(std::make_shared<const Description>(std::move(description))) {}

  /// For the one owner of the engine and of its description, after a change to that description.
  void rebuild();

  [[nodiscard]] const Description& description() const { return *description_; }
  [[nodiscard]] const Model& model() const { return model_; }
  /// The model cut up for another method, or without its strength reduction. The last few are kept.
  [[nodiscard]] std::shared_ptr<const Model> model(const Method& method, bool nominal) const;
  [[nodiscard]] const Parts& parts() const;
  [[nodiscard]] std::pair<double, double> axial_range(const Method& method = {}) const;
  /// Throws if the description has a slip that would falsify a verdict.
  void require_credible() const;
  /// Throws if there is more steel than section.
  void require_room() const;

  /// An analysis as it is to be run on this section.
  struct Plan {
    Analysis analysis;
    std::shared_ptr<const Model> model;
    /// The rough time for one case, in nanoseconds.
    [[nodiscard]] double cost() const { return model->work * analysis.cost(); }
  };
  /// Throws if the section is not fit for the analysis.
  [[nodiscard]] Plan plan(const Analysis& analysis, const Options& options) const;
  /// Solves at most `max_chunk` cases, from case `first` on. `out` points at the results of the whole batch.
  void solve(const Plan& plan, std::span<const Column> arguments, std::size_t first, std::size_t cases, void* out,
             const Options& options) const;
  /// `out` has room for the results of `count` cases. The caller keeps the Watch over `options.cancelled`.
  void run(const Analysis& analysis, std::span<const Column> arguments, std::size_t count, void* out,
           const Options& options) const;

 private:
  struct Variant {
    Method method;
    bool nominal;
    std::shared_ptr<const Model> model;
  };

  void require_limit() const;

  std::shared_ptr<const Description> description_;
  Model model_;
  std::string unfit_;  ///< Why it has no factored results, or empty.
  Memo<std::string> slip_;
  Memo<Parts> parts_;
  mutable std::mutex mutex_;
  mutable std::vector<Variant> variants_;
};

}  // namespace rcsection::detail
