// The frames that a policy proposes.
#ifndef SKYGLEAN_SCHEDULE_H_
#define SKYGLEAN_SCHEDULE_H_

#include <any>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "skyglean/random.h"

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

// How a frame is sent. An unset band or spreading factor is drawn uniformly from the radio's; an
// unset power is the radio's.
struct Tuning {
  std::optional<int> band = {};
  std::optional<int> spreading_factor = {};
  std::optional<double> power_dbm = {};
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

  // In this slot of the window: Contact::slot or later.
  void SendAt(int slot, const Content& content, const Tuning& tuning = {}) {
    Add(Proposal::Timing::kAt, slot, content, tuning);
  }

  // For unslotted policies: at once, or as soon as the device's previous frame has ended.
  void SendNow(const Content& content, const Tuning& tuning = {}) {
    Add(Proposal::Timing::kNow, 0, content, tuning);
  }

  // For reactive policies: no more calls to React in this contact.
  void Sleep() { asleep_ = true; }

  // Adds a value to the mean of one of PolicyTraits::metrics, given by its index.
  void Record(int metric, double value) { records_.push_back({metric, value}); }

  // The device's own stream. Any other source of randomness breaks reproducibility.
  Random& random() { return random_; }

  // The device's memory, value-initialised at first use and kept until the contact ends.
  template <typename State>
  State& state() {
    if (!state_->has_value()) state_->emplace<State>();
    return std::any_cast<State&>(*state_);
  }

  // The rest is for the framework, and for tests of a policy, which call Reset, then Plan, and
  // then look at proposals().

  struct Recorded {
    int metric = 0;
    double value = 0;
  };

  void Reset(Random random, std::any& state) {
    count_ = 0;
    timed_ = tuned_ = false;
    coefficients_.clear();
    records_.clear();
    asleep_ = false;
    random_ = random;
    state_ = &state;
  }
  std::span<const Proposal> proposals() const { return {proposals_.data(), count_}; }
  // Whether any proposal has a timing other than kAnywhere, and whether any has a tuning.
  bool timed() const { return timed_; }
  bool tuned() const { return tuned_; }
  // Whether all proposals come from one call of SendRandomCombinations.
  bool repeated() const { return StartsWithRun(count_); }
  std::span<const std::uint8_t> coefficients() const { return coefficients_; }
  std::span<const Recorded> records() const { return records_; }
  bool asleep() const { return asleep_; }

 private:
  void Add(Proposal::Timing timing, int slot, const Content& content, const Tuning& tuning) {
    if (count_ == capacity_) Grow();
    Proposal& proposal = proposals_[count_++];
    proposal.timing = timing;
    proposal.slot = slot;
    proposal.kind = content.kind;
    proposal.field = content.field;
    proposal.index = content.message;
    proposal.tuning = tuning;
    if (timing != Proposal::Timing::kAnywhere) timed_ = true;
    if (tuning.band || tuning.spreading_factor || tuning.power_dbm) tuned_ = true;
    if (content.kind == Content::Kind::kCombination) Keep(content.coefficients, proposal);
  }
  // SendRandomCombinations marks the first of a run with the run's length, in the slot that
  // kAnywhere has no use for. No other call can give that mark, and any that reuses the buffer
  // clears it, even in a plugin that was compiled without knowing of it.
  bool StartsWithRun(std::size_t length) const {
    return length > 0 && length <= capacity_ &&
           proposals_[0].timing == Proposal::Timing::kAnywhere &&
           proposals_[0].slot == static_cast<int>(length);
  }
  void Grow();  // throws once a policy is plainly in an endless loop
  void Keep(std::span<const std::uint8_t> coefficients, Proposal& proposal);

  std::vector<Proposal> proposals_;  // only grows; the first count_ are in use
  std::size_t count_ = 0;
  std::size_t capacity_ = 0;
  bool timed_ = false;
  bool tuned_ = false;
  std::vector<std::uint8_t> coefficients_;
  std::vector<Recorded> records_;
  bool asleep_ = false;
  Random random_;
  std::any* state_ = nullptr;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SCHEDULE_H_
