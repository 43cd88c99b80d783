#include "backhaul/server/network.h"

#include <simgrid/plugins/energy.h>
#include <simgrid/version.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <simgrid/kernel/resource/Model.hpp>
#include <simgrid/s4u/Comm.hpp>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Exec.hpp>
#include <simgrid/s4u/Host.hpp>
#include <simgrid/s4u/Link.hpp>
#include <stdexcept>
#include <utility>

namespace skyglean::server {
namespace {

constexpr double kNoEvent = std::numeric_limits<double>::infinity();
constexpr double kPrecisionS = 1e-9;  // SimGrid takes closer times to be equal

double Clock() { return s4u::Engine::get_clock(); }

double Utilisation(const s4u::Link& link) {
  if (link.get_bandwidth() == 0) return 0;
#if SIMGRID_VERSION >= 33400
  return link.get_load() / link.get_bandwidth();
#else
  return link.get_usage() / link.get_bandwidth();
#endif
}

// The model's own record of a transmission or a computation. Going through the Comm would not do,
// since in SimGrid 3.32 it can be suspended only once.
simgrid::kernel::resource::Action& FlowOf(const s4u::Activity& comm) {
  for (auto* model : s4u::Engine::get_instance()->get_all_models()) {
    for (auto& action : *model->get_started_action_set()) {
      if (action.get_activity() == comm.get_impl()) return action;
    }
  }
  throw std::logic_error("an activity is missing from SimGrid's models");
}

bool IsOn(const Hop& hop) {
  return hop.from->is_on() && (hop.to == nullptr || hop.to->is_on()) &&
         std::ranges::all_of(hop.links, &s4u::Link::is_on);
}

// SimGrid's solver ignores a resource without capacity, or aborts on it, so what needs one is
// paused.
bool LacksCapacity(const Hop& hop) {
  if (hop.to == nullptr) return hop.from->get_available_speed() == 0;
  return std::ranges::any_of(hop.links,
                             [](const s4u::Link* link) { return link->get_bandwidth() == 0; });
}

}  // namespace

protocol::Reply Network::Obey(const std::vector<protocol::Command>& commands) {
  using Kind = protocol::Command::Kind;
  for (const protocol::Command& command : commands) {
    AdvanceTo(command.time);
    if (command.kind == Kind::kSend)
      jobs_.push_back({command.transfer, command.uav, command.amount});
    if (command.kind == Kind::kSetRate) SetRate(command.uav, command.amount);
    if (command.kind == Kind::kFinish) reply_.energy = Energy();
    Settle();
  }
  reply_.next_event = FromSeconds(NextNoticeS());
  return std::exchange(reply_, {});
}

// SimGrid's events keep their exact times, and count as happening at the nearest nanosecond.
void Network::AdvanceTo(Time time) {
  const double time_s = ToSeconds(time);
  while (true) {
    const double next_s = NextEventS();
    if (FromSeconds(next_s) <= time) {
      Step(next_s);
    } else if (Clock() < time_s) {
      Step(time_s);
    } else {
      return;
    }
  }
}

// The load of each link is constant during a step.
void Network::Step(double time_s) {
  const double start_s = Clock();
  // SimGrid adds a difference to its clock, which is exact only if the clock at most doubles. After
  // some weeks, missing by one bit would put an event in the past, where it would never happen.
  if (start_s > 0 && time_s > 1e5 && time_s > 2 * start_s) time_s *= 0.75;
  // SimGrid's own link_energy plugin would miss changes of load in mid-transfer.
  double power_w = 0;
  for (const PoweredLink& powered : platform_.powered_links) {
    double load = 0;
    for (const s4u::Link* link : powered.directions) load = std::max(load, Utilisation(*link));
    power_w += powered.idle_w + (powered.busy_w - powered.idle_w) * load;
  }
  platform_.engine->run_until(std::max(time_s, start_s));
  link_energy_j_ += power_w * (Clock() - start_s);
  Settle();
}

double Network::NextEventS() const {
  double next_s = kNoEvent;
  for (simgrid::kernel::resource::Model* model : platform_.engine->get_all_models()) {
    if (!model->next_occurring_event_is_idempotent()) continue;
    const double wait_s = model->next_occurring_event(Clock());
    if (wait_s >= 0) next_s = std::min(next_s, Clock() + wait_s);
  }
  // Profiles may repeat for ever, so they count only while they can affect a transfer.
  const bool affected = std::ranges::any_of(jobs_, [this](const Job& job) {
    return !cut_off_[job.uav] || !platform_.paths[job.uav][job.hop].upload;
  });
  if (affected) next_s = std::min(next_s, platform_.profiles.NextChangeS());
  return std::max(next_s, Clock());
}

// The earliest that there may be news. The end of a lone transmission's latency is none, and
// passing over it saves one round trip in three.
double Network::NextNoticeS() const {
  const double next_s = NextEventS();
  if (jobs_.size() != 1) return next_s;
  const Job& job = jobs_.front();
  const Hop& hop = platform_.paths[job.uav][job.hop];
  if (!job.activity || hop.links.empty() || Clock() >= job.flows_from_s) return next_s;
  double bytes_per_s = kNoEvent;
  for (const s4u::Link* link : hop.links) {
    bytes_per_s = std::min(bytes_per_s, link->get_bandwidth());
  }
  const double end_s = job.flows_from_s + job.bytes / bytes_per_s;
  return cut_off_[job.uav] ? next_s : std::min(end_s, platform_.profiles.NextChangeS());
}

void Network::SetRate(int uav, double bit_per_s) {
  cut_off_[uav] = bit_per_s == 0;
  if (cut_off_[uav] || !platform_.own_links) return;
  const Hop& upload = *std::ranges::find(platform_.paths[uav], true, &Hop::upload);
  upload.links.front()->set_bandwidth(bit_per_s / 8);
}

void Network::Settle() {
  for (auto job = jobs_.begin(); job != jobs_.end();) {
    job = Progress(*job) ? jobs_.erase(job) : std::next(job);
  }
}

// Takes a job as far as it can go at this instant. Returns true once it is at the sink.
bool Network::Progress(Job& job) {
  using State = s4u::Activity::State;
  const std::vector<Hop>& path = platform_.paths[job.uav];
  const State state = job.activity ? job.activity->get_state() : State::INITED;
  // When a profile turns off a host or link, the hop starts again once all of them are back.
  if (state == State::FINISHED || state == State::FAILED) job.activity = nullptr;
  if (state == State::FINISHED) {
    const Hop& done = path[job.hop++];
    if (done.to == nullptr) job.bytes = std::round(job.bytes * platform_.processing.output);
    if (done.upload) reply_.notices.push_back({protocol::Notice::Kind::kUploaded, job.transfer});
    if (job.hop == path.size()) {
      reply_.notices.push_back({protocol::Notice::Kind::kDelivered, job.transfer});
      return true;
    }
  }

  const Hop& hop = path[job.hop];
  const bool blocked = (hop.upload && cut_off_[job.uav]) || LacksCapacity(hop);
  if (!job.activity) {
    if (!blocked && IsOn(hop)) Begin(job, hop);
  } else if (blocked != job.paused && Clock() > job.flows_from_s - kPrecisionS) {
    // Not sooner, because SimGrid forgets the rest of a suspended transmission's latency.
    job.paused = blocked;
    blocked ? FlowOf(*job.activity).suspend() : FlowOf(*job.activity).resume();
  }
  return false;
}

void Network::Begin(Job& job, const Hop& hop) const {
  job.paused = false;
  job.bytes = std::max(job.bytes, 1.0);  // an empty transmission would never end
  if (hop.to == nullptr) {
    const double flops = job.bytes * platform_.processing.flops_per_byte;
    job.activity = s4u::Exec::init()->set_flops_amount(flops)->set_host(hop.from);
    job.activity->start();
    return;
  }
  std::vector<s4u::Link*> links;
  double latency_s = 0;
  hop.from->route_to(hop.to, links, &latency_s);
  job.flows_from_s = Clock() + latency_s;
  job.activity = s4u::Comm::sendto_async(hop.from, hop.to, static_cast<std::uint64_t>(job.bytes));
  // SimGrid would hold it to the bandwidth of this instant, even after a link has become faster.
  simgrid::kernel::resource::Action& flow = FlowOf(*job.activity);
  flow.set_user_bound(-1);
  flow.set_bound(-1);
  // What its share is reckoned by once it has been paused. SimGrid would forget the latency.
  if (latency_s > 0) flow.set_sharing_penalty_no_update(latency_s);
}

BackhaulEnergy Network::Energy() const {
  BackhaulEnergy energy{.links_j = link_energy_j_};
  if (!platform_.powered_hosts) return energy;
  for (const s4u::Host* host : platform_.engine->get_all_hosts()) {
    energy.hosts_j += sg_host_get_consumed_energy(host);
  }
  return energy;
}

}  // namespace skyglean::server
