#include "core/kernel.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace skyglean {

[[gnu::flatten]] EventId Kernel::Schedule(Time time, EventHandler& handler, std::int64_t tag,
                                          Rank rank) {
  if (time < now_) throw std::logic_error("an event was scheduled in the past");
  time = std::min(time, kNever);
  if (first_free_ == kNoCell) [[unlikely]]
    AddCell();
  const std::uint32_t cell =
      std::exchange(first_free_, static_cast<std::uint32_t>(cells_[first_free_].tag));
  const std::uint64_t sequence = std::uint64_t{rank} << 56 | ++sequence_;
  cells_[cell] = {sequence, &handler, tag};
  if (soon_count_ == kMostSoon) [[unlikely]]
    Spill();
  const Entry entry{time, sequence, cell};
  if (soon_count_ > 0 && soon_[1].Before(entry)) {
    Push(time, sequence, cell);
  } else {
    std::size_t hole = ++soon_count_;
    for (; soon_[hole - 1].Before(entry); --hole) soon_[hole] = soon_[hole - 1];
    soon_[hole].time = time;
    soon_[hole].sequence = sequence;
    soon_[hole].cell = cell;
  }
  return {sequence, cell};
}

bool Kernel::Cancel(EventId id) {
  if (id.sequence == 0 || id.cell >= cells_.size() || cells_[id.cell].sequence != id.sequence) {
    return false;
  }
  Release(id.cell);
  return true;
}

void Kernel::CancelAll(const EventHandler& handler) {
  for (std::uint32_t cell = 0; cell < cells_.size(); ++cell) {
    if (cells_[cell].sequence != 0 && cells_[cell].handler == &handler) Release(cell);
  }
}

[[gnu::flatten]] void Kernel::Run(Time limit) {
  limit = std::min(limit, kNever - 1);
  stopped_ = false;
  while (!stopped_) {
    const Time own = NextOwnEvent();
    if (!peers_.empty() && AdvancePeers(own, limit)) continue;
    if (own > limit) return;
    now_ = own;
    const auto [sequence, handler, tag] = cells_[First().cell];
    Release(First().cell);
    DropFirst();
    handler->OnEvent(tag);
  }
}

void Kernel::Reset() {
  now_ = 0;
  soon_count_ = 0;
  heap_.clear();
  cells_.clear();
  first_free_ = kNoCell;
  peers_.clear();
}

// Moves every clock to the next event of anyone. Returns false if there was nothing to move.
[[gnu::noinline]] bool Kernel::AdvancePeers(Time own, Time limit) {
  Time theirs = kNever;
  for (CoSimulator* peer : peers_) theirs = std::min(theirs, peer->NextEvent());
  if (theirs < now_) throw std::logic_error("a co-simulator reported an event in the past");
  const Time next = std::min(own, theirs);
  if (next > limit || (next == now_ && theirs > now_)) return false;
  now_ = next;
  for (CoSimulator* peer : peers_) peer->AdvanceTo(next);
  return true;
}

Time Kernel::NextOwnEvent() {
  while (First().time < kNever && cells_[First().cell].sequence != First().sequence) DropFirst();
  return First().time;
}

void Kernel::DropFirst() {
  if (soon_count_ > 1 || heap_.empty()) {
    --soon_count_;
  } else {
    soon_[1] = heap_[0];
    Pop();
  }
}

[[gnu::noinline, gnu::flatten]] void Kernel::Push(Time time, std::uint64_t sequence,
                                                  std::uint32_t cell) {
  heap_.emplace_back();
  SiftUp(heap_.size() - 1, {time, sequence, cell});
}

// Moves the latest of the soon ones to the heap.
[[gnu::noinline]] void Kernel::Spill() {
  Push(soon_[1].time, soon_[1].sequence, soon_[1].cell);
  std::shift_left(soon_.begin() + 1, soon_.end(), 1);
  --soon_count_;
}

void Kernel::Release(std::uint32_t cell) {
  cells_[cell].sequence = 0;
  cells_[cell].tag = std::exchange(first_free_, cell);
}

[[gnu::noinline]] void Kernel::AddCell() {
  cells_.emplace_back();
  Release(static_cast<std::uint32_t>(cells_.size() - 1));
}

void Kernel::SiftUp(std::size_t hole, const Entry& entry) {
  while (hole > 0 && entry.Before(heap_[(hole - 1) / 2])) {
    heap_[hole] = heap_[(hole - 1) / 2];
    hole = (hole - 1) / 2;
  }
  heap_[hole] = entry;
}

// Walks the hole down to a leaf without a data-dependent branch, then refills it from the end.
[[gnu::noinline, gnu::flatten]] void Kernel::Pop() {
  const Entry last = heap_.back();
  const std::size_t size = heap_.size() - 1;
  std::size_t hole = 0;
  for (std::size_t child = 1; child < size; child = 2 * hole + 1) {
    child += static_cast<std::size_t>(heap_[child + 1].Before(heap_[child]));
    if (child == size) break;
    heap_[hole] = heap_[child];
    hole = child;
  }
  SiftUp(hole, last);
  heap_.pop_back();
}

}  // namespace skyglean
