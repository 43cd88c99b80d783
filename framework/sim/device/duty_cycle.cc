#include "sim/device/duty_cycle.h"

#include <algorithm>

#include "core/prefetch.h"
#include "sim/device/policy_fault.h"
#include "sim/model/region.h"
#include "sim/model/streams.h"

namespace skyglean {
namespace {

constexpr Time kHour = 3600 * kOneSecond;

}  // namespace

DutyCycle::DutyCycle(const Radio& radio, Senders kind, std::size_t senders)
    : rule_(radio.duty_rule), uplink_bands_(radio.bands), budget_of_(BandCount(radio), -1) {
  const bool devices = kind == Senders::kDevices;
  if (radio.region) {
    std::vector<int> budgets(radio.region->duty_cycles.size(), -1);
    for (int band = 0; band < (devices ? radio.bands : BandCount(radio)); ++band) {
      const int sub_band = radio.region->bands[band].sub_band;
      if (sub_band < 0) continue;
      if (budgets[sub_band] < 0) {
        budgets[sub_band] = static_cast<int>(shares_.size());
        shares_.push_back(radio.region->duty_cycles[sub_band]);
      }
      budget_of_[band] = budgets[sub_band];
    }
  }
  if (radio.duty_cycle < 1 && (devices || !radio.region)) {
    overall_ = static_cast<int>(shares_.size());
    shares_.push_back(radio.duty_cycle);
  }
  for (const double share : shares_) allowances_.push_back(FromSeconds(share * ToSeconds(kHour)));
  accounts_.resize(senders * shares_.size());
}

void DutyCycle::Reset() {
  for (Account& account : accounts_) {
    account.bursts.clear();
    account.first = 0;
    account.rests_until = account.latest_start = account.used = 0;
  }
}

void DutyCycle::Prefetch(int sender, int depth) const {
  for (const Account& account :
       std::span(accounts_).subspan(sender * shares_.size(), shares_.size())) {
    if (depth == 0) PrefetchAll(account);
    if (depth != 1) continue;
    PrefetchAt(account.bursts.data() + account.first);
    PrefetchAt(account.bursts.data() + account.bursts.size());
  }
}

[[gnu::flatten]] Time DutyCycle::View::ClearAt(int band, Time airtime, Time from) const {
  if (band < 0 || band >= all_->uplink_bands_) {
    Foul("asked when band %d is clear, but the radio has bands 0 to %d", band,
         all_->uplink_bands_ - 1);
  }
  return all_->ClearAt(sender_, band, airtime, from);
}

Time DutyCycle::ClearAt(int sender, int band, Time airtime, Time from) const {
  for (const int budget : {budget_of_[band], overall_}) {
    if (budget >= 0) from = std::max(from, ClearIn(sender, budget, airtime));
  }
  return from;
}

// Frames already committed for later count in full, so no later hour is overdrawn either.
Time DutyCycle::ClearIn(int sender, int budget, Time airtime) const {
  const Account& account = accounts_[sender * shares_.size() + budget];
  if (rule_ == DutyRule::kPause) return account.rests_until;
  Time excess = account.used + airtime - allowances_[budget];
  if (excess <= 0) return 0;
  for (const Burst& burst : std::span(account.bursts).subspan(account.first)) {
    if (excess <= burst.end - burst.start) return burst.start + excess + kHour - airtime;
    excess -= burst.end - burst.start;
  }
  return kNever;
}

void DutyCycle::Charge(int sender, int band, Time start, Time end, Time now) {
  for (const int budget : {budget_of_[band], overall_}) {
    if (budget >= 0) ChargeTo(sender, budget, {start, end}, now);
  }
}

void DutyCycle::ChargeTo(int sender, int budget, Burst burst, Time now) {
  Account& account = accounts_[sender * shares_.size() + budget];
  if (rule_ == DutyRule::kPause) {
    account.rests_until = std::min(
        burst.start + FromSeconds(ToSeconds(burst.end - burst.start) / shares_[budget]), kNever);
    return;
  }
  std::vector<Burst>& bursts = account.bursts;
  // Old bursts lie far from the cache, and matter only once the allowance or the room is used up.
  account.used += burst.end - burst.start;
  if (account.used > allowances_[budget] || bursts.size() == bursts.capacity())
    Expire(account, now);
  if (burst.start >= account.latest_start) {
    account.latest_start = burst.start;
    bursts.push_back(burst);
  } else {
    bursts.insert(std::ranges::upper_bound(bursts, burst.start, {}, &Burst::start), burst);
  }
}

void DutyCycle::Expire(Account& account, Time now) {
  std::vector<Burst>& bursts = account.bursts;
  for (; account.first < bursts.size() && bursts[account.first].end <= now - kHour;
       ++account.first) {
    account.used -= bursts[account.first].end - bursts[account.first].start;
  }
  if (2 * account.first >= bursts.size()) {
    bursts.erase(bursts.begin(), bursts.begin() + static_cast<std::ptrdiff_t>(account.first));
    account.first = 0;
  }
}

std::size_t DutyCycle::Admit(std::span<Frame> frames, Time now, bool any_band) {
  std::size_t admitted = 0;
  for (Frame& frame : frames) {
    const int sender = frame.device->index;
    if (ClearAt(sender, frame.band, frame.end - frame.start, frame.start) > frame.start &&
        (!any_band || shares_.size() == 1 || !MoveToOpenBand(frame))) {
      continue;
    }
    Charge(sender, frame.band, frame.start, frame.end, now);
    frames[admitted++] = frame;
  }
  return admitted;
}

bool DutyCycle::MoveToOpenBand(Frame& frame) const {
  Random lots = FrameStream(frame.key, Purpose::kOpenBand);
  int open = 0;
  for (int band = 0; band < uplink_bands_; ++band) {
    if (ClearAt(frame.device->index, band, frame.end - frame.start, frame.start) == frame.start &&
        lots.Below(++open) == 0) {
      frame.band = static_cast<std::uint16_t>(band);
    }
  }
  return open > 0;
}

Time DutyCycle::Reopens(const Frame& frame, bool any_band) const {
  const int sender = frame.device->index;
  // Under one hourly budget, the device waits until its oldest frame is an hour old.
  if (rule_ == DutyRule::kHour && overall_ == 0) {
    const std::vector<Burst>& bursts = accounts_[sender].bursts;
    const auto oldest = std::ranges::find_if(
        bursts.begin() + static_cast<std::ptrdiff_t>(accounts_[sender].first), bursts.end(),
        [&](const Burst& burst) { return burst.end > frame.start - kHour; });
    return oldest == bursts.end() ? kNever : oldest->end + kHour;
  }
  const Time airtime = frame.end - frame.start;
  Time earliest = ClearAt(sender, frame.band, airtime, frame.start);
  for (int band = 0; any_band && band < uplink_bands_; ++band) {
    earliest = std::min(earliest, ClearAt(sender, band, airtime, frame.start));
  }
  return earliest;
}

}  // namespace skyglean
