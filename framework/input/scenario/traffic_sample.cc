#include "input/scenario/traffic_sample.h"

#include <algorithm>

namespace skyglean {
namespace {

constexpr int kSampledDevices = 64;
constexpr int kSampledBatches = 64;  // of each

}  // namespace

TrafficSample::TrafficSample(const Traffic& traffic) {
  for (int device = 0; device < kSampledDevices; ++device) {
    Random random = Random(0).Derive(device);
    Batch batch = traffic.First(random);
    const Time first = batch.time;
    double messages = 0;
    int batches = 0;
    for (; batches < kSampledBatches && batch.time < kNever; ++batches) {
      messages += batch.messages;
      batch = traffic.Next(batch, random);
    }
    batches_ += batches;
    messages_ += messages;
    if (batch.time == kNever) continue;
    steady_batches_ += batches;
    steady_messages_ += messages;
    steady_s_ += ToSeconds(batch.time - first);
    goes_on_ = goes_on_ || batch.time < kNever;
  }
}

Time TrafficSample::period() const {
  if (!goes_on_ || steady_s_ <= 0) return kNever;
  return std::max<Time>(FromSeconds(steady_s_ / steady_batches_), 1);
}

double TrafficSample::batch() const { return messages_ / std::max(batches_, 1.0); }

double TrafficSample::MessagesIn(Time interval) const {
  return steady_s_ > 0 ? steady_messages_ / steady_s_ * ToSeconds(interval)
                       : messages_ / kSampledDevices;
}

}  // namespace skyglean
