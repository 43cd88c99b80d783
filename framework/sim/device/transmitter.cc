#include "sim/device/transmitter.h"

#include <algorithm>
#include <utility>

#include "sim/device/policy_fault.h"

namespace skyglean {
namespace {

// Marks the messages that the frames carry, and returns how many had never been sent.
int MarkSent(std::span<const Frame> frames, MessageBlock& block) {
  Message* messages = block.messages.data();
  int unsent = block.unsent;
  const auto mark = [&](int message) {
    unsent -= static_cast<int>(!std::exchange(messages[message].sent, true));
  };
  for (const Frame& frame : frames) {
    const auto kind = static_cast<Content::Kind>(frame.kind);
    if (kind == Content::Kind::kPlain) [[likely]] {
      mark(frame.index);
    } else if (kind == Content::Kind::kRandom) {
      for (Message& message : block.messages) message.sent = true;
      unsent = 0;
      break;
    } else {
      for (int message = 0; unsent > 0 && message < std::ssize(block.messages); ++message) {
        if (block.coefficients[frame.index + message] != 0) mark(message);
      }
    }
  }
  return std::exchange(block.unsent, unsent) - unsent;
}

double SendingChargeC(std::span<const Frame> frames, const Batteries& batteries) {
  Time airtime = 0;
  double radiated = 0;
  for (const Frame& frame : frames) {
    airtime += frame.end - frame.start;
    radiated += frame.power_mw * static_cast<double>(frame.end - frame.start);
  }
  return batteries.SendingC(airtime, radiated);
}

}  // namespace

Transmitter::Transmitter(const Experiment& experiment, Population& population, Batteries& batteries,
                         TransmissionBuffer& buffer)
    : batteries_(batteries),
      buffer_(buffer),
      builder_(experiment),
      duty_cycle_(experiment.radio, DutyCycle::Senders::kDevices, population.devices().size()) {}

std::span<const Frame> Transmitter::Submit(const Schedule& schedule, ContactState& state) {
  const std::size_t count = schedule.proposals().size();
  // Most calls send one frame, for which the compiler can then leave out every loop.
  if (count == 1) return Send(schedule, state, 1);
  return count == 0 ? std::span<const Frame>() : Send(schedule, state, count);
}

std::span<const Frame> Transmitter::Send(const Schedule& schedule, ContactState& state,
                                         std::size_t count) {
  Contact& contact = state.contact;
  MessageBlock& block = *state.block;
  Device& device = *block.device;
  if (count > static_cast<std::size_t>(contact.frames_left)) {
    Foul("went over budget: it sent %d frames when its budget had %d left", count,
         contact.frames_left);
  }
  std::span<Frame> frames(buffer_.Reserve(count), count);
  const Time airtime = builder_.Build(schedule, state, frames);
  contact.frames_proposed += static_cast<int>(count);

  if (duty_cycle_.binds() || batteries_.drain() || schedule.tuned()) {
    const std::size_t admitted = Admit(frames, schedule, contact.now).size();
    if (admitted == 0) return {};
    frames = frames.first(std::min(admitted, count));
  } else {
    device.sending_c +=
        batteries_.SendingC(airtime, frames.front().power_mw * static_cast<double>(airtime));
  }
  if (contact.frames_left != kUnlimited) contact.frames_left -= static_cast<int>(frames.size());
  device.radio_free = frames.back().end;
  block.frames_unjudged += static_cast<int>(frames.size());
  device.counts->sent += MarkSent(frames, block);
  device.counts->frames += static_cast<double>(std::ssize(frames));
  return frames;
}

// Returns those that may be sent, and has the device pay for them.
[[gnu::noinline]] std::span<Frame> Transmitter::Admit(std::span<Frame> frames,
                                                      const Schedule& schedule, Time now) {
  Device& device = *frames.front().device;
  if (duty_cycle_.binds()) {
    const bool any_band = std::ranges::none_of(schedule.proposals(), [](const auto& proposal) {
      return proposal.tuning.band.has_value();
    });
    const std::size_t allowed = duty_cycle_.Admit(frames, now, any_band);
    device.counts->withheld += static_cast<double>(frames.size() - allowed);
    if (allowed == 0) device.radio_free = duty_cycle_.Reopens(frames.front(), any_band);
    frames = frames.first(allowed);
  }
  if (batteries_.drain()) return frames.first(batteries_.Send(frames));
  device.sending_c += SendingChargeC(frames, batteries_);
  return frames;
}

}  // namespace skyglean
