// What a device can work out about its frames' chances, from what the wake-up call tells it. These
// are rules of thumb that guide a choice; results come from the simulation.
#ifndef SKYGLEAN_PLUGINS_POLICY_FORECAST_H_
#define SKYGLEAN_PLUGINS_POLICY_FORECAST_H_

namespace skyglean {

// The chance that a frame outlives a Poisson number of others in its slot and band, `rivals` on
// average, if all arrive about equally strong and spread evenly over this many spreading factors.
double CaptureChance(double rivals, int spreading_factors);

// The share of messages lost if each is sent once, `extra` more frames repeat them in turn, and
// each frame arrives with probability `success`.
double LossWithRepeats(int messages, int extra, double success);

// The same if the extra frames are combinations, and any `messages` frames yield every message.
double LossWithCombinations(int messages, int extra, double success);

}  // namespace skyglean

#endif  // SKYGLEAN_PLUGINS_POLICY_FORECAST_H_
