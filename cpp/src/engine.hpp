// Runs any analysis over a batch. The public class and the bindings are thin layers on this.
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

/// Solves at most `max_chunk` cases on this thread, starting at case `first`. `out` points at the results of the whole
/// batch.
void solve_chunk(const Analysis& analysis, const Model& model, std::span<const Column> arguments, std::size_t first,
                 std::size_t cases, void* out);

class Engine {
 public:
  explicit Engine(const Description& description);

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] std::pair<double, double> axial_range() const;

  /// The model cut up for another method, or without its strength reduction. It is made once, and the last few are
  /// kept.
  [[nodiscard]] std::shared_ptr<const Model> model(const Method& method, bool nominal = false) const;

  /// The model on which to run the analysis by this method. It throws if the section is not fit for the analysis.
  [[nodiscard]] std::shared_ptr<const Model> model_for(const Analysis& analysis, const Method& method) const;

  /// `out` has room for `count` results.
  void run(const Analysis& analysis, std::span<const Column> arguments, std::size_t count, void* out,
           const Options& options) const;

 private:
  struct Variant {
    Method method;
    bool nominal;
    std::shared_ptr<const Model> model;
  };

  void require_room() const;
  void require_limit() const;

  Model model_;
  std::string unfit_;  ///< Why it has no factored results, or empty.
  mutable std::mutex mutex_;
  mutable std::vector<Variant> variants_;
};

}  // namespace rcsection::detail
