#ifndef SKYGLEAN_CORE_POOL_H_
#define SKYGLEAN_CORE_POOL_H_

#include <deque>
#include <vector>

namespace skyglean {

// Objects that are taken and given back, and keep their buffers in between. Addresses are stable.
template <typename T>
class Pool {
 public:
  T& Take() {
    if (free_.empty()) [[unlikely]]
      return Make();
    T& item = *free_.back();
    free_.pop_back();
    return item;
  }

  void Give(T& item) { free_.push_back(&item); }

  bool any_taken() const { return free_.size() < all_.size(); }
  // The free ones too.
  std::deque<T>& all() { return all_; }

  // Takes everything back, which a replication that failed may not have done.
  void Reclaim() {
    if (!any_taken()) return;
    free_.clear();
    for (T& item : all_) free_.push_back(&item);
  }

 private:
  [[gnu::noinline]] T& Make() { return all_.emplace_back(); }

  std::deque<T> all_;
  std::vector<T*> free_;
};

template <typename T>
[[gnu::noinline]] void GrowScratch(std::vector<T>& buffer, std::size_t size) {
  buffer.resize(size + size / 2);
}

// The first `size` elements of a buffer that only grows, with whatever they held before.
template <typename T>
T* Scratch(std::vector<T>& buffer, std::size_t size) {
  if (buffer.size() < size) [[unlikely]]
    GrowScratch(buffer, size);
  return buffer.data();
}

}  // namespace skyglean

#endif  // SKYGLEAN_CORE_POOL_H_
