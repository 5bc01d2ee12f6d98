#include "engine.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <functional>

#include "model/audit.hpp"
#include "parallel/threads.hpp"
#include "section/batches.hpp"

namespace rcsection::detail {
namespace {

// A later variant of a load governs only if it is worse by this factor, so that rounding does not choose a sign.
constexpr double clearly_worse = 1 + 1e-12;

#define RCSECTION_ROW(name, ...) &compose_##name,
constexpr std::array composites{RCSECTION_COMPOSITES(RCSECTION_ROW)};
#undef RCSECTION_ROW

void run_kernel(const Analysis& analysis, const Model& model, std::span<const Column> arguments, std::size_t first,
                std::size_t cases, void* out) {
  std::array<std::array<double, max_chunk + max_lanes>, max_arguments> values;  // NOLINT(*-member-init)
  Chunk chunk{{}, cases, static_cast<std::byte*>(out) + first * analysis.result_size(), analysis.points};
  for (std::size_t i = 0; i < analysis.arguments; ++i) {
    (i < arguments.size() ? arguments[i] : Column{&unlimited, 0}).gather(first, cases, values[i].data());
    std::fill_n(&values[i][cases], max_lanes, values[i][cases - 1]);
    chunk.arguments[i] = values[i].data();
  }
  kernels().analyses[analysis.index](model, chunk);
}

/// As `run_kernel`, but each load gets the worst result of its variants under a minimum eccentricity.
void run_raised(const Analysis& analysis, const Model& model, const LeastMoments& least,
                std::span<const Column> arguments, std::size_t first, std::size_t cases, Check* out) {
  const auto is_worse = [](const Check& a, const Check& b) {
    return a.utilisation > clearly_worse * b.utilisation || std::isnan(a.utilisation);
  };
  std::vector<Forces> variants;
  std::vector<std::size_t> ends(cases);
  for (std::size_t i = 0; i < cases; ++i) {
    Forces load{};
    for (std::size_t j = 0; j < load.size(); ++j) arguments[j].gather(first + i, 1, &load[j]);
    least.add_variants(load, variants);
    ends[i] = variants.size();
  }
  const auto columns = columns_of<Forces>(variants);
  std::vector<Check> results(variants.size());
  for (std::size_t done = 0; done < results.size(); done += max_chunk)
    run_kernel(analysis, model, columns, done, std::min(max_chunk, results.size() - done), results.data());
  for (std::size_t i = 0, next = 0; i < cases; ++i) {
    std::size_t worst = next;
    while (++next < ends[i]) worst = is_worse(results[next], results[worst]) ? next : worst;
    std::memcpy(&out[first + i], &results[worst], sizeof(Check));  // With the padding, which ends up in pickles.
  }
}

}  // namespace

void Column::gather(std::size_t first, std::size_t count, double* out) const {
  if (stride == 0) {
    std::fill_n(out, count, *data);
    return;
  }
  std::size_t index = repeat == 1 && first < period ? first : first / repeat % period;
  if (repeat == 1 && index + count <= period) {
    const double* from = data + static_cast<std::ptrdiff_t>(index) * stride;
    const auto copy = [&](auto step) {
      for (std::ptrdiff_t i = 0; i < static_cast<std::ptrdiff_t>(count); ++i) out[i] = from[i * step];
    };
    // The usual strides are made compile-time constants, so that the compiler can copy whole vectors.
    if (stride == 1) return copy(std::integral_constant<std::ptrdiff_t, 1>());
    if (stride == 3) return copy(std::integral_constant<std::ptrdiff_t, 3>());
    copy(stride);
    return;
  }
  std::size_t used = repeat == 1 ? 0 : first % repeat;
  for (std::size_t i = 0; i < count; ++i) {
    out[i] = data[static_cast<std::ptrdiff_t>(index) * stride];
    if (++used < repeat) continue;
    used = 0;
    if (++index == period) index = 0;
  }
}

Engine::Engine(std::shared_ptr<const Description> description) : description_(std::move(description)) { rebuild(); }

void Engine::rebuild() {
  const Description& given = *description_;
  unfit_.clear();
  slip_ = {};
  parts_ = {};
  variants_.clear();
  build_model(model_, given);
  if (model_.traits.limited) kernels().find_tips(model_);
  if (!given.min_eccentricity.empty()) model_.least_moments.emplace(model_, given.min_eccentricity);
  if (!given.rule) return;
  try {
    set_reduction(model_, *given.rule, given.deduct);
    kernels().find_tips(model_);
  } catch (const UnfitForRule& error) {
    unfit_ = error.what();
  }
}

const Parts& Engine::parts() const {
  return parts_.get([&] { return std::make_unique<Parts>(*description_, model_); });
}

void Engine::require_credible() const {
  if (description_->intended == Intended::all()) return;
  const std::string& slip = slip_.get([&] { return std::make_unique<std::string>(unintended_slip(*description_)); });
  if (!slip.empty()) fail(slip);
}

void Engine::require_room() const {
  if (model_.overfill == 0) return;
  fail("there is more steel (", model_.overfill, ") than section (", model_.gross.area,
       "): check the bars' sizes and their unit. A bar's number is not its diameter");
}

void Engine::require_limit() const {
  if (!model_.traits.limited) {
    fail(
        "the section has no strain limit in compression, and so no ultimate state: give a law an eps_cu or "
        "an eps_u");
  }
  if (!(model_.compression[0] > 0)) fail("the section carries no compression at its strain limit: check the prestrain");
}

std::pair<double, double> Engine::axial_range(const Method& method) const {
  require_room();
  require_limit();
  if (!unfit_.empty()) fail(unfit_);
  const std::shared_ptr<const Model> own = model(method, false);
  return {std::max(own->traits.unbounded ? -unlimited : own->tension[0], own->least_n),
          std::min(own->compression[0], own->greatest_n)};
}

std::shared_ptr<const Model> Engine::model(const Method& method, bool nominal) const {
  constexpr std::size_t kept = 8;
  const bool exact = method.kind == Method::Kind::exact;
  nominal = nominal && model_.is_reduced();
  if (exact && !nominal) return {std::shared_ptr<void>(), &model_};
  const auto find = [&] {
    return std::ranges::find_if(variants_,
                                [&](const Variant& v) { return v.method == method && v.nominal == nominal; });
  };
  std::unique_lock lock(mutex_);
  if (find() == variants_.end()) {
    // The model is made without the lock, because a fork() in another thread would leave the lock held for good.
    lock.unlock();
    auto made = std::make_shared<Model>(exact ? model_ : remesh(model_, method));
    if (nominal) {
      made->factoring.reset();
      made->least_n = -unlimited;
      made->greatest_n = unlimited;
    }
    if (made->traits.limited) kernels().find_tips(*made);
    lock.lock();
    if (variants_.size() == kept) variants_.erase(variants_.begin());
    variants_.push_back({method, nominal, std::move(made)});
  }
  return find()->model;
}

Engine::Plan Engine::plan(const Analysis& analysis, const Options& options) const {
  const Analysis own = options.peak && model_.traits.softens ? analysis.at_peak() : analysis;
  if (own.index != analysis.index && model_.is_reduced())
    fail("a code's phi and caps are for states at crushing: ask the nominal section for the peak");
  require_room();
  if (own.needs_limit()) require_limit();
  if (own.needs_limit() && !own.needs_full_laws() && !unfit_.empty()) fail(unfit_);
  if (own.needs == Analysis::Needs::bounded_range && std::isinf(axial_range().first)) {
    fail(
        "the section's tensile strength is unbounded, because a law keeps rising without a strain limit: give it an "
        "eps_u, or list the levels of N");
  }
  if (own.needs_full_laws() && model_.traits.blocks) {
    fail("a StressBlock describes the ultimate state alone: this analysis needs a full law, such as ParabolaRectangle");
  }
  const bool judges = own.result == Analysis::Result::verdict || own.result == Analysis::Result::column_check;
  if (judges) require_credible();
  // Analyses that follow the laws below the ultimate state are never factored.
  Plan made{own, model(options.method, own.needs_full_laws())};
  if (judges && made.model->overmeshed > 0) {
    fail("the fibres in one material have ", made.model->overmeshed,
         " times the area of it, so a verdict would be false: fit them to the regions, and leave the bars out");
  }
  return made;
}

void Engine::solve(const Plan& plan, std::span<const Column> arguments, std::size_t first, std::size_t cases, void* out,
                   const Options& options) const {
  const auto& [analysis, model] = plan;
  if (analysis.is_composite()) {
    // Padding ends up in pickles.
    std::memset(static_cast<std::byte*>(out) + first * analysis.result_size(), 0, cases * analysis.result_size());
    composites[analysis.index - Analysis::kernel_rows]({*this, options, arguments, first, cases, analysis.points, out});
  } else if (model->least_moments && analysis.result == Analysis::Result::verdict) {
    run_raised(analysis, *model, *model->least_moments, arguments, first, cases, static_cast<Check*>(out));
  } else {
    run_kernel(analysis, *model, arguments, first, cases, out);
  }
}

void Engine::run(const Analysis& analysis, std::span<const Column> arguments, std::size_t count, void* out,
                 const Options& options) const {
  if (arguments.size() != analysis.arguments) fail(analysis.name, " takes ", analysis.arguments, " arguments");
  const Plan own = plan(analysis, options);
  const auto some = [&](std::size_t first, std::size_t cases) { solve(own, arguments, first, cases, out, options); };
  if (analysis.points > 0)
    in_chunks(count, own.cost(), analysis.is_composite() ? 1 : max_lanes, options.threads, std::ref(some));
}

}  // namespace rcsection::detail
