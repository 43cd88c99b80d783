#ifndef SKYGLEAN_SIM_DEVICE_DUTY_CYCLE_H_
#define SKYGLEAN_SIM_DEVICE_DUTY_CYCLE_H_

#include <cstddef>
#include <span>
#include <vector>

#include "sim/radio/frame.h"
#include "skyglean/lora.h"
#include "skyglean/policy.h"

namespace skyglean {

// Keeps each sender's airtime within its budgets: one for each sub-band of the region, and one over
// all bands for Radio::duty_cycle. Where there is a region, gateways are under its budgets alone.
class DutyCycle {
 public:
  enum class Senders { kDevices, kGateways };

  // One device's budgets, as its policy sees them.
  class View final : public AirtimeAccount {
   public:
    View() = default;
    View(const DutyCycle& all, int sender) : all_(&all), sender_(sender) {}

    Time ClearAt(int band, Time airtime, Time from) const override;

   private:
    const DutyCycle* all_ = nullptr;
    int sender_ = 0;
  };

  DutyCycle(const Radio& radio, Senders kind, std::size_t senders);

  bool binds() const { return !shares_.empty(); }
  void Reset();

  // The earliest start of a frame, from `from` on; kNever if it can never be sent.
  Time ClearAt(int sender, int band, Time airtime, Time from) const;
  // None of the sender's later frames will start before `now`.
  void Charge(int sender, int band, Time start, Time end, Time now);

  // Moves those of one device's `frames`, in order of time, that it may send to the front, and
  // returns their number. With `any_band`, a frame leaves a spent sub-band for one that is open.
  std::size_t Admit(std::span<Frame> frames, Time now, bool any_band);

  // When a device should try again after this frame was refused.
  Time Reopens(const Frame& frame, bool any_band) const;

  void Prefetch(int sender, int depth) const;

 private:
  struct Burst {
    Time start;
    Time end;
  };
  // One sender's use of one budget.
  struct alignas(64) Account {
    Time rests_until = 0;       // under DutyRule::kPause
    std::vector<Burst> bursts;  // under DutyRule::kHour, in order of time
    std::size_t first = 0;      // those before it are over an hour old, as others may be
    Time latest_start = 0;
    Time used = 0;  // by those from `first` on
  };

  Time ClearIn(int sender, int budget, Time airtime) const;
  void ChargeTo(int sender, int budget, Burst burst, Time now);
  static void Expire(Account& account, Time now);
  bool MoveToOpenBand(Frame& frame) const;

  DutyRule rule_;
  int uplink_bands_;
  std::vector<double> shares_;     // for each budget
  std::vector<Time> allowances_;   // the same, as airtime in an hour
  std::vector<int> budget_of_;     // each band's sub-band, or -1
  int overall_ = -1;               // the budget over all bands, if there is one
  std::vector<Account> accounts_;  // by sender, then by budget
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_DEVICE_DUTY_CYCLE_H_
