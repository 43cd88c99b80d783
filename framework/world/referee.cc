#include "world/referee.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "coding/field.h"
#include "world/policy_fault.h"
#include "world/pool.h"
#include "world/streams.h"

namespace skyglean {
namespace {

// For a proposal that is neither a valid plain frame nor a valid random one. Returns where its
// coefficients start in the exchange's own list.
[[gnu::noinline]] int KeepCombination(const Schedule::Proposal& proposal, const Schedule& schedule,
                                      Exchange& exchange) {
  if (proposal.kind == Content::Kind::kPlain) {
    Foul("sent message %d, but the device has only messages 0 to %d", proposal.index,
         exchange.contact.messages - 1);
  }
  if (!IsFieldSize(proposal.field)) {
    Foul("coded over GF(%d); the fields are 2, 4, 16 and 256", proposal.field);
  }
  if (proposal.coefficient_count != exchange.contact.messages) {
    Foul("gave %d coefficients for %d messages", proposal.coefficient_count,
         exchange.contact.messages);
  }
  const int first = static_cast<int>(exchange.coefficients.size());
  for (const std::uint8_t coefficient :
       schedule.coefficients().subspan(proposal.index, proposal.coefficient_count)) {
    if (coefficient >= proposal.field) {
      Foul("used the coefficient %d, which is not in GF(%d)", int{coefficient}, proposal.field);
    }
    exchange.coefficients.push_back(Embed(coefficient, proposal.field));
  }
  return first;
}

// Marks the messages that have now left the device.
void MarkCarried(std::span<const Frame> frames, Exchange& exchange) {
  Message* messages = exchange.messages.data();
  const int count = exchange.contact.messages;
  int carried = exchange.carried;
  const auto carry = [&](int message) {
    carried += static_cast<int>(!std::exchange(messages[message].carried, true));
  };
  for (const Frame& frame : frames) {
    const auto kind = static_cast<Content::Kind>(frame.kind);
    if (kind == Content::Kind::kRandom) carried = count;
    if (carried == count) break;
    if (kind == Content::Kind::kPlain) {
      carry(frame.index);
      continue;
    }
    for (int message = 0; message < count; ++message) {
      if (exchange.coefficients[frame.index + message] != 0) carry(message);
    }
  }
  exchange.carried = carried;
}

}  // namespace

Referee::Referee(const Experiment& experiment, Population& population, Air& air)
    : experiment_(experiment),
      radio_(experiment.radio),
      traits_(experiment.policy->traits()),
      population_(population),
      air_(air),
      duty_cycle_(radio_.duty_cycle, population.devices()),
      full_power_mw_(FromDecibels(radio_.power_dbm)),
      last_power_dbm_(radio_.power_dbm),
      last_power_mw_(full_power_mw_) {
  for (const ClusterSpec& cluster : experiment.clusters) {
    Airtimes& airtimes = airtimes_.emplace_back();
    for (const int coded : {0, 1}) {
      const int bytes =
          cluster.traffic->payload_bytes() + coded * std::max(traits_.coded_header_bytes, 0);
      for (std::size_t i = 0; i < radio_.spreading_factors.size(); ++i) {
        const Time airtime = Airtime(radio_, radio_.spreading_factors[i], bytes);
        const bool fits = bytes <= kMaxFrameBytes && (traits_.unslotted || airtime <= radio_.slot);
        airtimes[coded][i] = fits ? airtime : 0;
      }
    }
  }
}

void Referee::Begin() {
  next_id_ = 0;
  duty_cycle_.Reset();
}

void Referee::Judge(const Schedule& schedule, Exchange& exchange, Time now) {
  const std::size_t count = schedule.proposals().size();
  if (count == 0) return;
  Contact& contact = exchange.contact;
  if (count > static_cast<std::size_t>(contact.frames_left)) {
    Foul("went over budget: it sent %d frames when its budget had %d left", count,
         contact.frames_left);
  }
  std::uint64_t* keys = Scratch(keys_, count);
  Random random = exchange.frame_keys;
  for (std::size_t i = 0; i < count; ++i) keys[i] = random.Bits();
  exchange.frame_keys = random;

  std::span<Frame> frames(air_.Reserve(count), count);
  if (traits_.unslotted) {
    BuildUnslotted(schedule, exchange, now, frames);
  } else {
    BuildSlotted(schedule, exchange, now, frames);
  }
  contact.frames_proposed += static_cast<int>(count);

  if (duty_cycle_.binds()) {
    frames = frames.first(duty_cycle_.Admit(frames, now));
    population_.counts(exchange.device->cluster).withheld +=
        static_cast<double>(count - frames.size());
    if (frames.empty()) {
      exchange.device->radio_free = duty_cycle_.Reopens(*exchange.device);
      return;
    }
  }
  if (contact.frames_left != kUnlimited) contact.frames_left -= static_cast<int>(frames.size());
  exchange.device->radio_free = frames.back().end;
  Account(frames, schedule.tuned(), exchange);
  air_.Commit(frames.size());
}

[[gnu::always_inline]] inline void Referee::BuildSlotted(const Schedule& schedule,
                                                         Exchange& exchange, Time now,
                                                         std::span<Frame> frames) {
  const Contact& contact = exchange.contact;
  std::vector<int>& taken = exchange.slots_taken;
  if (traits_.reactive) std::erase_if(taken, [&](int slot) { return slot < contact.slot; });
  picker_.Pick(schedule, keys_.data(), contact, taken);
  if (schedule.tuned()) {
    Build<true>(schedule, exchange, picker_.slots(), picker_.ranks(), now, frames.data());
  } else {
    Build<false>(schedule, exchange, picker_.slots(), picker_.ranks(), now, frames.data());
  }
  if (traits_.reactive) taken.insert(taken.end(), picker_.slots(), picker_.slots() + frames.size());
  if (radio_.clock_error == 0) return;

  for (Frame& frame : frames) {
    const double error = FrameStream(frame.key, Purpose::kClockError).Normal();
    // A frame cannot start before the policy has proposed it.
    const Time shift =
        std::max(now - frame.start, FromSeconds(error * ToSeconds(radio_.clock_error)));
    frame.start += shift;
    frame.end += shift;
  }
  std::sort(frames.begin(), frames.end(), StartsEarlier);
}

void Referee::BuildUnslotted(const Schedule& schedule, Exchange& exchange, Time now,
                             std::span<Frame> frames) {
  for (const Schedule::Proposal& proposal : schedule.proposals()) {
    if (proposal.timing != Schedule::Proposal::Timing::kNow) {
      Foul("is unslotted, so it must send with SendNow");
    }
  }
  while (in_order_.size() < frames.size()) in_order_.push_back(static_cast<int>(in_order_.size()));
  Build<true>(schedule, exchange, in_order_.data(), in_order_.data(), now, frames.data());
  Time start = std::max(exchange.device->radio_free, now);
  for (Frame& frame : frames) {
    frame.slot = -1;
    frame.end += start - frame.start;
    frame.start = std::exchange(start, frame.end);
  }
}

template <bool kTuned>
void Referee::Build(const Schedule& schedule, Exchange& exchange, const int* slots,
                    const int* ranks, Time now, Frame* frames) {
  // In locals, since the compiler must assume that a store to a frame changes any member.
  const std::span<const Schedule::Proposal> proposals = schedule.proposals();
  const std::uint64_t* keys = keys_.data();
  Device* const device = exchange.device;
  const Airtimes& airtimes = airtimes_[device->cluster];
  const int* factors = radio_.spreading_factors.data();
  const std::uint64_t factor_count = radio_.spreading_factors.size();
  const std::uint64_t bands = radio_.bands;
  const Time slot_length = radio_.slot;
  const Time origin = now - exchange.contact.slot * slot_length;
  const unsigned messages = exchange.contact.messages;
  const double power_mw = full_power_mw_;
  const std::uint32_t first_id = next_id_;
  next_id_ += static_cast<std::uint32_t>(proposals.size());

  for (std::size_t i = 0; i < proposals.size(); ++i) {
    const Schedule::Proposal& proposal = proposals[i];
    Frame& frame = frames[ranks[i]];
    // The slot came from the high half of the key.
    const std::uint64_t band = (keys[i] & 0xffff'ffff) * bands;
    int factor = static_cast<int>((band & 0xffff'ffff) * factor_count >> 32);
    frame.key = keys[i];
    frame.power_mw = power_mw;
    frame.exchange = &exchange;
    frame.device = device;
    frame.id = first_id + ranks[i];
    frame.band = static_cast<std::uint16_t>(band >> 32);
    if constexpr (kTuned) factor = Tune(proposal.tuning, factor, frame);
    frame.spreading_factor = static_cast<std::uint8_t>(factors[factor]);
    frame.kind = static_cast<std::uint8_t>(proposal.kind);
    Time airtime = airtimes[1][factor];
    if (proposal.kind == Content::Kind::kRandom && IsFieldSize(proposal.field)) [[likely]] {
      frame.index = proposal.field;
    } else if (proposal.kind == Content::Kind::kPlain &&
               static_cast<unsigned>(proposal.index) < messages) [[likely]] {
      frame.index = proposal.index;
      airtime = airtimes[0][factor];
    } else {
      frame.index = KeepCombination(proposal, schedule, exchange);
    }
    if (airtime == 0) RejectSize(frame);
    frame.slot = slots[i];
    frame.start = origin + slots[i] * slot_length;
    frame.end = frame.start + airtime;
  }
}

inline int Referee::Tune(const Tuning& tuning, int drawn_factor, Frame& frame) {
  if (tuning.band) {
    if (*tuning.band < 0 || *tuning.band >= radio_.bands) {
      Foul("sent on band %d, but the radio has bands 0 to %d", *tuning.band, radio_.bands - 1);
    }
    frame.band = static_cast<std::uint16_t>(*tuning.band);
  }
  if (tuning.power_dbm) {
    const double power_dbm = *tuning.power_dbm;
    if (std::isnan(power_dbm) || power_dbm < radio_.min_power_dbm || power_dbm > radio_.power_dbm) {
      Foul("sent with a power of %g dBm, but the radio allows %g to %g dBm", power_dbm,
           radio_.min_power_dbm, radio_.power_dbm);
    }
    if (power_dbm != last_power_dbm_) last_power_mw_ = FromDecibels(power_dbm);
    last_power_dbm_ = power_dbm;
    frame.power_mw = last_power_mw_;
  }
  if (!tuning.spreading_factor) return drawn_factor;
  const std::vector<int>& factors = radio_.spreading_factors;
  const auto factor = std::find(factors.begin(), factors.end(), *tuning.spreading_factor);
  if (factor == factors.end()) {
    Foul("used spreading factor %d, which is not in radio.spreading_factors",
         *tuning.spreading_factor);
  }
  return static_cast<int>(factor - factors.begin());
}

void Referee::RejectSize(const Frame& frame) const {
  const int bytes = experiment_.clusters[frame.device->cluster].traffic->payload_bytes() +
                    traits_.coded_header_bytes;
  Foul(
      "sent a coded frame of %d B, which takes %g s at SF%d, but a frame has at most %d B and a "
      "slot lasts %g s; raise radio.header_allowance or radio.slot",
      bytes, ToSeconds(Airtime(radio_, frame.spreading_factor, bytes)), int{frame.spreading_factor},
      kMaxFrameBytes, ToSeconds(radio_.slot));
}

[[gnu::always_inline]] inline void Referee::Account(std::span<const Frame> frames, bool tuned,
                                                    Exchange& exchange) {
  Time airtime = 0;
  for (const Frame& frame : frames) airtime += frame.end - frame.start;
  double radiated = full_power_mw_ * static_cast<double>(airtime);
  if (tuned) {
    radiated = 0;
    for (const Frame& frame : frames) {
      radiated += frame.power_mw * static_cast<double>(frame.end - frame.start);
    }
  }
  MarkCarried(frames, exchange);
  exchange.frames_unjudged += static_cast<int>(frames.size());
  ClusterCounts& counts = population_.counts(exchange.device->cluster);
  counts.frames += static_cast<double>(frames.size());
  counts.airtime_s += static_cast<double>(airtime) * 1e-9;
  counts.radiated_mj += radiated * 1e-9;
}

}  // namespace skyglean
