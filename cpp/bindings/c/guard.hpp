// What every function of the C interface does: it checks what C cannot, and lets no exception out.
#pragma once

#include <array>
#include <cfenv>
#include <cstdio>
#include <new>
#include <span>

#if defined(__x86_64__) || defined(_M_X64)
#define RCSECTION_X64
#include <xmmintrin.h>
#endif

#include "errors.hpp"
#include "rcsection/rcsection.h"
#include "rcsection/section.hpp"

struct rcs_section {
  rcsection::Section section;
  rcsection::Options options = {};

  [[nodiscard]] rcsection::Options on(std::uint32_t threads) const {
    rcsection::Options own = options;
    own.threads = threads;
    return own;
  }
};

namespace rcsection::c {

// Of fixed size, so that reporting an error cannot itself fail.
inline std::array<char, 512>& last_error() {
  thread_local std::array<char, 512> text{};
  return text;
}

inline rcs_result failed(rcs_result result, const char* cause) noexcept {
  static_cast<void>(std::snprintf(last_error().data(), last_error().size(), "%s", cause));
  return result;
}

/// Lanes without a case divide by zero and compare NaN. A host in Fortran or Delphi may have traps set for that.
class TrapsHeld {
 public:
  TrapsHeld(const TrapsHeld&) = delete;
  TrapsHeld& operator=(const TrapsHeld&) = delete;

#ifdef RCSECTION_X64
  // The <cfenv> of mingw-w64 leaves the state of SSE alone.
  TrapsHeld() { _mm_setcsr(_MM_MASK_MASK); }
  ~TrapsHeld() { _mm_setcsr(hosts_); }

 private:
  unsigned hosts_ = _mm_getcsr();
#else
  TrapsHeld() { std::feholdexcept(&hosts_); }
  ~TrapsHeld() { std::fesetenv(&hosts_); }

 private:
  std::fenv_t hosts_{};
#endif
};

template <class Work>
rcs_result guarded(Work work) noexcept {
  const TrapsHeld held;
  try {
    work();
    return RCS_SUCCESS;
  } catch (const std::invalid_argument& error) {
    return failed(RCS_BAD_INPUT, error.what());
  } catch (const Cancelled& error) {
    return failed(RCS_CANCELLED, error.what());
  } catch (const std::bad_alloc&) {
    return failed(RCS_OUT_OF_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return failed(RCS_INTERNAL_ERROR, error.what());
  } catch (...) {
    return failed(RCS_INTERNAL_ERROR, "unknown error");
  }
}

template <class T>
T& given(T* pointer, const char* name) {
  if (pointer == nullptr) detail::fail(name, " is NULL");
  return *pointer;
}

template <class T>
std::span<T> listed(T* first, std::size_t count, const char* name, std::size_t most = std::size_t{1} << 30U) {
  if (count > most) detail::fail(name, ": a count of ", count, " is more than the limit of ", most);
  return count == 0 ? std::span<T>() : std::span(&given(first, name), count);
}

}  // namespace rcsection::c
