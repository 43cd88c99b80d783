#include "sim/batch/batch_receiver.h"

#include <algorithm>
#include <limits>

#include "core/pool.h"
#include "sim/gateway/gateway.h"

namespace skyglean {
namespace {

constexpr std::size_t kGroupsInBatch = 96;
constexpr std::size_t kFramesInBatch = 256;
constexpr double kNeverSure = std::numeric_limits<double>::infinity();

}  // namespace

BatchReceiver::BatchReceiver(const Experiment& experiment)
    : channel_(experiment.channel),
      slot_(experiment.radio.slot),
      sensitivity_(experiment),
      offsets_(experiment.policy->traits().offsets),
      fades_(*channel_.fading),
      sorter_(experiment.radio.bands) {
  for (int cluster = 0; cluster < std::ssize(experiment.clusters); ++cluster) {
    least_power_mw_.push_back(FromDecibels(experiment.RadioOf(cluster).min_power_dbm));
    lowest_factor_ =
        std::min(lowest_factor_, experiment.RadioOf(cluster).spreading_factors.front());
  }
}

std::span<const Fate> BatchReceiver::Judge(const Window& window, std::span<const Frame> frames,
                                           double least_gain) {
  gateway_ = window.gateway;
  frames_ = frames.data();
  const std::span<Fate> verdicts(Scratch(verdicts_, frames.size()), frames.size());
  std::ranges::fill(verdicts, Fate::kReceived);
  sorter_.Sort(frames, window.slots);
  if (offsets_) sorter_.SplitByTime(frames);
  Hear(window, least_gain);
  if (Demodulators& demodulators = gateway_->demodulators(); demodulators.limited()) {
    for (std::size_t i = 0; i < frames.size(); ++i) {
      if (verdicts[i] != Fate::kTooWeak) demodulators.Request(frames[i], verdicts[i]);
    }
    demodulators.Serve();
  }
  return verdicts;
}

void BatchReceiver::Hear(const Window& window, double least_gain) {
  LinkGeometry& geometry = gateway_->geometry();
  all_audible_ = false;
  if (const LinkGeometry::TimedLeg& leg = geometry.LegAt(window.start);
      !leg.steady || leg.end <= window.start + window.slots * slot_ - (offsets_ ? 1 : slot_)) {
    const auto gain_of = [&geometry](const Frame& frame) {
      return geometry.Gain(*frame.device, frame.start);
    };
    HearCrowded(gain_of);
    HearAlone(gain_of, kNeverSure);  // to find out would cost more than the fade
    return;
  }

  // A frame that is alone needs no fade if it would be audible with the deepest.
  const double deepest = channel_.fading->least_gain();
  const double sure_mw = deepest > 0 ? sensitivity_.LeastMw(lowest_factor_) / deepest : kNeverSure;
  const auto gain_of = [](const Frame& frame) { return frame.device->gain; };
  all_audible_ = least_power_mw_[window.cluster] * least_gain > sure_mw;
  HearCrowded(gain_of);
  if (!all_audible_) HearAlone(gain_of, sure_mw);
}

template <typename GainOf>
void BatchReceiver::HearCrowded(GainOf gain_of) {
  const Frame* frames = frames_;
  const Reception& reception = *channel_.reception;
  const std::uint32_t* crowded = sorter_.crowded().data();
  std::span<const std::uint32_t> ends = sorter_.group_ends();
  for (std::uint32_t first = 0; !ends.empty();) {
    const auto batch_ends = ends.first(std::min(ends.size(), kGroupsInBatch));
    ends = ends.subspan(batch_ends.size());
    const std::span batch(crowded + first, crowded + batch_ends.back());
    Arrival* group = Arrive(batch, gain_of);
    // The next batch's frames, which lie all over the buffer, load while this one is resolved.
    const std::uint32_t* next = batch.data() + batch.size();
    const std::uint32_t* const last = crowded + sorter_.crowded().size();
    for (const std::uint32_t end : batch_ends) {
      const std::size_t size = end - first;
      if (last - next >= 3) {
        for (int i = 0; i < 3; ++i) __builtin_prefetch(frames + *next++);
      }
      if (size > 1) reception.Resolve({group, size});
      group += size;
      first = end;
    }
    GiveVerdicts(batch);
  }
}

template <typename GainOf>
void BatchReceiver::HearAlone(GainOf gain_of, double sure_mw) {
  const Frame* frames = frames_;
  for (std::span<const std::uint32_t> alone = sorter_.Alone(); !alone.empty();) {
    std::span<const std::uint32_t> batch = alone.first(std::min(alone.size(), kFramesInBatch));
    alone = alone.subspan(batch.size());
    if (sure_mw != kNeverSure) {
      std::uint32_t* unsure = Scratch(unsure_, batch.size());
      for (const std::uint32_t i : batch) {
        *unsure = i;
        unsure += static_cast<std::size_t>(frames[i].power_mw * gain_of(frames[i]) <= sure_mw);
      }
      batch = {unsure_.data(), unsure};
    }
    Arrive(batch, gain_of);
    GiveVerdicts(batch);
  }
}

template <typename GainOf>
Arrival* BatchReceiver::Arrive(std::span<const std::uint32_t> batch, GainOf gain_of) {
  const Frame* frames = frames_;
  const std::size_t count = batch.size();
  const double* fades = fades_.Draw(frames, batch, *gateway_);
  Arrival* arrivals = Scratch(arrivals_, count);
#pragma GCC unroll 4
  for (std::size_t i = 0; i < count; ++i) {
    const Frame& frame = frames[batch[i]];
    arrivals[i] = {frame.start, frame.end, frame.power_mw * gain_of(frame) * fades[i],
                   frame.spreading_factor, -1};
  }
  return arrivals;
}

void BatchReceiver::GiveVerdicts(std::span<const std::uint32_t> batch) {
  static_assert(static_cast<int>(Fate::kCollided) + 1 == static_cast<int>(Fate::kReceived));
  const Arrival* arrivals = arrivals_.data();
  Fate* verdicts = verdicts_.data();
#pragma GCC unroll 4
  for (std::size_t i = 0; i < batch.size(); ++i) {
    const int survived = static_cast<int>(arrivals[i].destroyed_by < 0);
    verdicts[batch[i]] = static_cast<Fate>(static_cast<int>(Fate::kCollided) + survived);
  }
  if (all_audible_) return;
  for (std::size_t i = 0; i < batch.size(); ++i) {
    const bool audible = arrivals[i].power_mw >= sensitivity_.LeastMw(arrivals[i].spreading_factor);
    if (!audible) verdicts[batch[i]] = Fate::kTooWeak;
  }
}

}  // namespace skyglean
