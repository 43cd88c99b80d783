#include "sim/device/frame_builder.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "sim/coding/field.h"
#include "sim/device/policy_fault.h"
#include "sim/model/streams.h"
#include "skyglean/region.h"

namespace skyglean {
namespace {

// Frame::index for a proposal that is neither a valid plain frame nor a random one over GF(256).
[[gnu::noinline]] int IndexOfUnusual(const Schedule::Proposal& proposal, const Schedule& schedule,
                                     MessageBlock& block) {
  if (proposal.kind == Content::Kind::kPlain) {
    Foul("sent message %d, but the device has only messages 0 to %d", proposal.index,
         std::ssize(block.messages) - 1);
  }
  if (!IsFieldSize(proposal.field)) {
    Foul("coded over GF(%d); the fields are 2, 4, 16 and 256", proposal.field);
  }
  if (proposal.kind == Content::Kind::kRandom) return proposal.field;
  if (proposal.coefficient_count != std::ssize(block.messages)) {
    Foul("gave %d coefficients for %d messages", proposal.coefficient_count,
         std::ssize(block.messages));
  }
  const int first = static_cast<int>(block.coefficients.size());
  for (const std::uint8_t coefficient :
       schedule.coefficients().subspan(proposal.index, proposal.coefficient_count)) {
    if (coefficient >= proposal.field) {
      Foul("used the coefficient %d, which is not in GF(%d)", int{coefficient}, proposal.field);
    }
    block.coefficients.push_back(Embed(coefficient, proposal.field));
  }
  return first;
}

}  // namespace

FrameBuilder::FrameBuilder(const Experiment& experiment)
    : experiment_(experiment), radio_(experiment.radio), traits_(experiment.policy->traits()) {
  const auto airtime_if_it_fits = [this](int factor, int bytes) {
    const Time airtime = Airtime(radio_, factor, bytes);
    return bytes <= MostFrameBytes(radio_, factor) && (traits_.unslotted || airtime <= radio_.slot)
               ? airtime
               : 0;
  };
  for (int cluster = 0; cluster < std::ssize(experiment.clusters); ++cluster) {
    const Radio& radio = experiment.RadioOf(cluster);
    Setting& setting = settings_.emplace_back(Setting{&radio, FromDecibels(radio.power_dbm)});
    const int bytes = PlainBytes(cluster);
    setting.factor_count = radio.spreading_factors.size();
    for (std::size_t i = 0; i < radio.spreading_factors.size(); ++i) {
      const int factor = radio.spreading_factors[i];
      const Time coded =
          airtime_if_it_fits(factor, bytes + std::max(traits_.coded_header_bytes, 0));
      setting.factors[i] = {{airtime_if_it_fits(factor, bytes), coded},
                            static_cast<std::uint8_t>(factor)};
      setting.places[factor] = static_cast<std::uint8_t>(i);
      for (const int kind : {0, 1})
        setting.always_fits[kind] &= setting.factors[i].airtimes[kind] > 0;
    }
  }
}

int FrameBuilder::PlainBytes(int cluster) const {
  return experiment_.clusters[cluster].traffic->payload_bytes() + traits_.overhead_bytes;
}

Time FrameBuilder::Build(const Schedule& schedule, ContactState& state, std::span<Frame> frames) {
  if (traits_.unslotted) {
    return schedule.tuned() ? BuildUnslotted<Kinds::kAny>(schedule, state, frames)
                            : BuildUnslotted<Kinds::kUntuned>(schedule, state, frames);
  }

  std::vector<int>& taken = state.slots_taken;
  if (!taken.empty()) std::erase_if(taken, [&](int slot) { return slot < state.contact.slot; });
  Time airtime = 0;
  if (schedule.tuned()) {
    airtime = BuildSlotted<Kinds::kAny>(schedule, state, frames.data());
  } else if (schedule.one_run() && IsValidRun(schedule, state)) {
    airtime = BuildSlotted<Kinds::kAlike>(schedule, state, frames.data());
  } else if (const Schedule::Proposal& only = schedule.proposals().front();
             frames.size() == 1 && only.timing == Schedule::Proposal::Timing::kAt) {
    airtime = Fill<Kinds::kUntuned>(schedule, state, frames.data(), [&](const auto& take) {
      take(SlotPicker::TurnAt(only.slot, state));
    });
  } else {
    airtime = BuildSlotted<Kinds::kUntuned>(schedule, state, frames.data());
  }
  if (traits_.reactive || traits_.timers) {
    // Without timers, the policy is not called again in this slot.
    for (const Frame& frame : frames) {
      if (traits_.timers || frame.slot > state.contact.slot) taken.push_back(frame.slot);
    }
  }
  if (radio_.clock_error != 0) AddClockError(state.contact.now, frames);
  return airtime;
}

bool FrameBuilder::IsValidRun(const Schedule& schedule, const ContactState& state) const {
  const Setting& setting = settings_[state.block->device->cluster];
  const Schedule::Proposal& last = schedule.proposals().back();
  return last.kind == Content::Kind::kPlain
             ? setting.always_fits[0] && last.index < state.contact.messages
             : setting.always_fits[1] && IsFieldSize(last.field);
}

template <FrameBuilder::Kinds kKinds>
Time FrameBuilder::BuildSlotted(const Schedule& schedule, ContactState& state, Frame* frames) {
  return Fill<kKinds>(schedule, state, frames,
                      [&](const auto& take) { picker_.Pick(schedule, state, take); });
}

template <FrameBuilder::Kinds kKinds>
Time FrameBuilder::BuildUnslotted(const Schedule& schedule, ContactState& state,
                                  std::span<Frame> frames) {
  Time start = std::max(state.block->device->radio_free, state.contact.now);
  const Time first_start = start;
  Fill<kKinds>(schedule, state, frames.data(), [&](const auto& take) {
    for (int i = 0; i < std::ssize(frames); ++i) {
      if (schedule.proposals()[i].timing != Schedule::Proposal::Timing::kNow) {
        Foul("is unslotted, so it must send with SendNow");
      }
      take(Turn{state.frame_keys.Bits(), -1, i});
      Frame& frame = frames[i];
      const Time airtime = frame.end - std::exchange(frame.start, start);
      frame.end = start + airtime;
      frame.header = 0;
      if (!schedule.requests().empty()) AddHeader(schedule, frame);
      start = frame.end;
    }
  });
  return start - first_start;
}

[[gnu::noinline]] void FrameBuilder::AddHeader(const Schedule& schedule, Frame& frame) const {
  Schedule::Request header;
  for (const Schedule::Request& request : schedule.requests()) {
    if (request.kind == Schedule::Request::Kind::kHeader) header = request;
  }
  frame.header = header.bits;
  if (header.index == 0) return;
  const bool plain = frame.kind == static_cast<int>(Content::Kind::kPlain);
  const int bytes = PlainBytes(frame.device->cluster) + (plain ? 0 : traits_.coded_header_bytes);
  const int most = MostFrameBytes(radio_, frame.spreading_factor);
  if (header.index < 0 || header.index > most - bytes) {
    Foul("added %d B to a frame of %d B, but one at SF%d has at most %d B", header.index, bytes,
         int{frame.spreading_factor}, most);
  }
  frame.end = frame.start + Airtime(radio_, frame.spreading_factor, bytes + header.index);
}

template <FrameBuilder::Kinds kKinds, typename ForEachTurn>
Time FrameBuilder::Fill(const Schedule& schedule, ContactState& state, Frame* frames,
                        ForEachTurn for_each_turn) {
  constexpr bool kAlike = kKinds == Kinds::kAlike;
  // In locals, since the compiler must assume that a store to a frame changes any member.
  const Schedule::Proposal* proposals = schedule.proposals().data();
  const auto first_kind = static_cast<int>(proposals->kind);
  const int plain_mask = first_kind - 1;
  const int run_field = proposals->field * first_kind;
  MessageBlock& block = *state.block;
  Device* const device = block.device;
  const Setting& setting = settings_[device->cluster];
  const Setting::Factor* drawn_factors = setting.factors.data();
  std::uint64_t factor_count = setting.factor_count;
  if (const std::optional<int> chosen = state.contact.spreading_factor) [[unlikely]] {
    drawn_factors = &FactorOf(setting, *chosen);
    factor_count = 1;
  }
  const std::uint64_t bands = radio_.bands;
  const Time slot_length = radio_.slot;
  const Time origin = state.round.start;
  // By kind, the indices that need no closer look.
  static constexpr std::array<unsigned, 3> kUsualFrom = {0, 256, 0};
  const std::array<unsigned, 3> usual_count = {static_cast<unsigned>(state.contact.messages), 1, 0};
  const double power_mw = setting.full_power_mw;
  Time total = 0;
  int kinds = kAlike ? first_kind : 0;

  for_each_turn([&](const Turn& turn) {
    __builtin_prefetch(frames + kFramesAhead);
    Frame& frame = *frames++;
    // The slot came from the high half of the key.
    const std::uint64_t band = (turn.key & 0xffff'ffff) * bands;
    const Setting::Factor* factor = drawn_factors + ((band & 0xffff'ffff) * factor_count >> 32);
    frame.key = turn.key;
    frame.power_mw = power_mw;
    frame.block = &block;
    frame.device = device;
    frame.slot = turn.slot;
    frame.band = static_cast<std::uint16_t>(band >> 32);
    const Schedule::Proposal& proposal = proposals[turn.proposal];
    if (kKinds == Kinds::kAny) factor = &Tune(proposal.tuning, setting, *factor, frame);
    frame.spreading_factor = factor->value;
    // Plain and coded frames come in random order, so nothing here branches on which it is.
    static_assert(static_cast<int>(Content::Kind::kPlain) == 0);
    const int kind = kAlike ? first_kind : static_cast<int>(proposal.kind);
    const int coded = kAlike ? kind : static_cast<int>(kind != 0);
    frame.kind = static_cast<std::uint8_t>(kind);
    const Time airtime = factor->airtimes[coded];
    if (kAlike) {
      frame.index = (turn.proposal & plain_mask) + run_field;
    } else {
      frame.index = proposal.index ^ ((proposal.index ^ proposal.field) & -coded);
      if (frame.index - kUsualFrom[kind] >= usual_count[kind]) [[unlikely]] {
        frame.index = IndexOfUnusual(proposal, schedule, block);
      }
      if (airtime == 0) RejectSize(frame);
      kinds |= kind;
    }
    total += airtime;
    Time start = origin + turn.slot * slot_length;
    if (kKinds == Kinds::kAny) start += Offset(proposal.tuning, airtime);
    frame.start = start;
    frame.end = start + airtime;
  });
  block.coded |= kinds != 0;
  return total;
}

Time FrameBuilder::Offset(const Tuning& tuning, Time airtime) const {
  const Time most = traits_.offsets && !traits_.unslotted ? radio_.slot - airtime : 0;
  if (tuning.offset < 0 || tuning.offset > std::max<Time>(most, 0)) RejectOffset(tuning, airtime);
  return tuning.offset;
}

[[gnu::noinline]] void FrameBuilder::RejectOffset(const Tuning& tuning, Time airtime) const {
  if (traits_.unslotted) Foul("gave a frame an offset, but is unslotted; use ReactAt");
  if (!traits_.offsets) Foul("gave a frame an offset, but does not have the trait offsets");
  Foul("gave a frame of %g s an offset of %g s, but it must lie within its slot of %g s",
       ToSeconds(airtime), ToSeconds(tuning.offset), ToSeconds(radio_.slot));
}

[[gnu::noinline]] void FrameBuilder::AddClockError(Time now, std::span<Frame> frames) const {
  for (Frame& frame : frames) {
    const double error = FrameStream(frame.key, Purpose::kClockError).Normal();
    // A frame cannot start before the policy has proposed it.
    const Time shift =
        std::max(now - frame.start, FromSeconds(error * ToSeconds(radio_.clock_error)));
    frame.start += shift;
    frame.end += shift;
  }
  std::ranges::sort(frames, {},
                    [](const Frame& frame) { return std::pair(frame.start, frame.slot); });
}

const FrameBuilder::Setting::Factor& FrameBuilder::Tune(const Tuning& tuning,
                                                        const Setting& setting,
                                                        const Setting::Factor& drawn,
                                                        Frame& frame) {
  const Radio& radio = *setting.radio;
  if (tuning.band) {
    if (*tuning.band < 0 || *tuning.band >= radio.bands) {
      Foul("sent on band %d, but the radio has bands 0 to %d", *tuning.band, radio.bands - 1);
    }
    frame.band = static_cast<std::uint16_t>(*tuning.band);
  }
  if (tuning.power_dbm) {
    const double power_dbm = *tuning.power_dbm;
    if (std::isnan(power_dbm) || power_dbm < radio.min_power_dbm || power_dbm > radio.power_dbm) {
      Foul("sent with a power of %g dBm, but the radio allows %g to %g dBm", power_dbm,
           radio.min_power_dbm, radio.power_dbm);
    }
    // FromDecibels would take four times as long. Full power stays exact.
    constexpr double kOctavesPerDecibel = std::numbers::ln10 / std::numbers::ln2 / 10;
    frame.power_mw *= std::exp2((power_dbm - radio.power_dbm) * kOctavesPerDecibel);
  }
  return tuning.spreading_factor ? FactorOf(setting, *tuning.spreading_factor) : drawn;
}

const FrameBuilder::Setting::Factor& FrameBuilder::FactorOf(const Setting& setting, int value) {
  const int place = value >= 0 && value <= kMaxSpreadingFactor ? setting.places[value] : 0;
  if (setting.factors[place].value != value) {
    Foul("used spreading factor %d, which is not in radio.spreading_factors", value);
  }
  return setting.factors[place];
}

void FrameBuilder::RejectSize(const Frame& frame) const {
  const int bytes = PlainBytes(frame.device->cluster) + traits_.coded_header_bytes;
  Foul(
      "sent a coded frame of %d B, which takes %g s at SF%d, but a frame has at most %d B and a "
      "slot lasts %g s; raise radio.header_allowance or radio.slot",
      bytes, ToSeconds(Airtime(radio_, frame.spreading_factor, bytes)), int{frame.spreading_factor},
      MostFrameBytes(radio_, frame.spreading_factor), ToSeconds(radio_.slot));
}

}  // namespace skyglean
