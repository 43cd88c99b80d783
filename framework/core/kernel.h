#ifndef SKYGLEAN_CORE_KERNEL_H_
#define SKYGLEAN_CORE_KERNEL_H_

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "skyglean/cosimulation.h"
#include "skyglean/units.h"

namespace skyglean {

// Anything that receives events. `tag` is whatever it passed to Kernel::Schedule.
class EventHandler {
 public:
  virtual ~EventHandler() = default;
  virtual void OnEvent(std::int64_t tag) = 0;
};

// A tag can hold an address.
inline std::int64_t ToTag(void* address) { return std::bit_cast<std::int64_t>(address); }
template <typename T>
T* FromTag(std::int64_t tag) {
  return std::bit_cast<T*>(tag);
}

// Names a scheduled event. A default-constructed one names none.
struct EventId {
  std::uint64_t sequence = 0;
  std::uint32_t cell = 0;
};

// Orders the events of one instant: lower ranks run first.
using Rank = std::uint8_t;
inline constexpr Rank kOrdinaryRank = 128;
inline constexpr Rank kLastRank = 255;

// A deterministic discrete-event loop. Events run in order of time, those of one instant by rank,
// and those of one rank in the order in which they were scheduled. Once its queue has grown, it
// allocates nothing.
class Kernel {
 public:
  Time now() const { return now_; }

  // Throws std::logic_error if `time` is in the past.
  EventId Schedule(Time time, EventHandler& handler, std::int64_t tag = 0,
                   Rank rank = kOrdinaryRank);

  // Returns false if the event has already run or been cancelled.
  bool Cancel(EventId id);
  // Looks at every event that is waiting.
  void CancelAll(const EventHandler& handler);

  // Whether `handler` has the next event too, at this same instant.
  bool NextIsFor(const EventHandler& handler) {
    return First().time == now_ && NextOwnEvent() == now_ &&
           cells_[First().cell].handler == &handler;
  }

  // Keeps `peer` in lockstep until the next Reset.
  void Attach(CoSimulator& peer) { peers_.push_back(&peer); }

  // Runs events, the peers' too, until none is left at or before `limit`, or until Stop.
  void Run(Time limit = kNever);
  void Stop() { stopped_ = true; }

  // Back to time 0, with no events and no peers.
  void Reset();

 private:
  struct Entry {
    Time time;
    std::uint64_t sequence;  // with the rank in its top byte
    std::uint32_t cell;

    bool Before(const Entry& other) const {
      // One wide comparison, because a branch on the tie would be unpredictable.
      return (static_cast<__uint128_t>(time) << 64 | sequence) <
             (static_cast<__uint128_t>(other.time) << 64 | other.sequence);
    }
  };
  struct Cell {
    std::uint64_t sequence;  // of the event that it holds; 0 while free
    EventHandler* handler;
    std::int64_t tag;  // while free, the next free cell
  };

  static constexpr Entry kNoEntry = {kNever, ~std::uint64_t{0}, 0};

  static constexpr std::uint32_t kNoCell = ~std::uint32_t{0};
  static constexpr std::size_t kMostSoon = 12;

  const Entry& First() const { return soon_[soon_count_]; }
  void DropFirst();
  void AddCell();
  void Push(Time time, std::uint64_t sequence, std::uint32_t cell);
  void Spill();
  void SiftUp(std::size_t hole, const Entry& entry);
  void Pop();
  void Release(std::uint32_t cell);
  Time NextOwnEvent();
  bool AdvancePeers(Time own, Time limit);

  Time now_ = 0;
  bool stopped_ = false;
  std::uint64_t sequence_ = 0;
  // Most events are among the very next when they are scheduled, and so never enter the heap. The
  // earliest few wait here, the first of them last, after one kNoEntry. There is at least one
  // unless the heap is empty too.
  std::array<Entry, kMostSoon + 1> soon_ = {kNoEntry};
  std::size_t soon_count_ = 0;
  std::vector<Entry> heap_;  // cancelled entries stay until they come first
  std::vector<Cell> cells_;
  std::uint32_t first_free_ = kNoCell;
  std::vector<CoSimulator*> peers_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_CORE_KERNEL_H_
