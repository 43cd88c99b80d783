#include "sim/batch/slice_receiver.h"

#include <algorithm>
#include <array>
#include <utility>

namespace skyglean {

SliceReceiver::SliceReceiver(const Experiment& experiment, Gateway& gateway,
                             TransmissionBuffer& buffer, Collector& collector,
                             DeliveryCounters& counters)
    : reception_(*experiment.channel.reception),
      gateway_(gateway),
      buffer_(buffer),
      collector_(experiment, buffer, collector, counters),
      counters_(counters),
      sensitivity_(experiment),
      fades_(*experiment.channel.fading),
      latest_(experiment.radio.bands),
      band_places_(experiment.radio.bands) {}

void SliceReceiver::Begin() {
  open_windows_ = 0;
  turned_on_ = false;
  carried_ = 0;
  collector_.Begin();
}

// A radio that is turned on hears anew what is on the air, and knows nothing of what has ended.
void SliceReceiver::OnOpen(const Visit& visit) {
  if (open_windows_++ > 0 || visit.continues) return;
  turned_on_ = true;
  order_ = sorter_.Sort(buffer_.frames(), carried_, visit.start, visit.start);
  Carry(visit.start);
}

[[gnu::flatten]] void SliceReceiver::Judge(Time from, Time until) {
  order_ = sorter_.Sort(buffer_.frames(), carried_, from, until);
  Heard* const heard = Scratch(heard_, order_.size());
  if (open_windows_ > 0) {
    Hear(std::exchange(turned_on_, false) ? 0 : carried_);
    Acquire(carried_);
    Resolve(Crowded());
  } else {
    std::fill(heard + carried_, heard + order_.size(), Heard{});
  }
  Carry(Settle(until));
}

void SliceReceiver::Finish() {
  const std::span<const Frame> frames = buffer_.frames();
  for (std::size_t i = 0; i < frames.size(); ++i) {
    if (i < carried_ && heard_[i].settled) continue;
    counters_.CountFrames(frames[i].device->cluster, Fate::kOutOfRange, 1);
    collector_.Collect(gateway_, frames[i], Fate::kOutOfRange);
  }
}

void SliceReceiver::Hear(std::size_t first) {
  if (first == order_.size()) return;
  const Frame* const frames = buffer_.frames().data();
  const double* fade = fades_.Draw(frames, order_.subspan(first), gateway_);
  LinkGeometry& geometry = gateway_.geometry();
  // The leg on which all of them start, if there is one.
  const LinkGeometry::TimedLeg& first_leg = geometry.LegAt(frames[order_[first]].start);
  const std::int64_t leg = frames[order_.back()].start < first_leg.end ? first_leg.id : -2;
  Heard* heard = heard_.data() + first;
  for (const std::uint32_t i : order_.subspan(first)) {
    const Frame& frame = frames[i];
    const double power_mw =
        frame.power_mw *
        (frame.device->gain_leg == leg ? frame.device->gain
                                       : geometry.Gain(*frame.device, frame.start)) *
        *fade++;
    const bool audible = power_mw >= sensitivity_.LeastMw(frame.spreading_factor);
    *heard++ = {power_mw, audible ? Fate::kReceived : Fate::kTooWeak, false};
  }
}

void SliceReceiver::Acquire(std::size_t first) {
  Demodulators& demodulators = gateway_.demodulators();
  if (!demodulators.limited()) return;
  const Frame* const frames = buffer_.frames().data();
  Heard* heard = heard_.data() + first;
  for (const std::uint32_t i : order_.subspan(first)) {
    Fate& fate = heard++->fate;
    if (fate == Fate::kTooWeak) continue;
    if (sorter_.any_ties()) {
      demodulators.Request(frames[i], fate);
    } else {
      demodulators.Take(frames[i].start, frames[i].end, fate);
    }
  }
  demodulators.Serve();
}

// Returns the places, in the order of starts, of the frames that overlap another in their band.
std::span<const std::uint32_t> SliceReceiver::Crowded() {
  const Frame* const frames = buffer_.frames().data();
  const std::size_t count = order_.size();
  std::ranges::fill(latest_, Latest{0, count});
  Latest* const latest = latest_.data();
  // A frame that starts in a busy band marks itself and the one before.
  std::uint32_t* const marks = Scratch(crowded_, count + 1);
  const std::uint32_t* const order = order_.data();
#pragma GCC unroll 4
  for (std::size_t i = 0; i < count; ++i) {
    const Frame& frame = frames[order[i]];
    Latest& band = latest[frame.band];
    marks[band.place] |= marks[i] = static_cast<std::uint32_t>(frame.start < band.busy_until);
    band = {std::max(band.busy_until, frame.end), i};
  }
  std::size_t marked = 0;
#pragma GCC unroll 4
  for (std::uint32_t i = 0; i < count; ++i) {
    const std::uint32_t mark = marks[i];
    marks[marked] = i;
    marked += mark;
  }
  return {marks, marked};
}

// Lays those out band by band, and has the model resolve each chain of overlaps.
void SliceReceiver::Resolve(std::span<const std::uint32_t> crowded) {
  const Frame* const frames = buffer_.frames().data();
  const std::size_t count = crowded.size();
  std::ranges::fill(band_places_, 0);
  std::uint32_t* const band_places = band_places_.data();
  const std::uint32_t* const order = order_.data();
  for (const std::uint32_t i : crowded) ++band_places[frames[order[i]].band];
  std::uint32_t sum = 0;
  for (std::uint32_t& place : band_places_) sum += std::exchange(place, sum);
  Heard* const heard = heard_.data();
  Arrival* const arrivals = Scratch(arrivals_, count);
  std::uint32_t* const places = Scratch(places_, count);
  for (std::size_t i = 0; i < count; ++i) {
    const Frame& frame = frames[order[crowded[i]]];
    const std::uint32_t place = places[i] = band_places[frame.band]++;
    arrivals[place] = {frame.start, frame.end, heard[crowded[i]].power_mw, frame.spreading_factor,
                       -1};
  }

  std::uint32_t* const starts = Scratch(chain_starts_, count + 1);
  std::size_t chains = 0;
  std::uint32_t next = 0;
  for (const std::uint32_t band_end : band_places_) {
    for (Time busy_until = 0; next < band_end; ++next) {
      starts[chains] = next;
      chains += static_cast<std::size_t>(arrivals[next].start >= busy_until);
      busy_until = std::max(busy_until, arrivals[next].end);
    }
  }
  starts[chains] = next;
  for (std::size_t chain = 0; chain < chains; ++chain) {
    reception_.Resolve({arrivals + starts[chain], arrivals + starts[chain + 1]});
  }
  static_assert(static_cast<int>(Fate::kCollided) + 1 == static_cast<int>(Fate::kReceived));
  for (std::size_t i = 0; i < count; ++i) {
    const int lost = static_cast<int>(arrivals[places[i]].destroyed_by >= 0);
    Fate& fate = heard[crowded[i]].fate;
    fate = static_cast<Fate>(
        std::min(static_cast<int>(fate), static_cast<int>(Fate::kReceived) - lost));
  }
}

Time SliceReceiver::Settle(Time until) {
  const Frame* const frames = buffer_.frames().data();
  Heard* heard = heard_.data();
  Time since = until;
  // Of the current run of frames from one cluster.
  int cluster = -1;
  Time listening_since = kNever;
  std::array<std::int64_t, kFateCount> counts{};
  const auto end_run = [&] {
    collector_.Flush(gateway_);
    for (int fate = 0; fate < kFateCount; ++fate) {
      if (counts[fate] == 0) continue;
      counters_.CountFrames(cluster, static_cast<Fate>(fate), counts[fate]);
      if (fate > 0)
        counters_.CountVerdicts(gateway_, cluster, static_cast<Fate>(fate), counts[fate]);
    }
    counts = {};
  };
  for (const std::uint32_t i : order_) {
    const Frame& frame = frames[i];
    Heard& hearing = *heard++;
    if (frame.end > until) since = std::min(since, frame.start);
    if (frame.end > until || std::exchange(hearing.settled, true)) continue;
    if (frame.device->cluster != cluster) {
      end_run();
      cluster = frame.device->cluster;
      listening_since = gateway_.ListeningSince(cluster);
    }
    const Fate fate = listening_since <= frame.start ? hearing.fate : Fate::kOutOfRange;
    ++counts[static_cast<int>(fate)];
    collector_.Collect(gateway_, frame, fate);
  }
  end_run();
  return since;
}

void SliceReceiver::Carry(Time since) {
  const std::span<const Frame> frames = buffer_.frames();
  std::uint32_t* const chosen = Scratch(chosen_, frames.size());
  std::size_t carried = 0;
  const std::span<const std::uint32_t> order = order_;
  for (std::size_t i = 0; i < order.size(); ++i) {
    if (frames[order[i]].end <= since) continue;
    chosen[carried] = order[i];
    heard_[carried++] = heard_[i];
  }
  carried_ = carried;
  buffer_.Retain({chosen, std::ranges::copy(sorter_.later(), chosen + carried_).out});
}

}  // namespace skyglean
