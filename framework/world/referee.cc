#include "world/referee.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_format.h"
#include "coding/field.h"
#include "world/streams.h"

namespace skyglean {
namespace {

using Timing = Schedule::Proposal::Timing;

template <typename... Arguments>
[[noreturn, gnu::cold, gnu::noinline]] void Foul(const absl::FormatSpec<Arguments...>& format,
                                                 Arguments... arguments) {
  throw PolicyFault(absl::StrFormat(format, arguments...));
}

// Returns where the coefficients start in the exchange's own list.
int KeepCombination(const Schedule::Proposal& proposal, const Schedule& schedule,
                    Exchange& exchange) {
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

}  // namespace

Referee::Referee(const Experiment& experiment, Population& population, Medium& medium)
    : experiment_(experiment),
      radio_(experiment.radio),
      traits_(experiment.policy->traits()),
      population_(population),
      medium_(medium),
      duty_cycle_(radio_.duty_cycle, population.devices()),
      full_power_mw_(FromDecibels(radio_.power_dbm)),
      last_power_dbm_(radio_.power_dbm),
      last_power_mw_(full_power_mw_) {
  for (const ClusterSpec& cluster : experiment.clusters) {
    Airtimes& airtimes = airtimes_.emplace_back();
    for (const int coded : {0, 1}) {
      const int bytes =
          cluster.traffic->payload_bytes() + coded * std::max(traits_.coded_header_bytes, 0);
      for (const int factor : radio_.spreading_factors) {
        const Time airtime = Airtime(radio_, factor, bytes);
        const bool fits = bytes <= kMaxFrameBytes && (traits_.unslotted || airtime <= radio_.slot);
        airtimes[coded][factor - kMinSpreadingFactor] = fits ? airtime : 0;
      }
    }
  }
}

void Referee::Begin() {
  next_id_ = 0;
  duty_cycle_.Reset();
  if (interrupted_) std::fill(taken_.begin(), taken_.end(), 0);
  interrupted_ = false;
}

void Referee::Judge(const Schedule& schedule, Exchange& exchange, Time now) {
  const std::span<const Schedule::Proposal> proposals = schedule.proposals();
  if (proposals.empty()) return;
  Contact& contact = exchange.contact;
  Device& device = *exchange.device;
  interrupted_ = true;
  taken_.resize(std::max<std::size_t>(taken_.size(), (contact.slot + contact.slots_left) / 64 + 1));
  std::erase_if(exchange.slots_taken, [&](int slot) { return slot < contact.slot; });
  for (const int slot : exchange.slots_taken) Toggle(slot);
  const bool unslotted = traits_.unslotted;
  for (const Schedule::Proposal& proposal : proposals) {
    if ((proposal.timing == Timing::kNow) != unslotted) {
      Foul(unslotted ? "is unslotted, so it must send with SendNow%s"
                     : "used SendNow without declaring itself unslotted%s",
           "");
    }
    if (proposal.timing == Timing::kAt) ClaimSlot(proposal.slot, contact);
  }
  CheckCount(proposals.size(), exchange);

  const Airtimes& airtimes = airtimes_[device.cluster];
  const std::span<Frame> frames(medium_.Reserve(proposals.size()), proposals.size());
  Random keys = exchange.frame_keys;
  Time radio_free = std::max(device.radio_free, now);
  for (std::size_t i = 0; i < proposals.size(); ++i) {
    const Schedule::Proposal& proposal = proposals[i];
    Frame& frame = frames[i];
    std::uint64_t bits = keys.Bits();
    frame.random = Random(bits);
    frame.id = next_id_++;
    Fill(proposal, schedule, exchange, frame);
    Tune(proposal.tuning, bits, frame);
    const Time airtime = airtimes[proposal.kind == Content::Kind::kPlain ? 0 : 1]
                                 [frame.spreading_factor - kMinSpreadingFactor];
    if (airtime == 0) RejectSize(frame);
    if (unslotted) {
      frame.slot = -1;
      frame.start = radio_free;
      radio_free += airtime;
    } else {
      frame.slot =
          proposal.timing == Timing::kAt ? proposal.slot : DrawSlot(bits, frame.random, contact);
      frame.start = now + (frame.slot - contact.slot) * radio_.slot;
      if (radio_.clock_error > 0) {
        const double error = StreamFor(frame.random, Purpose::kClockError).Normal();
        // A device cannot act before the call that it answers.
        frame.start =
            std::max(now, frame.start + FromSeconds(error * ToSeconds(radio_.clock_error)));
      }
    }
    frame.end = frame.start + airtime;
  }
  exchange.frame_keys = keys;
  contact.frames_proposed += static_cast<int>(frames.size());
  if (contact.frames_left != kUnlimited) contact.frames_left -= static_cast<int>(frames.size());

  for (const int slot : exchange.slots_taken) Toggle(slot);
  for (std::size_t i = 0; !unslotted && i < frames.size(); ++i) {
    taken_[frames[i].slot / 64U] = 0;
    if (traits_.reactive) exchange.slots_taken.push_back(frames[i].slot);
  }
  interrupted_ = false;

  const std::size_t sent = duty_cycle_.binds() ? duty_cycle_.Admit(frames, now) : frames.size();
  population_.counts(device.cluster).withheld += static_cast<double>(frames.size() - sent);
  if (unslotted && sent > 0) device.radio_free = frames[sent - 1].end;
  Account(frames.first(sent), exchange);
  medium_.Commit(sent);
}

void Referee::CheckCount(std::size_t count, const Exchange& exchange) const {
  const Contact& contact = exchange.contact;
  if (count > static_cast<std::size_t>(contact.frames_left)) {
    Foul("went over budget: it sent %d frames when its budget had %d left", count,
         contact.frames_left);
  }
  const std::size_t free_slots = contact.slots_left - exchange.slots_taken.size();
  if (!traits_.unslotted && count > free_slots) {
    Foul(
        "sent %d frames when its window had %d free slots left, so some would lie outside its "
        "window or go twice in a slot",
        count, free_slots);
  }
}

void Referee::ClaimSlot(int slot, const Contact& contact) {
  if (slot < contact.slot || slot >= contact.slot + contact.slots_left) {
    Foul("sent outside its window: in slot %d, when slots %d to %d were left", slot, contact.slot,
         contact.slot + contact.slots_left - 1);
  }
  if (Taken(slot)) Foul("sent twice in slot %d", slot);
  Toggle(slot);
}

inline int Referee::DrawSlot(std::uint64_t bits, Random retries, const Contact& contact) {
  int slot = contact.slot + Random::Take(bits, contact.slots_left);
  if (Taken(slot)) {
    retries = StreamFor(retries, Purpose::kFrames);
    do {
      slot = contact.slot + retries.Below(contact.slots_left);
    } while (Taken(slot));
  }
  Toggle(slot);
  return slot;
}

inline void Referee::Fill(const Schedule::Proposal& proposal, const Schedule& schedule,
                          Exchange& exchange, Frame& frame) const {
  frame.exchange = &exchange;
  frame.device = exchange.device;
  frame.kind = static_cast<std::uint8_t>(proposal.kind);
  frame.fate = Fate::kOutOfRange;
  frame.judged = false;
  if (proposal.kind == Content::Kind::kPlain) {
    if (proposal.index < 0 || proposal.index >= exchange.contact.messages) {
      Foul("sent message %d, but the device has only messages 0 to %d", proposal.index,
           exchange.contact.messages - 1);
    }
    frame.index = proposal.index;
    return;
  }
  if (!IsFieldSize(proposal.field)) {
    Foul("coded over GF(%d); the fields are 2, 4, 16 and 256", proposal.field);
  }
  frame.index = proposal.kind == Content::Kind::kRandom
                    ? proposal.field
                    : KeepCombination(proposal, schedule, exchange);
}

inline void Referee::Tune(const Tuning& tuning, std::uint64_t& bits, Frame& frame) {
  // Drawn even when overruled, so that the slot is the same whatever a policy tunes.
  const std::vector<int>& factors = radio_.spreading_factors;
  int band = Random::Take(bits, radio_.bands);
  int factor = factors[Random::Take(bits, static_cast<int>(factors.size()))];
  frame.power_mw = full_power_mw_;
  if (tuning.band) {
    band = *tuning.band;
    if (band < 0 || band >= radio_.bands) {
      Foul("sent on band %d, but the radio has bands 0 to %d", band, radio_.bands - 1);
    }
  }
  if (tuning.spreading_factor) {
    factor = *tuning.spreading_factor;
    if (factor < kMinSpreadingFactor || factor > kMaxSpreadingFactor ||
        std::count(factors.begin(), factors.end(), factor) == 0) {
      Foul("used spreading factor %d, which is not in radio.spreading_factors", factor);
    }
  }
  if (tuning.power_dbm) {
    const double power_dbm = *tuning.power_dbm;
    if (!(power_dbm >= radio_.min_power_dbm && power_dbm <= radio_.power_dbm)) {
      Foul("sent with a power of %g dBm, but the radio allows %g to %g dBm", power_dbm,
           radio_.min_power_dbm, radio_.power_dbm);
    }
    if (power_dbm != last_power_dbm_) last_power_mw_ = FromDecibels(power_dbm);
    last_power_dbm_ = power_dbm;
    frame.power_mw = last_power_mw_;
  }
  frame.band = static_cast<std::uint16_t>(band);
  frame.spreading_factor = static_cast<std::uint8_t>(factor);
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

void Referee::Account(std::span<const Frame> frames, Exchange& exchange) {
  Message* messages = exchange.messages.data();
  const int count = exchange.contact.messages;
  int carried = exchange.carried;
  const auto carry = [&](int message) {
    carried += static_cast<int>(!messages[message].carried);
    messages[message].carried = true;
  };
  Time airtime = 0;
  double radiated = 0;
  for (const Frame& frame : frames) {
    airtime += frame.end - frame.start;
    radiated += frame.power_mw * static_cast<double>(frame.end - frame.start);
    if (carried == count) continue;
    const auto kind = static_cast<Content::Kind>(frame.kind);
    if (kind == Content::Kind::kPlain) {
      carry(frame.index);
      continue;
    }
    for (int message = 0; message < count; ++message) {
      if (kind == Content::Kind::kRandom || exchange.coefficients[frame.index + message] != 0) {
        carry(message);
      }
    }
  }
  exchange.carried = carried;
  exchange.frames_unjudged += static_cast<int>(frames.size());
  ClusterCounts& counts = population_.counts(exchange.device->cluster);
  counts.frames += static_cast<double>(frames.size());
  counts.airtime_s += static_cast<double>(airtime) * 1e-9;
  counts.radiated_mj += radiated * 1e-9;
}

}  // namespace skyglean
