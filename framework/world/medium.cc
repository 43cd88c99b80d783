#include "world/medium.h"

#include <algorithm>
#include <limits>
#include <tuple>

#include "world/pool.h"
#include "world/streams.h"

namespace skyglean {
namespace {

bool StartsLater(const Frame& a, const Frame& b) {
  return a.start != b.start ? a.start > b.start : a.id > b.id;
}

}  // namespace

Medium::Medium(const Experiment& experiment, bool fine_steps)
    : experiment_(experiment),
      fine_steps_(fine_steps),
      sorter_(experiment.radio.bands),
      listening_(experiment.clusters.size()) {
  const double noise_mw = experiment.channel.noise->PowerMw(experiment.radio);
  for (int i = 0; i < kSpreadingFactorCount; ++i) {
    sensitivity_mw_[i] = noise_mw * FromDecibels(RequiredSnrDb(kMinSpreadingFactor + i));
  }
  if (experiment.radio.demodulators > 0) {
    demodulators_.assign(experiment.uavs.size(), Demodulators(experiment.radio.demodulators));
  }
}

void Medium::Begin(Tracer* tracer) {
  tracer_ = tracer;
  size_ = started_ = 0;
  later_.clear();
  std::fill(listening_.begin(), listening_.end(), Span{});
  for (Demodulators& demodulators : demodulators_) demodulators.Reset();
}

Frame* Medium::Reserve(std::size_t count) { return Scratch(frames_, size_ + count) + size_; }

void Medium::Settle(Time now, std::span<Visit* const> visits) {
  now_ = now;
  catch_count_ = 0;
  if (!GatherStarted()) {
    started_ = 0;
    return;
  }
  sorter_.Sort(frames(), earliest_start_, latest_start_);

  // `visits` is sorted by UAV.
  int listeners = 0;
  for (std::size_t first = 0, end = 0; first < visits.size(); first = end, ++listeners) {
    Time since = kNever;
    for (; end < visits.size() && visits[end]->route == visits[first]->route; ++end) {
      listening_[visits[end]->cluster] = {visits[end]->start, visits[end]->end};
      since = std::min(since, visits[end]->start);
    }
    Listen(*visits[first]->route, since);
    for (std::size_t i = first; i < end; ++i) listening_[visits[i]->cluster] = {};
  }
  if (listeners > 1) {
    std::sort(catches_.data(), catches_.data() + catch_count_, [&](const Catch& a, const Catch& b) {
      const Frame& x = frames_[a.frame];
      const Frame& y = frames_[b.frame];
      return std::tie(x.start, x.id, a.uav) < std::tie(y.start, y.id, b.uav);
    });
  }
  if (tracer_ == nullptr) return;
  for (const Frame& frame : frames()) {
    if (NewlyJudged(frame) && frame.fate == Fate::kOutOfRange) Trace(frame, -1, 0, frame.fate);
  }
}

// Moves the frames that have started to the front. Returns whether any of them has newly ended.
bool Medium::GatherStarted() {
  while (!later_.empty() && later_.front().start < now_) {
    std::pop_heap(later_.begin(), later_.end(), StartsLater);
    *Reserve(1) = later_.back();
    Commit(1);
    later_.pop_back();
  }
  Frame* frames = frames_.data();
  const Time now = now_;
  Time earliest_start = kNever;
  Time latest_start = 0;
  Time latest_end = 0;
  std::size_t started = 0;
  bool ended = false;
  for (std::size_t i = 0, size = size_; i < size; ++i) {
    if (frames[i].start >= now) continue;
    earliest_start = std::min(earliest_start, frames[i].start);
    latest_start = std::max(latest_start, frames[i].start);
    latest_end = std::max(latest_end, frames[i].end);
    ended |= !frames[i].judged & (frames[i].end <= now);
    if (started != i) std::swap(frames[started], frames[i]);
    ++started;
  }
  earliest_start_ = earliest_start;
  latest_start_ = latest_start;
  latest_end_ = latest_end;
  started_ = started;
  for (; fine_steps_ && size_ > started; --size_) {
    later_.push_back(frames[size_ - 1]);
    std::push_heap(later_.begin(), later_.end(), StartsLater);
  }
  return ended;
}

void Medium::Listen(Route& route, Time since) {
  const int uav = route.uav();
  ComputeArrivals(route);
  Arrival* arrivals = arrivals_.data();
  const Reception& reception = *experiment_.channel.reception;
  for (const OverlapSorter::Group& group : sorter_.groups()) {
    reception.Resolve({arrivals + group.first, arrivals + group.end});
  }
  const bool limited = !demodulators_.empty();
  if (limited) ServeDemodulators(uav, since);

  Catch* catches = Scratch(catches_, catch_count_ + started_);
  std::size_t count = catch_count_;
  Frame* frames = frames_.data();
  const Span* listening = listening_.data();
  const bool traced = tracer_ != nullptr;
  const std::uint32_t* places = sorter_.places().data();
  for (const std::uint32_t index : sorter_.by_time()) {
    const std::uint32_t place = *places++;
    Frame& frame = frames[index];
    const Span& window = listening[frame.device->cluster];
    if (!NewlyJudged(frame) || frame.start < window.start || frame.end > window.end) continue;
    const Arrival& arrival = arrivals[place];
    auto fate = static_cast<Fate>(static_cast<int>(Fate::kCollided) +
                                  static_cast<int>(arrival.destroyed_by < 0));
    if (!Audible(arrival)) {
      fate = Fate::kTooWeak;
    } else if (limited && demodulators_[uav].Refused(frame)) {
      fate = Fate::kNoDemodulator;
    }
    frame.fate = std::max(frame.fate, fate);
    catches[count] = {index, uav};
    count += static_cast<std::size_t>(fate == Fate::kReceived);
    if (traced) Trace(frame, uav, place, fate);
  }
  catch_count_ = count;
}

void Medium::ComputeArrivals(Route& route) {
  const Fading& fading = *experiment_.channel.fading;
  // A trace shows every power. Fades are keyed by frame, so drawing more changes none of them.
  const double least_gain = tracer_ == nullptr ? fading.least_gain() : -1;
  Arrival* arrivals = Scratch(arrivals_, started_);
  std::uint32_t* faded = Scratch(faded_, started_);
  Random* streams = Scratch(fade_streams_, started_);
  const Frame* frames = frames_.data();
  const int uav = route.uav();
  std::size_t count = 0;
  std::uint32_t place = 0;
  for (const std::uint32_t index : sorter_.by_band()) {
    const Frame& frame = frames[index];
    const double mean_mw = frame.power_mw * route.Gain(*frame.device, frame.start);
    arrivals[place] = {frame.start, frame.end, mean_mw, frame.spreading_factor, -1};
    const bool safe =
        mean_mw * least_gain >= sensitivity_mw_[frame.spreading_factor - kMinSpreadingFactor];
    faded[count] = place;
    streams[count] = FadeStream(frame.random, uav);
    count += static_cast<std::size_t>(!(safe & sorter_.alone(place)));
    ++place;
  }
  double* fades = Scratch(fades_, count);
  fading.Draw({streams, count}, {fades, count});
  for (std::size_t i = 0; i < count; ++i) arrivals[faded[i]].power_mw *= fades[i];
}

void Medium::ServeDemodulators(int uav, Time since) {
  audible_.clear();
  for (std::size_t i = 0; i < started_; ++i) {
    const Frame& frame = frames_[sorter_.by_time()[i]];
    if (frame.start >= since && Audible(arrivals_[sorter_.places()[i]])) audible_.push_back(&frame);
  }
  demodulators_[uav].Serve(audible_, now_);
}

void Medium::Trace(const Frame& frame, int uav, std::size_t place, Fate fate) const {
  std::int64_t destroyed_by = -1;
  if (fate == Fate::kCollided) {
    const auto groups = sorter_.groups();
    const auto group = std::partition_point(groups.begin(), groups.end(),
                                            [&](const auto& other) { return other.end <= place; });
    destroyed_by = frames_[sorter_.by_band()[group->first + arrivals_[place].destroyed_by]].id;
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

void Medium::Sweep() {
  if (started_ == 0) return;
  std::size_t kept = 0;
  if (latest_end_ > now_) {
    Time on_air_since = now_;
    for (const Frame& frame : frames()) {
      if (frame.end > now_) on_air_since = std::min(on_air_since, frame.start);
    }
    for (const Frame& frame : frames()) {
      if (frame.end <= on_air_since) continue;
      frames_[kept] = frame;
      frames_[kept++].judged = frame.end <= now_;
    }
  }
  for (std::size_t i = started_; i < size_; ++i) frames_[kept++] = frames_[i];
  size_ = kept;
  started_ = 0;
}

Time Medium::NextChange() const {
  Time next = later_.empty() ? kNever : later_.front().start + 1;
  for (std::size_t i = 0; i < size_; ++i) {
    if (!frames_[i].judged) next = std::min(next, frames_[i].end);
  }
  return next;
}

}  // namespace skyglean
