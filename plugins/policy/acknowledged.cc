#include <algorithm>
#include <cstdint>
#include <vector>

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
    const auto unconfirmed = static_cast<int>(std::ranges::count(contact.acknowledged, 0));
    memory.budget = std::min(unconfirmed + redundancy_.Within(contact.frames_left, unconfirmed),
                             contact.frames_left);
    memory.attempts.resize(contact.messages);
    React(contact, schedule);
  }

  // Sends the least-tried of the messages that are due: never sent, reported missing or timed out.
  void React(const Contact& contact, Schedule& schedule) const override {
    auto& memory = schedule.state<Memory>();
    if (contact.heard_acknowledgements || contact.slot >= memory.next_timeout) {
      Recount(contact, memory, schedule);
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
    int count = 0;
    int due_slot = 0;  // kUnlimited once it is confirmed
  };
  struct Memory {
    int budget = 0;
    int unconfirmed = 0;
    int due = 0;
    int next_timeout = 0;            // until then only a call can make a message due
    std::vector<Attempts> attempts;  // for each message
  };

  // This and Send count in arithmetic, since a branch on each message would often be mispredicted.
  [[gnu::noinline]] void Recount(const Contact& contact, Memory& memory, Schedule& schedule) const {
    const int still_waits = contact.heard_acknowledgements ? 0 : 1;
    const int slot = contact.slot;
    const std::uint8_t* acknowledged = contact.acknowledged.data();
    int unconfirmed = 0;
    int due = 0;
    int next_timeout = kUnlimited;
    for (int message = 0; Attempts & attempts : memory.attempts) {
      const int confirmed = acknowledged[message];
      if (keep_ && confirmed != 0) schedule.Release(message);
      ++message;
      attempts.due_slot = attempts.due_slot * still_waits | confirmed * kUnlimited;
      const int is_due = static_cast<int>(attempts.due_slot <= slot);
      unconfirmed += 1 - confirmed;
      due += is_due;
      next_timeout = std::min(next_timeout, attempts.due_slot | is_due * kUnlimited);
    }
    memory.unconfirmed = unconfirmed;
    memory.due = due;
    memory.next_timeout = next_timeout;
  }

  [[gnu::noinline]] void Send(const Contact& contact, Memory& memory, Schedule& schedule) const {
    std::uint64_t least = ~std::uint64_t{0};
    for (int message = 0; const auto& [count, due_slot] : memory.attempts) {
      const std::uint64_t rank = std::uint64_t{kMaxMessages} * count + message++;
      least = std::min(least, rank | -static_cast<std::uint64_t>(due_slot > contact.slot));
    }
    const auto next = static_cast<int>(least % kMaxMessages);
    Attempts& attempts = memory.attempts[next];
    schedule.SendAt(contact.slot, Plain(next));
    schedule.Record(
        0, std::min(attempts.count + static_cast<int>(keep_ && contact.held[next].sent), 1));
    attempts = {.count = attempts.count + 1, .due_slot = contact.slot + timeout_slots_};
    memory.next_timeout = std::min(memory.next_timeout, attempts.due_slot);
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
