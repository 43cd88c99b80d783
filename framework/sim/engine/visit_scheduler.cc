#include "sim/engine/visit_scheduler.h"

#include <algorithm>
#include <stdexcept>

#include "sim/model/streams.h"

namespace skyglean {

VisitScheduler::VisitScheduler(const Experiment& experiment, Engine engine, Kernel& kernel,
                               Population& population, EventEngine& event_engine,
                               BatchEngine& batch_engine, SliceEngine& slice_engine)
    : experiment_(experiment),
      kernel_(kernel),
      population_(population),
      event_engine_(event_engine),
      batch_engine_(batch_engine),
      slice_engine_(slice_engine),
      choice_(experiment, engine),
      unslotted_(experiment.policy->traits().unslotted),
      visit_counts_(experiment.clusters.size()) {}

void VisitScheduler::Begin(Random replication, bool watched) {
  watched_ = watched;
  streams_ = StreamFor(replication, Purpose::kVisit);
  next_id_ = 0;
  std::ranges::fill(visit_counts_, 0);
  visits_.Reclaim();
}

void VisitScheduler::Announce(Gateway& gateway, const Stage& stage) {
  const Time horizon = experiment_.duration.value_or(kNever);
  const Time slot = experiment_.radio.slot;
  const Batching batching = choice_.BatchingOf(stage, watched_);
  announced_.clear();
  for (const Window& window : stage.windows) {
    const Time start = kernel_.now() + window.start;
    const Time slots = std::min<Time>(window.slots, (horizon - start) / slot);
    if (slots <= 0) continue;
    Visit& visit = visits_.Take();
    visit = {.gateway = &gateway,
             .cluster = window.site,
             .start = start,
             .end = start + slots * slot,
             .slots = static_cast<int>(slots),
             .range_m = window.range_m,
             .batching = batching,
             .continues = stage.continues};
    kernel_.Schedule(visit.end, *this, ToTag(&visit) + 1);
    announced_.push_back(&visit);
  }
  // After all the ends, so that a window closes before the next one of that instant opens.
  for (Visit* visit : announced_) kernel_.Schedule(visit->start, *this, ToTag(visit));
}

void VisitScheduler::OnEvent(std::int64_t tag) {
  Visit& visit = *FromTag<Visit>(tag - tag % 2);
  if (sliced()) slice_engine_.AdvanceTo(kernel_.now());
  if (tag % 2 == 0) return Open(visit);
  Close(visit);
}

void VisitScheduler::Open(Visit& visit) {
  Gateway::Acquaintance& known = visit.gateway->With(visit.cluster);
  if (known.listening_since != kNever) {
    throw std::runtime_error("a trajectory gave two overlapping windows for one cluster");
  }
  visit.continues = visit.continues && known.record.last_visit_end == visit.start;
  if (visit.continues) {
    known.random = StreamFor(known.random, Purpose::kProlongation);
  } else {
    ++known.record.visits;
    known.visit_start = visit.start;
    known.visit_id = next_id_++;
    known.random = streams_.Derive(visit.cluster).Derive(visit_counts_[visit.cluster]++);
    known.rounds = 0;
  }
  known.listening_since = known.visit_start;
  visit.id = known.visit_id;
  visit.random = known.random;
  visit.first_round = known.rounds;
  const int round_slots = experiment_.call.round_slots;
  const int last_round = (visit.slots - 1) / round_slots;
  known.rounds += last_round + 1;

  ClusterCounts& counts = population_.counts(visit.cluster);
  counts.visited_devices = counts.devices;
  const Time collectable_until =
      unslotted_ ? visit.end : visit.start + last_round * round_slots * experiment_.radio.slot;
  if (collectable_until > counts.collectable_until) {
    counts.collectable_until = collectable_until;
    counts.generated_later = counts.delivered_later = 0;
  }
  if (sliced()) {
    slice_engine_.OnOpen(visit);
  } else if (visit.batching != Batching::kByWindow) {
    event_engine_.OnOpen(visit);
  }
}

void VisitScheduler::Close(Visit& visit) {
  if (sliced()) {
    slice_engine_.OnClose();
  } else if (visit.batching == Batching::kByWindow) {
    batch_engine_.Simulate(visit);
  } else {
    event_engine_.OnClose(visit);
  }
  Gateway::Acquaintance& known = visit.gateway->With(visit.cluster);
  known.listening_since = kNever;
  known.record.last_visit_end = visit.end;
  visit.id = -1;
  visits_.Give(visit);
}

}  // namespace skyglean
