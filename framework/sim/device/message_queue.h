#ifndef SKYGLEAN_SIM_DEVICE_MESSAGE_QUEUE_H_
#define SKYGLEAN_SIM_DEVICE_MESSAGE_QUEUE_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "skyglean/units.h"

namespace skyglean {

// A device and a number name a message for good.
struct Message {
  Message(Time time, int count) : generated(time), number(count) {}

  Time generated;
  int number;
  bool sent = false;
  bool released = false;  // by a policy that keeps its messages
  bool delivered = false;
  bool confirmed = false;  // its device has heard that it was delivered
};

// Messages, oldest first. Taking some from the front, and putting them back, costs no more for a
// long backlog than for a short one.
class MessageQueue {
 public:
  std::size_t size() const { return size_; }
  bool empty() const { return size() == 0; }
  std::span<Message> messages() { return std::span(messages_).subspan(first_); }

  void Clear() {
    messages_.clear();
    first_ = size_ = 0;
  }

  // Adds `count` messages, numbered from `first`.
  void PushBack(Time generated, std::int64_t first, int count) {
    for (int i = 0; i < count; ++i) messages_.emplace_back(generated, static_cast<int>(first + i));
    size_ += std::max(count, 0);
  }
  void PopBack(std::size_t count) {
    messages_.erase(messages_.end() - count, messages_.end());
    size_ -= count;
  }

  void PopFront(std::size_t count) {
    first_ += count;
    size_ -= count;
    if (first_ < 2 * size() + count) return;
    messages_.erase(messages_.begin(), messages_.begin() + first_);
    first_ = 0;
  }

  // Replaces `taken` with the oldest messages, `limit` at most.
  void Take(std::size_t limit, std::vector<Message>& taken) {
    if (first_ == 0 && size_ <= limit) {
      taken.swap(messages_);
      Clear();
      return;
    }
    TakeCopies(limit, taken);
  }

  void PushFront(std::span<const Message> older) {
    size_ += older.size();
    if (older.size() > first_) {
      messages_.insert(messages_.begin() + first_, older.begin(), older.end());
      return;
    }
    first_ -= older.size();
    std::ranges::copy(older, messages_.begin() + first_);
  }

 private:
  [[gnu::noinline]] void TakeCopies(std::size_t limit, std::vector<Message>& taken) {
    const std::span<const Message> oldest = messages().first(std::min(limit, size()));
    taken.assign(oldest.begin(), oldest.end());
    PopFront(oldest.size());
  }

  std::vector<Message> messages_;
  std::size_t first_ = 0;
  std::size_t size_ = 0;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_DEVICE_MESSAGE_QUEUE_H_
