// The frames that a policy proposes.
#ifndef SKYGLEAN_SCHEDULE_H_
#define SKYGLEAN_SCHEDULE_H_

#include <any>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "skyglean/random.h"
#include "skyglean/units.h"

namespace skyglean {

// What a frame carries. Make one with the functions below.
struct Content {
  enum class Kind { kPlain, kRandom, kCombination };

  Kind kind = Kind::kPlain;
  int message = 0;
  int field = 256;
  std::span<const std::uint8_t> coefficients = {};
};

// One message as it is. Messages count from 0, oldest first.
inline Content Plain(int message) { return {.kind = Content::Kind::kPlain, .message = message}; }

// All the messages, with coefficients uniform over GF(field), zero included.
inline Content RandomCombination(int field = 256) {
  return {.kind = Content::Kind::kRandom, .field = field};
}

// Any linear combination: one coefficient below `field` for each message. The fields are GF(2),
// GF(4), GF(16) and GF(256), modulo x^2+x+1, x^4+x+1 and x^8+x^4+x^3+x^2+1.
inline Content Combination(std::span<const std::uint8_t> coefficients, int field = 256) {
  return {.kind = Content::Kind::kCombination, .field = field, .coefficients = coefficients};
}

// How a frame is sent. An unset band or spreading factor is drawn uniformly from the radio's,
// unless Contact::spreading_factor is set. An unset power is the radio's.
struct Tuning {
  std::optional<int> band = {};
  std::optional<int> spreading_factor = {};
  std::optional<double> power_dbm = {};
  // With the trait `offsets`: how long after the start of its slot the frame starts. It must still
  // end within the slot.
  Time offset = 0;
};

// Collects one device's proposals. The framework checks them when the policy returns, and ends the
// run if one lies outside the window, the budget or the radio's settings, or shares a slot.
class Schedule {
 public:
  struct Proposal {
    enum class Timing { kAnywhere, kAt, kNow };

    Timing timing = Timing::kAnywhere;
    int slot = 0;  // only for kAt
    Content::Kind kind = Content::Kind::kPlain;
    int field = 256;
    int index = 0;  // the message, or where the coefficients start in coefficients()
    int coefficient_count = 0;
    Tuning tuning;
  };

  // In a slot drawn uniformly from those that are left and still free.
  void SendAnywhere(const Content& content, const Tuning& tuning = {}) {
    Add(Proposal::Timing::kAnywhere, 0, content, tuning);
  }

  // The same as `count` times SendAnywhere(RandomCombination(field)), and faster.
  void SendRandomCombinations(int count, int field = 256);

  // The same as SendAnywhere(Plain(message)) for each of the first `count` messages, and faster.
  void SendPlainMessages(int count);

  // In this slot of the window: Contact::slot or later.
  void SendAt(int slot, const Content& content, const Tuning& tuning = {}) {
    Add(Proposal::Timing::kAt, slot, content, tuning);
  }

  // For unslotted policies: at once, or as soon as the device's previous frame has ended.
  void SendNow(const Content& content, const Tuning& tuning = {}) {
    Add(Proposal::Timing::kNow, 0, content, tuning);
  }

  // For reactive policies: no more calls to React in this contact.
  void Sleep() { asleep_ = extras_ = true; }

  // With the trait `keeps_messages`: the device gives this message up when the contact ends.
  void Release(int message) { Ask({Request::Kind::kRelease, message}); }

  // With the trait `confirms`: the device has learnt that this message has arrived.
  void Confirm(int message) { Ask({Request::Kind::kConfirm, message}); }

  // For unslotted policies: the frames proposed in this call tell the gateway `bits`
  // (UplinkFrame::header), and are `extra_bytes` longer than others.
  void SetHeader(std::uint32_t bits, int extra_bytes = 0) {
    Ask({.kind = Request::Kind::kHeader, .index = extra_bytes, .bits = bits});
  }

  // With the trait `timers`: calls React at `time`, which is Contact::now or later, in place of any
  // earlier such call. The contact stays open while a timer is set or the device listens, but a
  // slotted one ends with its round.
  void ReactAt(Time time) { Ask({Request::Kind::kTimer, 0, time}); }

  // With the trait `timers`: turns the receiver on at `from`. If a downlink for this device starts
  // before `until`, React is called when it ends, with Contact::downlink set if it was received.
  // Otherwise React is called at `until`. The device must not be sending or listening by then.
  void Listen(Time from, Time until, int band, int spreading_factor) {
    Ask({Request::Kind::kListen, band, from, until, spreading_factor});
  }

  // With the trait `timers`: senses a band from `from` to `until`, and then calls React with
  // Contact::sensed set. It costs and excludes what Listen does.
  void Sense(Time from, Time until, int band, int spreading_factor) {
    Ask({Request::Kind::kSense, band, from, until, spreading_factor});
  }

  // Adds a value to the mean of one of PolicyTraits::metrics, given by its index.
  void Record(int metric, double value) {
    records_.push_back({metric, value});
    extras_ = true;
  }

  // The device's own stream. Any other source of randomness breaks reproducibility.
  Random& random() { return random_; }

  // The device's memory, value-initialised at first use and kept until the contact ends.
  template <typename State>
  State& state() {
    if (!state_->has_value()) state_->emplace<State>();
    return std::any_cast<State&>(*state_);
  }

  // The same, but kept through all contacts, until the replication ends.
  template <typename Memory>
  Memory& memory() {
    std::any& memory = memory_ != nullptr ? *memory_ : own_memory_;
    if (!memory.has_value()) memory.emplace<Memory>();
    return std::any_cast<Memory&>(memory);
  }

  // The rest is for the framework, and for tests of a policy, which call Reset, then Plan, and
  // then look at proposals().

  struct Recorded {
    int metric = 0;
    double value = 0;
  };

  struct Request {
    enum class Kind { kRelease, kTimer, kListen, kConfirm, kHeader, kSense };

    Kind kind = Kind::kRelease;
    int index = 0;  // the message, the band, or the extra bytes
    Time from = 0;
    Time until = 0;
    int spreading_factor = 0;
    std::uint32_t bits = 0;
  };

  void Reset(Random random, std::any& state, std::any& memory) {
    Reset(random, state);
    memory_ = &memory;
  }
  // The schedule then has a memory of its own, which this does not clear.
  void Reset(Random random, std::any& state) {
    memory_ = nullptr;
    count_ = 0;
    timed_ = tuned_ = false;
    if (extras_) {
      coefficients_.clear();
      records_.clear();
      requests_.clear();
      asleep_ = extras_ = false;
    }
    random_ = random;
    state_ = &state;
  }
  std::span<const Proposal> proposals() const { return {proposals_.data(), count_}; }
  // Whether any proposal has a timing other than kAnywhere, and whether any has a tuning.
  bool timed() const { return timed_; }
  bool tuned() const { return tuned_; }
  // Whether all proposals come from one call of SendRandomCombinations.
  bool repeated() const { return one_run() && proposals_[0].kind == Content::Kind::kRandom; }
  // The same, or from one of SendPlainMessages.
  bool one_run() const { return count_ > 0 && count_ == run_; }
  // False only if there are no coefficients, records or requests, and the policy is not asleep.
  bool extras() const { return extras_; }
  std::span<const std::uint8_t> coefficients() const { return coefficients_; }
  std::span<const Recorded> records() const { return records_; }
  std::span<const Request> requests() const { return requests_; }
  bool asleep() const { return asleep_; }

 private:
  void Add(Proposal::Timing timing, int slot, const Content& content, const Tuning& tuning) {
    if (count_ == capacity_) Grow();
    run_ = 0;
    Proposal& proposal = proposals_[count_++];
    proposal.timing = timing;
    proposal.slot = slot;
    proposal.kind = content.kind;
    proposal.field = content.field;
    proposal.index = content.message;
    proposal.tuning = tuning;
    if (timing != Proposal::Timing::kAnywhere) timed_ = true;
    if (tuning.band || tuning.spreading_factor || tuning.power_dbm || tuning.offset != 0) {
      tuned_ = true;
    }
    if (content.kind == Content::Kind::kCombination) Keep(content.coefficients, proposal);
  }
  void Ask(const Request& request) {
    requests_.push_back(request);
    extras_ = true;
  }

  void SendRun(int count, Content::Kind kind, int field);
  void WriteRun(int count, Content::Kind kind, int field);
  void Grow();  // throws once a policy is plainly in an endless loop
  void Keep(std::span<const std::uint8_t> coefficients, Proposal& proposal);

  std::vector<Proposal> proposals_;  // only grows; the first count_ are in use
  std::size_t count_ = 0;
  std::size_t capacity_ = 0;
  std::size_t run_ = 0;  // so many proposals, from the first, come from one call of SendRun
  bool timed_ = false;
  bool tuned_ = false;
  bool extras_ = false;
  std::vector<std::uint8_t> coefficients_;
  std::vector<Recorded> records_;
  std::vector<Request> requests_;
  bool asleep_ = false;
  Random random_;
  std::any* state_ = nullptr;
  std::any* memory_ = nullptr;
  std::any own_memory_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SCHEDULE_H_
