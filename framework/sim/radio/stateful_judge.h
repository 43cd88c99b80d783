#ifndef SKYGLEAN_SIM_RADIO_STATEFUL_JUDGE_H_
#define SKYGLEAN_SIM_RADIO_STATEFUL_JUDGE_H_

#include <cstdint>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "sim/radio/transmission.h"
#include "skyglean/receiver.h"

namespace skyglean {

// Judges through a model's StatefulReceiver, whose verdicts may come later than a frame's end. It
// holds on to the transmissions until they do, and checks that the model keeps to the rules.
class StatefulJudge final : Verdicts {
 public:
  StatefulJudge(std::shared_ptr<StatefulReceiver> model, Receiver& receiver)
      : model_(std::move(model)), receiver_(receiver) {}

  void Clear();
  void OnStart(Transmission& transmission, const Hearing& hearing);
  void OnWantedEnd(Transmission& transmission, Hearing& hearing);
  void OnUnwantedEnd(Transmission& transmission, const Hearing& hearing);
  // Gives all the verdicts that are owed.
  void Flush();

 private:
  struct Owed {
    Transmission* transmission;
    Hearing* hearing;
  };

  void Receive(const Signal& signal) override { Settle(signal, Fate::kReceived, -1); }
  void Lose(const Signal& signal, std::int64_t culprit) override {
    Settle(signal, Fate::kCollided, culprit);
  }
  bool Known(const Signal& signal) const override;
  void Keep(const Signal& signal) override;
  void Drop(const Signal& signal) override;
  void Settle(const Signal& signal, Fate fate, std::int64_t culprit);
  void Pay(Owed owed, Fate fate, std::int64_t culprit);

  std::shared_ptr<StatefulReceiver> model_;
  Receiver& receiver_;
  std::vector<Owed> owed_;
  std::map<std::int64_t, Transmission*> kept_;  // by id
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_RADIO_STATEFUL_JUDGE_H_
