// The models of a scenario's `channel` block. All gains are power ratios, not decibels.
#ifndef SKYGLEAN_CHANNEL_H_
#define SKYGLEAN_CHANNEL_H_

#include <cstdint>
#include <optional>
#include <span>

#include "skyglean/lora.h"
#include "skyglean/model.h"
#include "skyglean/random.h"
#include "skyglean/units.h"

namespace skyglean {

// The path between a device and a UAV.
struct Link {
  Position device;
  Position uav;
  double frequency_hz = 868e6;
  // The same for one device and one UAV throughout a visit, for states such as line of sight.
  Random random = {};
};

class PathLoss : public Model {
 public:
  static constexpr const char* kKind = "path_loss";

  virtual double Gain(const Link& link) const = 0;

  // The gain that a UAV expects, without any draw from Link::random.
  virtual double MeanGain(const Link& link) const { return Gain(link); }

  // For the analysis: set if the gain is exactly a constant times distance^-exponent.
  virtual std::optional<double> exponent() const { return std::nullopt; }
};

// Slow variation, fixed for one device and one UAV throughout a visit.
class Shadowing : public Model {
 public:
  static constexpr const char* kKind = "shadowing";

  virtual double Gain(const Link& link) const = 0;
};

// Fast variation with mean 1, drawn for each frame at each UAV.
class Fading : public Model {
 public:
  static constexpr const char* kKind = "fading";

  // Sets gains[i] from streams[i] alone, so that a frame's fade does not depend on its batch.
  virtual void Draw(std::span<const Random> streams, std::span<double> gains) const = 0;

  // The probability that a fade is below `gain`.
  virtual double Cdf(double gain) const = 0;

  // No draw is smaller than this. A frame that is alone, and audible even then, needs no draw.
  virtual double least_gain() const { return 0; }

  // For the analysis: set if fades follow a gamma law. Infinity means that there is no fading.
  virtual std::optional<double> gamma_shape() const { return std::nullopt; }
};

class Noise : public Model {
 public:
  static constexpr const char* kKind = "noise";

  virtual double PowerMw(const Radio& radio) const = 0;
};

// A frame as it reaches a UAV.
struct Arrival {
  Time start = 0;
  Time end = 0;
  double power_mw = 0;
  int spreading_factor = kMinSpreadingFactor;
  // The verdict: the index, within the group, of the frame most to blame. -1 if it survives.
  int destroyed_by = -1;
};

// Decides which of the frames that overlap survive each other. Noise is judged elsewhere.
class Reception : public Model {
 public:
  static constexpr const char* kKind = "reception";

  // `group` holds two or more frames of one band, sorted by start, each of which overlaps at least
  // one earlier frame. Sets `destroyed_by` on those that are lost. Groups can hold many thousands.
  virtual void Resolve(std::span<Arrival> group) const = 0;

  // For the analysis: set if a frame is lost exactly when its power over that of some single other
  // frame is below these ratios. They are infinite if any overlap destroys.
  virtual std::optional<SpreadingFactorMatrix> pairwise_thresholds() const { return std::nullopt; }
};

}  // namespace skyglean

#endif  // SKYGLEAN_CHANNEL_H_
