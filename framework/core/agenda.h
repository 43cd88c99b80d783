#ifndef SKYGLEAN_CORE_AGENDA_H_
#define SKYGLEAN_CORE_AGENDA_H_

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "core/kernel.h"
#include "core/pool.h"

namespace skyglean {

// Things that fall due on the kernel's clock. Those of one instant are handed over together, in the
// order in which they were added, and usually share one kernel event.
template <typename Item>
class Agenda final : EventHandler {
 public:
  using Handler = std::function<void(std::span<Item>)>;

  // `on_due` may add further items.
  Agenda(Kernel& kernel, Rank rank, Handler on_due)
      : kernel_(kernel), rank_(rank), on_due_(std::move(on_due)) {}

  void Add(Time time, const Item& item) { ListAt(time).push_back(item); }
  void AddAll(Time time, std::span<const Item> items) {
    if (items.empty()) return;
    List& list = ListAt(time);
    list.insert(list.end(), items.begin(), items.end());
  }

  // Forgets all items, also after the kernel was reset.
  void Clear() {
    due_.clear();
    if (!lists_.any_taken()) return;
    kernel_.CancelAll(*this);
    for (List& items : lists_.all()) items.clear();
    lists_.Reclaim();
    entries_.fill({});
  }

 private:
  using List = std::vector<Item>;
  // Finds the items of an instant. If another instant takes the entry, the next item starts a new
  // list.
  struct Entry {
    Time time = -1;
    List* items = nullptr;
  };
  // Any list may serve a crowded instant one day, and all of them must not stay that large.
  static constexpr std::size_t kMostKeptItems = 256;

  Entry& EntryAt(Time time) {
    return entries_[static_cast<std::uint64_t>(time) * 0x9e3779b97f4a7c15 >> 56];
  }

  List& ListAt(Time time) {
    Entry& entry = EntryAt(time);
    if (entry.time != time) {
      entry = {time, &lists_.Take()};
      kernel_.Schedule(time, *this, ToTag(entry.items), rank_);
    }
    return *entry.items;
  }

  void OnEvent(std::int64_t tag) override {
    List& items = *FromTag<List>(tag);
    bool more = false;
    if (Entry& entry = EntryAt(kernel_.now()); entry.items == &items) [[likely]] {
      entry = {};
    } else {
      more = kernel_.NextIsFor(*this);
      if (!more && entry.time == kernel_.now()) entry = {};
    }
    if (!more && due_.empty()) [[likely]] {
      on_due_(items);
    } else {
      due_.insert(due_.end(), items.begin(), items.end());
      if (!more) {
        on_due_(due_);
        due_.clear();
      }
    }
    items.clear();
    if (items.capacity() > kMostKeptItems) items.shrink_to_fit();
    lists_.Give(items);
  }

  Kernel& kernel_;
  Rank rank_;
  Handler on_due_;
  Pool<List> lists_;
  std::array<Entry, 256> entries_;
  List due_;  // of an instant that has several lists
};

}  // namespace skyglean

#endif  // SKYGLEAN_CORE_AGENDA_H_
