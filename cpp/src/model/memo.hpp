// A value that is worked out when it is first needed, by any thread.
#pragma once

#include <atomic>
#include <memory>

namespace rcsection::detail {

/// It takes no lock, which a fork() could leave held: threads that race both work, and one result is dropped. A copy
/// starts empty.
template <class Value>
class Memo {
 public:
  Memo() = default;
  Memo(const Memo& /*other*/) noexcept {}
  Memo& operator=(const Memo&) = delete;
  ~Memo() { delete value_.load(); }

  /// Null until it has been made.
  [[nodiscard]] const Value* peek() const { return value_.load(std::memory_order_acquire); }

  /// `make` returns a unique_ptr.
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

/// What a kernel keeps with a model.
struct Kept {
  Kept() = default;
  Kept(const Kept&) = delete;
  Kept& operator=(const Kept&) = delete;
  virtual ~Kept() = default;
};

}  // namespace rcsection::detail
