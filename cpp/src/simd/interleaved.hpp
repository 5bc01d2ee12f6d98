// One evaluation is a long chain of dependent steps, longer than the processor looks ahead. Taking each step for
// several vectors of cases in turn lets it overlap the chains.
#pragma once

#include <algorithm>
#include <array>
#include <memory>

#include "integrators/integrator.hpp"
#include "simd/cases.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// How many vectors take their steps in turn.
inline std::size_t interleaved_width(const Model& model) {
  // A section with more corners and slabs than this has enough work to overlap within one vector, and several copies of
  // its geometry would not fit the cache.
  constexpr std::size_t large_section = 32;
  return model.corners + model.slabs > large_section ? 1 : most_interleaved;
}

/// The cases of a chunk that its first, quick pass did not settle, packed so that no lane idles beside them.
template <std::size_t Arguments>
class Stragglers {
 public:
  Stragglers(const Model& model, const Chunk& chunk) : model_(&model), chunk_(&chunk) {}  // NOLINT(*-member-init)

  RCSECTION_INLINE void add(const Cases& cases, Mask where, const std::array<V, Arguments>& arguments) {
    if (none(where)) return;
    for (std::size_t lane = 0; lane < lanes && cases.first() + lane < chunk_->count; ++lane) {
      if (Spread(where).at[lane] == 0) continue;
      for (std::size_t i = 0; i < Arguments; ++i) values_[i][count_] = in_lane(arguments[i], lane);
      places_[count_++] = cases.first() + lane;
    }
  }

  /// Solves the packed cases by `solve(cases)`, and stores each answer in its case's place in the original chunk.
  /// `cases` holds the arguments that were given to `add`.
  template <class Solve>
  void finish(Solve solve) {
    Chunk packed{.count = count_};
    for (std::size_t i = 0; i < Arguments && count_ > 0; ++i) {
      std::fill_n(&values_[i][count_], lanes, values_[i][count_ - 1]);
      packed.arguments[i] = values_[i].data();
    }
    for (Cases cases(*model_, packed); cases.more(); cases.next()) {
      cases.store_in(solve(cases),
                     [&](std::size_t i) -> State& { return static_cast<State*>(chunk_->out)[places_[i]]; });
    }
  }

 private:
  const Model* model_;
  const Chunk* chunk_;
  std::array<std::array<double, max_chunk + lanes>, Arguments> values_;
  std::array<std::size_t, max_chunk> places_;
  std::size_t count_ = 0;
};

/// An InterleavedBatch's member for planes of any direction.
class Planar {
 public:
  explicit Planar(const Model& model) : evaluation(&integrator_), integrator_(model) {}
  Integrator& integrator() { return integrator_; }

  RCSECTION_INLINE void set(const V3& plane) {
    const Polar polar = polar_of(plane);
    integrator_.point(polar.direction);
    evaluation.e0 = plane[0];
    evaluation.k = polar.k;
    evaluation.per_k = polar.per_k;
  }

  Evaluation evaluation;

 private:
  Integrator integrator_;
};

/// Goes through a chunk a few vectors at a time. Each vector has a Member, which is made from the model and has an
/// `evaluation` and an `integrator()`.
template <class Member>
class InterleavedBatch {
 public:
  InterleavedBatch(const Model& model, const Chunk& chunk)  // NOLINT(*-member-init)
      : cases_(model, chunk),
        count_(chunk.count),
        made_(std::min(interleaved_width(model), (count_ + lanes - 1) / lanes)) {
    try {
      for (; size_ < made_; ++size_) {
        Member* member = std::construct_at(&members_[size_].member, model);
        integrators_[size_] = &member->integrator();
        evaluations_[size_] = &member->evaluation;
      }
    } catch (...) {
      destroy(size_);
      throw;
    }
  }
  InterleavedBatch(const InterleavedBatch&) = delete;
  InterleavedBatch& operator=(const InterleavedBatch&) = delete;
  ~InterleavedBatch() { destroy(made_); }

  [[nodiscard]] bool more() const { return first_ < count_; }
  void next() {
    first_ += size_ * lanes;
    size_ = std::min(size_, (count_ - std::min(count_, first_) + lanes - 1) / lanes);
  }

  /// Calls `step(member, cases)` for each vector.
  template <class Step>
  RCSECTION_INLINE void each(Step step) {
    const Cases cases = cases_;
    for (std::size_t i = 0, size = size_, first = first_; i < size; ++i)
      step(members_[i].member, cases.from(first + i * lanes));
  }

  /// Orients each member's integrator to the direction that was set by `Integrator::point`.
  void orient(Extents extents) { Integrator::orient({integrators_.data(), size_}, extents); }

  template <Need need>
  void integrate() {
    Integrator::integrate<need>({evaluations_.data(), size_});
  }

  /// Integrates only the members that are busy, and returns whether there were any.
  template <Need need>
  bool integrate_busy() {
    std::array<Evaluation*, most_interleaved> busy{};
    std::size_t count = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      if (members_[i].member.is_busy()) busy[count++] = evaluations_[i];
    }
    if (count > 0) Integrator::integrate<need>({busy.data(), count});
    return count > 0;
  }

 private:
  /// Storage for one Member. Unlike std::optional, it is not zeroed first.
  union Room {
    Room() {}   // NOLINT(modernize-use-equals-default)
    ~Room() {}  // NOLINT(modernize-use-equals-default)
    Member member;
  };

  void destroy(std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) std::destroy_at(&members_[i].member);
  }

  std::array<Room, most_interleaved> members_;
  std::array<Integrator*, most_interleaved> integrators_;
  std::array<Evaluation*, most_interleaved> evaluations_;
  Cases cases_;
  std::size_t count_;
  std::size_t made_;
  std::size_t size_ = 0;
  std::size_t first_ = 0;
};

}  // namespace rcsection::detail::RCSECTION_TARGET
