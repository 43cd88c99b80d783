#ifndef SKYGLEAN_SIM_RADIO_RECEIVER_H_
#define SKYGLEAN_SIM_RADIO_RECEIVER_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "sim/mobility/slow_fades.h"
#include "sim/model/streams.h"
#include "sim/radio/group_judge.h"
#include "sim/radio/transmission.h"
#include "skyglean/receiver.h"

namespace skyglean {

class Medium;
class StatefulJudge;

// The receiving half of a radio, a gateway's or a device's. It works out each transmission's power,
// holds it against the noise, and has the reception model judge it against the others.
class Receiver {
 public:
  enum class Owner { kDevice, kUav, kStaticGateway };

  // What a device listens to, and where.
  struct Spot {
    int band;
    int spreading_factor;
    Position position;
  };

  Receiver(const Receiver&) = delete;
  Receiver& operator=(const Receiver&) = delete;
  virtual ~Receiver();

  // 0 while it is off, and different each time that it is on.
  std::uint64_t session() const { return session_; }
  int index() const { return index_; }
  const Spot& spot() const { return *spot_; }  // of a device

  // `starting` is false for transmissions that began before the receiver was on. A caller that
  // knows the Gain of each may give them.
  void Hear(std::span<Transmission* const> transmissions, bool starting,
            const double* gains = nullptr);

  // As ChannelGain.
  virtual double Gain(const Transmission& transmission);
  virtual Owner owner() const = 0;

  // As in core/prefetch.h, from the depth 1.
  virtual void Prefetch(int depth) const;

  // Whether it has listened for a transmission that ends now. If so the medium calls Judge, and
  // otherwise Ignore.
  virtual bool Awaits(const Transmission& transmission) const = 0;
  // Whether it would have, had it not been sending.
  virtual bool WasDeafTo(const Transmission& /*transmission*/) const { return false; }
  void Judge(Transmission& transmission, Hearing& hearing);
  void Ignore(Transmission& transmission, const Hearing& hearing);

 protected:
  // `cancellation` may be null.
  Receiver(Medium& medium, const Cancellation* cancellation);

  Medium& medium() const { return medium_; }

  // Its fades are drawn for `purpose` and `index`.
  void TurnOn(Purpose purpose, int index, std::optional<Spot> spot = {});
  // Gives all the verdicts that are owed.
  void Flush();
  void TurnOff();
  // For a new replication.
  void Forget() { session_ = 0; }

  virtual Link LinkOf(const Transmission& transmission) = 0;
  // Gives demodulators to transmissions that start. This receiver's is the last hearing of each.
  virtual void Acquire(std::span<Transmission* const> transmissions) = 0;
  virtual void OnVerdict(Transmission& transmission, double power_mw, Fate fate,
                         std::int64_t culprit) = 0;
  // As Verdicts::Known.
  virtual bool Knows(const Transmission& /*transmission*/) const { return false; }

 private:
  friend class StatefulJudge;

  std::uint8_t FactorAtSpot(const Frame& frame) const;

  Medium& medium_;
  const Fading& fading_;
  bool fades_by_link_;
  SlowFades slow_fades_;
  GroupJudge groups_;
  std::unique_ptr<StatefulJudge> stateful_;  // which judges instead, if the channel has one
  std::uint64_t session_ = 0;
  std::uint64_t sessions_ = 0;
  Purpose purpose_ = Purpose::kFade;
  int index_ = 0;
  std::optional<Spot> spot_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_RADIO_RECEIVER_H_
