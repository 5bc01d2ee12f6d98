// A value that is worked out when it is first needed, by any thread.
#pragma once

#include <atomic>
#include <memory>

namespace rcsection::detail {

/// It takes no lock, because a fork() could leave one held. Threads that race each make the value, and only one result
/// is kept. A copy starts empty, and only its one owner may assign to it.
template <class Value>
class Memo {
 public:
  Memo() = default;
  Memo(const Memo& /*other*/) noexcept {}
  Memo& operator=(const Memo& /*other*/) noexcept {  // NOLINT(*-self-assignment, cert-oop54-cpp)
    delete peek();
    value_.store(nullptr, std::memory_order_relaxed);
    return *this;
  }
  ~Memo() { delete value_.load(); }

  /// Null until it has been made.
  [[nodiscard]] const Value* peek() const { return value_.load(std::memory_order_acquire); }

  /// The value, which `make()` makes if there is none yet. `make` returns a unique_ptr.
  template <class Make>
  const Value& get(Make make) const {
    const Value* known = peek();
    if (known != nullptr) return *known;
    std::unique_ptr<const Value> made = make();
    return value_.compare_exchange_strong(known, made.get()) ? *made.release() : *known;
  }

 private:
  mutable std::atomic<const Value*> value_{nullptr};
};

}  // namespace rcsection::detail
