#ifndef SKYGLEAN_WORLD_REFEREE_H_
#define SKYGLEAN_WORLD_REFEREE_H_

#include <array>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "world/duty_cycle.h"
#include "world/exchange.h"
#include "world/medium.h"

namespace skyglean {

// A policy threw, or broke a rule. The text completes "policy NAME ...".
class PolicyFault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Turns a policy's proposals into frames on the air, or throws PolicyFault.
class Referee {
 public:
  Referee(const Experiment& experiment, Population& population, Medium& medium);

  void Begin();

  // `now` is the start of the contact's current slot or, if unslotted, the time of the call.
  void Judge(const Schedule& schedule, Exchange& exchange, Time now);

 private:
  // By spreading factor: first for plain frames, then for coded ones. 0 if the frame cannot be
  // sent.
  using Airtimes = std::array<std::array<Time, kSpreadingFactorCount>, 2>;

  void CheckCount(std::size_t count, const Exchange& exchange) const;
  void ClaimSlot(int slot, const Contact& contact);
  int DrawSlot(std::uint64_t bits, Random retries, const Contact& contact);
  void Fill(const Schedule::Proposal& proposal, const Schedule& schedule, Exchange& exchange,
            Frame& frame) const;
  void Tune(const Tuning& tuning, std::uint64_t& bits, Frame& frame);
  [[noreturn]] void RejectSize(const Frame& frame) const;
  void Account(std::span<const Frame> frames, Exchange& exchange);

  bool Taken(int slot) const { return (taken_[slot / 64U] >> (slot % 64U) & 1) != 0; }
  void Toggle(int slot) { taken_[slot / 64U] ^= std::uint64_t{1} << (slot % 64U); }

  const Experiment& experiment_;
  const Radio& radio_;
  PolicyTraits traits_;
  Population& population_;
  Medium& medium_;
  DutyCycle duty_cycle_;
  std::vector<Airtimes> airtimes_;  // for each cluster
  double full_power_mw_;
  double last_power_dbm_;
  double last_power_mw_;
  std::uint32_t next_id_ = 0;
  bool interrupted_ = false;
  std::vector<std::uint64_t> taken_;  // a bit for each slot; all clear between calls
};

}  // namespace skyglean

#endif  // SKYGLEAN_WORLD_REFEREE_H_
