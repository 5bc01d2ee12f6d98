// Threads that start and end within a call, so that nothing is left to break after fork().
#pragma once

#include <cstddef>
#include <functional>

#include "rcsection/section.hpp"

namespace rcsection::detail {

/// Calls `work(first, count)` for chunks of at most `max_chunk` that cover `total` cases, each of about
/// `cost` nanoseconds. Small jobs stay on the calling thread, which alone polls `options.cancelled`. Of
/// several exceptions, that of the earliest chunk is thrown.
void in_chunks(std::size_t total, double cost, const Options& options,
               const std::function<void(std::size_t, std::size_t)>& work);

/// The cores that this process may use, capped by OMP_NUM_THREADS.
unsigned default_threads();

}  // namespace rcsection::detail
