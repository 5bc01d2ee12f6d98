// The kernels of one instruction set, and how they read and write their lanes.
#pragma once

#include <cstring>

#include "simd/kernels.hpp"
#include "simd/lanes.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

void run_forces(const Model& model, const Chunk& chunk);
void run_stiffness(const Model& model, const Chunk& chunk);
void run_response(const Model& model, const Chunk& chunk);
void run_depth(const Model& model, const Chunk& chunk);
void run_ultimate(const Model& model, const Chunk& chunk);
void run_capacity(const Model& model, const Chunk& chunk);
void run_capacity_along(const Model& model, const Chunk& chunk);
void run_cut(const Model& model, const Chunk& chunk);
void run_check_radial(const Model& model, const Chunk& chunk);
void run_check_constant_n(const Model& model, const Chunk& chunk);
void run_equilibrium(const Model& model, const Chunk& chunk);
void run_curve(const Model& model, const Chunk& chunk);
void run_curve_along(const Model& model, const Chunk& chunk);
void find_tips(Model& model);
void run_stresses(const Curve& curve, const double* strains, std::size_t count, double* out);

/// An enumerator in every lane.
template <class Enum>
RCSECTION_INLINE V code(Enum value) {
  return static_cast<double>(value);
}

/// A State in each lane, about the centroid.
struct Answer {
  V3 force{0.0, 0.0, 0.0};
  V3 plane{0.0, 0.0, 0.0};
  V status = code(Status::not_converged);
  V limit = code(Limit::none);

  [[nodiscard]] Mask ok() const { return status == code(Status::ok); }
  void mark(Mask where, Status as) { status = select(where, code(as), status); }
  void take(Mask where, const Answer& other) {
    force = select(where, other.force, force);
    plane = select(where, other.plane, plane);
    status = select(where, other.status, status);
    limit = select(where, other.limit, limit);
  }
  /// One lane's answer, in every lane.
  [[nodiscard]] Answer only(std::size_t lane) const {
    const Forces f = in_lane(force, lane);
    const Plane p = in_lane(plane, lane);
    return {{f[0], f[1], f[2]}, {p[0], p[1], p[2]}, in_lane(status, lane), in_lane(limit, lane)};
  }
};

/// One vector's worth of a chunk. It moves planes and forces between the reference point and the centroid.
class Cases {
 public:
  Cases(const Model& model, const Chunk& chunk) : offset_(model.offset), chunk_(&chunk) {}

  [[nodiscard]] bool more() const { return first_ < chunk_->count; }
  void next() { first_ += lanes; }
  [[nodiscard]] std::size_t first() const { return first_; }
  /// The same from another case on.
  [[nodiscard]] Cases from(std::size_t first) const {
    Cases other = *this;
    other.first_ = first;
    return other;
  }

  [[nodiscard]] RCSECTION_INLINE V argument(std::size_t index) const {
    return V::load_unaligned(chunk_->arguments[index] + first_);
  }
  [[nodiscard]] RCSECTION_INLINE V3 plane() const {
    return {argument(0) + argument(1) * offset_.y + argument(2) * offset_.x, argument(1), argument(2)};
  }
  [[nodiscard]] RCSECTION_INLINE V3 load() const {
    return {argument(0), argument(1) - argument(0) * offset_.y, argument(2) - argument(0) * offset_.x};
  }
  [[nodiscard]] RCSECTION_INLINE V3 about_reference(const V3& force) const {
    return {force[0], force[1] + force[0] * offset_.y, force[2] + force[0] * offset_.x};
  }

  /// Writes `Count` doubles for each case.
  template <std::size_t Count>
  RCSECTION_INLINE void store(const std::array<V, Count>& values) const {
    double* out = static_cast<double*>(chunk_->out) + Count * first_;
    for (std::size_t i = 0; i < Count; ++i) {
      const Spread spread(values[i]);
      for_lanes([&](std::size_t lane) { out[Count * lane + i] = spread.at[lane]; });
    }
  }

  RCSECTION_INLINE void store(const Answer& answer) const {
    store_in(answer, [&](std::size_t index) -> State& { return static_cast<State*>(chunk_->out)[index]; });
  }

  void store(const Answer& answer, V utilisation) const {
    auto* out = static_cast<Check*>(chunk_->out);
    store_in(answer, [&](std::size_t index) -> State& { return out[index].state; });
    const Spread spread(utilisation);
    for_lanes([&](std::size_t lane) { out[first_ + lane].utilisation = spread.at[lane]; });
  }

  /// `place` gives the State of a case of the chunk.
  template <class Place>
  RCSECTION_INLINE void store_in(const Answer& answer, Place place) const {
    const Mask ok = answer.ok();
    const V3& p = answer.plane;
    const V3 force = select(ok, about_reference(answer.force), {nan, nan, nan});
    const V3 plane = select(ok, {p[0] - p[1] * offset_.y - p[2] * offset_.x, p[1], p[2]}, {nan, nan, nan});
    const std::array spread{Spread(force[0]), Spread(force[1]), Spread(force[2]),      Spread(plane[0]),
                            Spread(plane[1]), Spread(plane[2]), Spread(answer.status), Spread(keep(ok, answer.limit))};
    for_lanes([&](std::size_t lane) {
      State& state = place(first_ + lane);
      std::memset(&state, 0, sizeof state);  // The padding too: it ends up in pickles.
      for (std::size_t i = 0; i < 3; ++i) {
        state.forces[i] = spread[i].at[lane];
        state.strain[i] = spread[3 + i].at[lane];
      }
      state.status = static_cast<Status>(static_cast<int>(spread[6].at[lane]));
      state.limit = static_cast<Limit>(static_cast<int>(spread[7].at[lane]));
    });
  }

 private:
  /// For the lanes that hold a case, not padding.
  template <class Visit>
  RCSECTION_INLINE void for_lanes(Visit visit) const {
    if (chunk_->count - first_ >= lanes) {
      for (std::size_t lane = 0; lane < lanes; ++lane) visit(lane);
    } else {
      for (std::size_t lane = 0; lane < (chunk_->count - first_) % lanes; ++lane) visit(lane);
    }
  }

  Point offset_;
  const Chunk* chunk_;
  std::size_t first_ = 0;
};

}  // namespace rcsection::detail::RCSECTION_TARGET
