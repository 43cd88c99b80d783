#ifndef SKYGLEAN_INPUT_SCENARIO_TRAFFIC_SAMPLE_H_
#define SKYGLEAN_INPUT_SCENARIO_TRAFFIC_SAMPLE_H_

#include "sim/model/experiment.h"

namespace skyglean {

// What a traffic generates, from some thousands of its batches. That is exact for a regular
// traffic, and good to a few percent for Poisson's.
class TrafficSample {
 public:
  explicit TrafficSample(const Traffic& traffic);

  // The mean time between batches, or kNever if the traffic comes to an end.
  Time period() const;
  // The mean size of a batch.
  double batch() const;
  // The mean number of messages that a device generates in `interval`, or in all if its traffic
  // ends.
  double MessagesIn(Time interval) const;

 private:
  double batches_ = 0;
  double messages_ = 0;
  // Of the devices whose traffic has not ended within the sample.
  double steady_batches_ = 0;
  double steady_messages_ = 0;
  double steady_s_ = 0;
  bool goes_on_ = false;  // for one of them, the next batch comes before kNever
};

}  // namespace skyglean

#endif  // SKYGLEAN_INPUT_SCENARIO_TRAFFIC_SAMPLE_H_
