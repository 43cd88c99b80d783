#include <algorithm>
#include <cstdint>

#include "absl/container/inlined_vector.h"
#include "skyglean/plugin.h"
#include "skyglean/policy.h"

namespace skyglean {
namespace {

class Acknowledged final : public Policy {
 public:
  explicit Acknowledged(const Parameters& parameters)
      : redundancy_(parameters),
        timeout_slots_(parameters.Integer("timeout")),
        keep_(parameters.Flag("keep")) {}

  PolicyTraits traits() const override {
    return {.redundancy = redundancy_.limit(),
            .reactive = true,
            .needs_acknowledgements = true,
            .metrics = {{"retransmitted", "Frames that repeat a message, over frames sent"}},
            .keeps_messages = keep_,
            .needs = Needs{.feedback = true}};
  }

  void Plan(const Contact& contact, Schedule& schedule) const override {
    auto& memory = schedule.state<Memory>();
    memory.attempts.resize(contact.messages);
    for (int message = 0; auto& attempts : memory.attempts) attempts.rank = message++;
    TakeAcknowledgements(contact, memory, schedule);
    const int spare = redundancy_.Within(contact.frames_left, memory.unconfirmed);
    memory.budget = std::min(memory.unconfirmed + spare, contact.frames_left);
    React(contact, schedule);
  }

  // Sends the least-tried of the messages that are due: never sent, reported missing or timed out.
  void React(const Contact& contact, Schedule& schedule) const override {
    auto& memory = schedule.state<Memory>();
    if (contact.heard_acknowledgements) {
      memory.reported_until = contact.slot - 1 + timeout_slots_;
      TakeAcknowledgements(contact, memory, schedule);
    } else if (contact.slot >= memory.next_timeout) {
      CountDue(contact, memory);
    }
    if (memory.unconfirmed == 0 || memory.budget == 0) return schedule.Sleep();

    // If all devices sent at once they would collide. This pace spreads them over the window, and
    // leaves room for each due message to go twice.
    if (schedule.random().Below(contact.slots_left) < std::min(2 * memory.due, memory.budget)) {
      Send(contact, memory, schedule);
    }
  }

 private:
  struct Attempts {
    // Their number times kMaxMessages, plus the message. All bits are set once it is confirmed.
    std::uint64_t rank = 0;
    std::int64_t timeout = 0;  // the slot at which the last of them times out
  };
  struct Memory {
    int budget = 0;
    int unconfirmed = 0;
    int due = 0;
    int reported_until = 0;  // attempts with a timeout up to this were reported missing
    std::int64_t next_timeout = kUnlimited;     // until then only a call can make a message due
    absl::InlinedVector<Attempts, 6> attempts;  // for each message
  };

  // All that are not confirmed are due.
  void TakeAcknowledgements(const Contact& contact, Memory& memory, Schedule& schedule) const {
    int unconfirmed = contact.messages;
    for (const std::uint8_t* acknowledged = contact.acknowledged.data();
         auto& attempts : memory.attempts) {
      unconfirmed -= *acknowledged;
      attempts.rank |= -std::uint64_t{*acknowledged++};
    }
    memory.due = memory.unconfirmed = unconfirmed;
    memory.next_timeout = kUnlimited;
    if (keep_) ReleaseConfirmed(contact, schedule);
  }

  [[gnu::noinline]] static void ReleaseConfirmed(const Contact& contact, Schedule& schedule) {
    for (int message = 0; message < contact.messages; ++message) {
      if (contact.acknowledged[message] != 0) schedule.Release(message);
    }
  }

  [[gnu::noinline]] static void CountDue(const Contact& contact, Memory& memory) {
    const int due_until = std::max(contact.slot, memory.reported_until);
    int due = memory.unconfirmed;
    std::uint64_t next_timeout = kUnlimited;
    for (const Attempts& attempts : memory.attempts) {
      const std::int64_t waits = (due_until - attempts.timeout) >> 63;  // -1 or 0
      due += static_cast<int>(waits);
      next_timeout = std::min(next_timeout, static_cast<std::uint64_t>(attempts.timeout | ~waits));
    }
    memory.due = due;
    memory.next_timeout = static_cast<std::int64_t>(next_timeout);
  }

  [[gnu::noinline]] void Send(const Contact& contact, Memory& memory, Schedule& schedule) const {
    // In arithmetic, since a branch on each message would often be mispredicted.
    const int due_until = std::max(contact.slot, memory.reported_until);
    std::uint64_t least = ~std::uint64_t{0};
    for (const auto& [rank, timeout] : memory.attempts) {
      least = std::min(least, rank | static_cast<std::uint64_t>((due_until - timeout) >> 63));
    }
    const auto next = static_cast<int>(least % kMaxMessages);
    Attempts& attempts = memory.attempts[next];
    schedule.SendAt(contact.slot, Plain(next));
    const int repeats = static_cast<int>(least >= kMaxMessages) |
                        static_cast<int>(keep_ && contact.held[next].sent);
    schedule.Record(0, repeats);
    attempts = {.rank = least + kMaxMessages, .timeout = contact.slot + timeout_slots_};
    memory.next_timeout = std::min(memory.next_timeout, attempts.timeout);
    --memory.due;
    --memory.budget;
  }

  Redundancy redundancy_;
  int timeout_slots_;
  bool keep_;
};

SKYGLEAN_REGISTER(
    Acknowledged,
    {.type = "acknowledged",
     .help = "Sends each message until a wake-up call confirms it or the redundancy is spent. "
             "Needs call.acknowledgements",
     .parameters = {
         Redundancy::Declare(),
         Parameter::Integer("timeout", "Slots without hearing a call before a message goes again")
             .Default("8")
             .Range(1, 1e6),
         Parameter::Flag("keep", "Whether unconfirmed messages stay for the next round or visit")
             .Default("false")}});

}  // namespace
}  // namespace skyglean
