#include "backhaul/simgrid_session.h"

#include <algorithm>
#include <stdexcept>
#include <string>
#include <utility>

namespace skyglean {

using protocol::Command;

SimGridSession::SimGridSession(const SimGridLaunch& launch,
                               const std::vector<RateSchedule>& schedules)
    : launch_(launch) {
  for (const RateSchedule& schedule : schedules) senders_.push_back({schedule});
}

SimGridSession::~SimGridSession() {
  if (process_ && !replicating_) SimGridProcess::GiveBack(std::move(process_));
}

void SimGridSession::Begin(BackhaulListener& listener) {
  if (std::exchange(replicating_, false)) process_.reset();
  listener_ = &listener;
  for (Sender& sender : senders_) {
    sender.schedule.Clear();
    sender.transfer.reset();
    sender.rate = {};
  }
  commands_.clear();
  notices_.clear();
  now_ = 0;
  next_event_ = kNever;
}

void SimGridSession::OnMove(const Move& move) {
  senders_[move.uav].schedule.OnMove(move, now_);
  if (senders_[move.uav].transfer) UpdateRate(move.uav);
}

void SimGridSession::Send(const Transfer& transfer) {
  senders_[transfer.uav].transfer = transfer.id;
  UpdateRate(transfer.uav);
  commands_.push_back(
      {Command::Kind::kSend, transfer.uav, now_, transfer.id, static_cast<double>(transfer.bytes)});
}

Time SimGridSession::NextEvent() {
  if (!commands_.empty()) Exchange();
  Time next = notices_.empty() ? next_event_ : now_;
  for (const Sender& sender : senders_) {
    if (sender.transfer) next = std::min(next, sender.rate.until);
  }
  return std::max(next, now_);
}

void SimGridSession::AdvanceTo(Time time) {
  now_ = time;
  for (int uav = 0; uav < std::ssize(senders_); ++uav) {
    if (senders_[uav].transfer && senders_[uav].rate.until <= time) UpdateRate(uav);
  }
  if (next_event_ <= time) {
    commands_.push_back({.kind = Command::Kind::kAdvance, .time = time});
    Exchange();
  }
  for (const protocol::Notice& notice : std::exchange(notices_, {})) {
    if (notice.kind == protocol::Notice::Kind::kDelivered) {
      listener_->OnDelivered(notice.transfer);
    } else {
      std::ranges::find(senders_, notice.transfer, &Sender::transfer)->transfer.reset();
      listener_->OnUploaded(notice.transfer);
    }
  }
}

BackhaulEnergy SimGridSession::Finish(Time end) {
  commands_.push_back({.kind = Command::Kind::kFinish, .time = end});
  const BackhaulEnergy energy = Exchange();
  replicating_ = false;
  return energy;
}

void SimGridSession::UpdateRate(int uav) {
  Sender& sender = senders_[uav];
  const RateSchedule::Rate rate = sender.schedule.At(now_);
  if (rate.bit_per_s != sender.rate.bit_per_s) {
    commands_.push_back(
        {.kind = Command::Kind::kSetRate, .uav = uav, .time = now_, .amount = rate.bit_per_s});
  }
  sender.rate = rate;
}

BackhaulEnergy SimGridSession::Exchange() {
  replicating_ = true;
  try {
    if (!process_) process_ = SimGridProcess::Borrow(launch_);
    const auto reply =
        protocol::Decode<protocol::Reply>(process_->Ask(protocol::Encode(commands_)));
    commands_.clear();
    next_event_ = reply.next_event;
    notices_.insert(notices_.end(), reply.notices.begin(), reply.notices.end());
    return reply.energy;
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(std::string("SimGrid failed: ") + error.what());
  }
}

}  // namespace skyglean
