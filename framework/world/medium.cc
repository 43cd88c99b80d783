#include "world/medium.h"

#include <algorithm>
#include <limits>

#include "world/pool.h"
#include "world/streams.h"

namespace skyglean {

Medium::Medium(const Experiment& experiment, const Air& air)
    : experiment_(experiment),
      air_(air),
      sorter_(experiment.radio),
      listening_(experiment.clusters.size()) {
  const double noise_mw = experiment.channel.noise->PowerMw(experiment.radio);
  for (int factor = kMinSpreadingFactor; factor <= kMaxSpreadingFactor; ++factor) {
    sensitivity_mw_[factor] = noise_mw * FromDecibels(RequiredSnrDb(factor));
  }
  if (experiment.radio.demodulators > 0) {
    demodulators_.assign(experiment.uavs.size(), Demodulators(experiment.radio.demodulators));
  }
}

void Medium::Begin(Tracer* tracer) {
  tracer_ = tracer;
  std::fill(listening_.begin(), listening_.end(), Span{});
  for (Demodulators& demodulators : demodulators_) demodulators.Reset();
}

void Medium::Settle(Time now, std::span<Visit* const> visits) {
  const std::size_t count = frames().size();
  catch_count_ = 0;
  sorter_.Sort(frames(), air_.extent());
  std::uint8_t* fates = Scratch(fates_, count);
  std::fill_n(fates, count, static_cast<std::uint8_t>(Fate::kOutOfRange));
  for (std::size_t i = 0, unsure = air_.sole_cluster() < 0 ? count : 0; i < unsure; ++i) {
    if (!air_.NewlyEnded(frames()[i])) fates[i] = kNoVerdict;
  }
  for (std::size_t i = 0; tracer_ != nullptr && i < count; ++i) {
    Scratch(ids_, count)[sorter_.places()[i]] = frames()[i].id;
  }

  for (std::size_t first = 0, end = 0; first < visits.size(); first = end) {
    Time since = kNever;
    for (; end < visits.size() && visits[end]->route == visits[first]->route; ++end) {
      listening_[visits[end]->cluster] = {visits[end]->start, visits[end]->end};
      since = std::min(since, visits[end]->start);
    }
    Listen(*visits[first]->route, since, now, end - first == visits.size());
    for (std::size_t i = first; i < end; ++i) listening_[visits[i]->cluster] = {};
  }
  if (!visits.empty() && visits.front()->route != visits.back()->route) {
    // Of two UAVs that receive a frame, a random one gets the credit.
    std::ranges::sort(std::span(catches_.data(), catch_count_),
                      [this](const Catch& a, const Catch& b) {
                        if (a.frame != b.frame) return a.frame < b.frame;
                        const Random lots = FrameStream(frames()[a.frame].key, Purpose::kJoining);
                        return lots.Derive(a.uav).Bits() < lots.Derive(b.uav).Bits();
                      });
  }
  for (std::size_t i = 0; tracer_ != nullptr && i < count; ++i) {
    if (fates[i] == static_cast<std::uint8_t>(Fate::kOutOfRange)) Trace(i, -1, Fate::kOutOfRange);
  }
}

void Medium::Listen(Route& route, Time since, Time now, bool only_listener) {
  const int uav = route.uav();
  const OverlapSorter::Extent& extent = air_.extent();
  if (const Route::TimedLeg leg = route.LegAt(extent.earliest_start);
      extent.latest_start < leg.end) {
    ComputeArrivals(uav, [&route, id = leg.id](const Frame& frame) {
      if (frame.device->gain_leg == id) [[likely]]
        return frame.device->gain;
      return route.Gain(*frame.device, frame.start);
    });
  } else {
    ComputeArrivals(
        uav, [&route](const Frame& frame) { return route.Gain(*frame.device, frame.start); });
  }
  Arrival* arrivals = arrivals_.data();
  const Reception& reception = *experiment_.channel.reception;
  for (const OverlapSorter::Group& group : sorter_.groups()) {
    reception.Resolve({arrivals + group.first, group.end - group.first});
  }
  if (!demodulators_.empty()) ServeDemodulators(uav, since, now);

  const int cluster = air_.sole_cluster();
  const bool heard_all = cluster >= 0 && listening_[cluster].start <= extent.earliest_start &&
                         listening_[cluster].end >= extent.latest_end;
  if (heard_all && only_listener && demodulators_.empty() && tracer_ == nullptr) {
    GiveVerdicts<false>(uav);
  } else {
    GiveVerdicts<true>(uav);
  }
}

template <typename GainOf>
void Medium::ComputeArrivals(int uav, GainOf gain_of) {
  const std::span<const Frame> frames = air_.frames();
  const Fading& fading = *experiment_.channel.fading;
  // A frame that is alone needs no fade if it would be audible with the deepest. A trace shows
  // every power, and since fades are keyed by frame, drawing more changes none of them.
  const double least_gain = tracer_ == nullptr ? fading.least_gain() : 0;
  const double safe_mw = least_gain > 0 ? sensitivity_mw_[kMinSpreadingFactor] / least_gain
                                        : std::numeric_limits<double>::infinity();
  Arrival* arrivals = Scratch(arrivals_, frames.size());
  std::uint32_t* faded = Scratch(faded_, frames.size());
  Random* streams = Scratch(fade_streams_, frames.size());
  const std::uint32_t* places = sorter_.places();
  const std::uint8_t* alone = sorter_.alone();
  std::size_t count = 0;
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const Frame& frame = frames[i];
    const double mean_mw = frame.power_mw * gain_of(frame);
    const std::uint32_t place = places[i];
    arrivals[place] = {frame.start, frame.end, mean_mw, frame.spreading_factor, -1};
    faded[count] = place;
    streams[count] = FrameStream(frame.key, Purpose::kFade, uav);
    count += 1 - (static_cast<std::size_t>(mean_mw > safe_mw) & alone[i]);
  }
  double* fades = Scratch(fades_, count);
  fading.Draw({streams, count}, {fades, count});
#pragma GCC unroll 4
  for (std::size_t i = 0; i < count; ++i) arrivals[faded[i]].power_mw *= fades[i];
}

template <bool kCareful>
void Medium::GiveVerdicts(int uav) {
  const std::span<const Frame> frames = air_.frames();
  const Arrival* arrivals = arrivals_.data();
  const std::uint32_t* places = sorter_.places();
  std::uint8_t* fates = fates_.data();
  Catch* next_catch = Scratch(catches_, catch_count_ + frames.size()) + catch_count_;
  for (std::uint32_t i = 0, count = static_cast<std::uint32_t>(frames.size()); i < count; ++i) {
    const Arrival& arrival = arrivals[places[i]];
    if constexpr (kCareful) {
      const Span& window = listening_[frames[i].device->cluster];
      if (fates[i] == kNoVerdict || arrival.start < window.start || arrival.end > window.end)
        continue;
    }
    static_assert(static_cast<int>(Fate::kCollided) + 1 == static_cast<int>(Fate::kReceived));
    std::uint32_t survived = static_cast<std::uint32_t>(arrival.destroyed_by) >> 31;
    auto fate = static_cast<std::uint8_t>(static_cast<std::uint32_t>(Fate::kCollided) + survived);
    const bool refused =
        kCareful && !demodulators_.empty() && demodulators_[uav].Refused(frames[i]);
    if (!Audible(arrival) || refused) [[unlikely]] {
      fate = static_cast<std::uint8_t>(Audible(arrival) ? Fate::kNoDemodulator : Fate::kTooWeak);
      survived = 0;
    }
    fates[i] = kCareful ? std::max(fates[i], fate) : fate;
    *next_catch = {i, uav};
    next_catch += survived;
    if (kCareful && tracer_ != nullptr) Trace(i, uav, static_cast<Fate>(fate));
  }
  catch_count_ = next_catch - catches_.data();
}

void Medium::ServeDemodulators(int uav, Time since, Time now) {
  audible_.clear();
  const std::uint32_t* place = sorter_.places();
  for (const Frame& frame : frames()) {
    if (Audible(arrivals_[*place++]) && frame.start >= since) audible_.push_back(&frame);
  }
  demodulators_[uav].Serve(audible_, now);
}

void Medium::Trace(std::size_t index, int uav, Fate fate) {
  const Frame& frame = frames()[index];
  const std::uint32_t place = sorter_.places()[index];
  std::int64_t destroyed_by = -1;
  if (fate == Fate::kCollided) {
    const auto groups = sorter_.groups();
    const auto group = std::partition_point(groups.begin(), groups.end(),
                                            [&](const auto& other) { return other.end <= place; });
    destroyed_by = ids_[group->first + arrivals_[place].destroyed_by];
  }
  const auto kind = static_cast<Content::Kind>(frame.kind);
  tracer_->OnFrame(
      {.id = frame.id,
       .start = frame.start,
       .end = frame.end,
       .cluster = frame.device->cluster,
       .device = frame.device->number,
       .uav = uav,
       .slot = frame.slot,
       .band = frame.band,
       .spreading_factor = frame.spreading_factor,
       .content = kind,
       .message = kind == Content::Kind::kPlain ? frame.exchange->messages[frame.index].number : -1,
       .transmit_dbm = ToDecibels(frame.power_mw),
       .received_dbm = uav < 0 ? std::numeric_limits<double>::quiet_NaN()
                               : ToDecibels(arrivals_[place].power_mw),
       .fate = fate,
       .destroyed_by = destroyed_by});
}

}  // namespace skyglean
