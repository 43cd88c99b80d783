// What a device can work out about its frames' chances, from what the wake-up call tells it. These
// are rules of thumb that guide a choice; results come from the simulation.
#ifndef SKYGLEAN_PLUGINS_POLICY_FORECAST_H_
#define SKYGLEAN_PLUGINS_POLICY_FORECAST_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

#include "skyglean/policy.h"

namespace skyglean {

// What a call tells of the others.
struct Crowd {
  static Crowd Of(const Contact& contact) {
    return {contact.cluster_size, contact.slot + contact.slots_left, contact.radio->bands};
  }
  bool operator==(const Crowd&) const = default;

  std::optional<int> devices;
  int slots = 0;
  int bands = 0;
};

// The chance that a frame outlives a Poisson number of others in its slot and band, `rivals` on
// average, if all arrive about equally strong and spread evenly over this many spreading factors.
double CaptureChance(double rivals, int spreading_factors);

// The share of messages lost if each is sent once, `extra` more frames repeat them in turn, and
// each frame arrives with probability `success`.
double LossWithRepeats(int messages, int extra, double success);

// The same if the extra frames are combinations, and any `messages` frames yield every message.
double LossWithCombinations(int messages, int extra, double success);

// The frames that follow those which carry each message once.
struct Extra {
  int frames = 0;
  bool coded = false;  // or else repeats
};

// Each extra frame protects this device and, as all reason alike, crowds it too. Combinations do
// best when most frames arrive, and repeats when few do. `success_with` gives a frame's chance if
// every device sends so many.
template <typename Success>
Extra BestExtra(int messages, int most, const Success& success_with) {
  constexpr double kNegligibleLoss = 1e-6;  // not worth another frame
  Extra best;
  double least_loss = 1;
  // Beyond 16 frames, steps of an eighth are fine enough.
  for (int frames = 0;; frames = std::min(most, frames + std::max(1, frames / 8))) {
    const double success = success_with(messages + frames);
    const double repeated = LossWithRepeats(messages, frames, success);
    const double coded = LossWithCombinations(messages, frames, success);
    if (std::min(repeated, coded) < least_loss) {
      least_loss = std::min(repeated, coded);
      best = {frames, messages > 1 && coded < repeated};
    }
    if (frames == most || least_loss < kNegligibleLoss) return best;
  }
}

// BestExtra for a `situation` whose Success(frames) depends on nothing but its compared members.
// The devices of a cluster mostly ask the same, so each thread keeps its latest answers.
template <typename Situation>
Extra BestExtraIn(const Situation& situation, int messages, int most) {
  struct Answer {
    Situation situation{};
    int messages = 0;
    int most = 0;
    Extra extra;
  };
  thread_local std::array<Answer, 64> answers;
  Answer& answer = answers[static_cast<std::size_t>(messages * 11 + most) % answers.size()];
  if (answer.messages != messages || answer.most != most || answer.situation != situation) {
    answer = {situation, messages, most,
              BestExtra(messages, most, [&](int frames) { return situation.Success(frames); })};
  }
  return answer.extra;
}

}  // namespace skyglean

#endif  // SKYGLEAN_PLUGINS_POLICY_FORECAST_H_
