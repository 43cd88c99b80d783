#ifndef SKYGLEAN_SIM_DEVICE_FRAME_BUILDER_H_
#define SKYGLEAN_SIM_DEVICE_FRAME_BUILDER_H_

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/prefetch.h"
#include "sim/device/contact_state.h"
#include "sim/device/slot_picker.h"
#include "sim/model/experiment.h"
#include "sim/radio/frame.h"

namespace skyglean {

// Turns proposals into frames: draws what the policy left open, and checks what it chose.
class FrameBuilder {
 public:
  explicit FrameBuilder(const Experiment& experiment);

  // Fills in a frame for each proposal, in order of time, and returns the sum of their airtimes.
  // Throws PolicyFault.
  Time Build(const Schedule& schedule, ContactState& state, std::span<Frame> frames);

  void Prefetch(int cluster) const { PrefetchAll(settings_[cluster]); }

 private:
  static constexpr int kMostFactors = kMaxSpreadingFactor - kLowestSpreadingFactor + 1;

  // Of one cluster.
  struct Setting {
    const Radio* radio = nullptr;
    double full_power_mw = 0;
    struct Factor {
      // Of a plain and of a coded frame; 0 if it cannot be sent.
      std::array<Time, 2> airtimes{};
      std::uint8_t value = 0;
    };
    std::array<Factor, kMostFactors> factors;  // those of the radio
    std::uint64_t factor_count = 0;
    std::array<std::uint8_t, kMaxSpreadingFactor + 1> places{};  // in `factors`, by value
    std::array<bool, 2> always_fits = {true, true};              // a plain and a coded frame
  };

  // What is known of all the proposals, so that the loop over them need not ask each. If they are
  // alike, they are one valid run of plain messages or random combinations.
  enum class Kinds { kAlike, kUntuned, kAny };

  // `for_each_turn` calls its argument with each Turn.
  template <Kinds kKinds, typename ForEachTurn>
  Time Fill(const Schedule& schedule, ContactState& state, Frame* frames,
            ForEachTurn for_each_turn);
  template <Kinds kKinds>
  [[gnu::noinline, gnu::flatten]] Time BuildSlotted(const Schedule& schedule, ContactState& state,
                                                    Frame* frames);
  template <Kinds kKinds>
  Time BuildUnslotted(const Schedule& schedule, ContactState& state, std::span<Frame> frames);
  bool IsValidRun(const Schedule& schedule, const ContactState& state) const;
  void AddHeader(const Schedule& schedule, Frame& frame) const;
  int PlainBytes(int cluster) const;
  void AddClockError(Time now, std::span<Frame> frames) const;
  Time Offset(const Tuning& tuning, Time airtime) const;
  // Applies the policy's choices, and returns the frame's spreading factor.
  static const Setting::Factor& Tune(const Tuning& tuning, const Setting& setting,
                                     const Setting::Factor& drawn, Frame& frame);
  static const Setting::Factor& FactorOf(const Setting& setting, int value);
  [[noreturn]] void RejectOffset(const Tuning& tuning, Time airtime) const;
  [[noreturn]] void RejectSize(const Frame& frame) const;

  const Experiment& experiment_;
  const Radio& radio_;
  PolicyTraits traits_;
  SlotPicker picker_;
  std::vector<Setting> settings_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_DEVICE_FRAME_BUILDER_H_
