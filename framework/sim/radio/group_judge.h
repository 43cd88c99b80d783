#ifndef SKYGLEAN_SIM_RADIO_GROUP_JUDGE_H_
#define SKYGLEAN_SIM_RADIO_GROUP_JUDGE_H_

#include <cstdint>
#include <vector>

#include "sim/radio/transmission.h"
#include "skyglean/channel.h"

namespace skyglean {

// Judges for a reception model that has no StatefulReceiver. When a wanted frame ends, it has the
// model resolve the frames that overlap in its band.
class GroupJudge {
 public:
  explicit GroupJudge(const Reception& reception) : reception_(reception) {}

  void Clear(int bands);
  // `number` is that of the band.
  void OnStart(int number, const Transmission& transmission, const Hearing& hearing);
  // The id of what destroyed a transmission that ends now; -1 if it survived.
  std::int64_t Culprit(int number, const Transmission& transmission);
  void Prefetch(int depth) const;

 private:
  struct Entry {
    Arrival arrival;
    std::int64_t id;
    std::int64_t culprit;  // as last resolved; -1 if it survived
    int sender;
  };
  // What can still bear on a verdict.
  struct Band {
    std::vector<Entry> entries;
    Time busy_until = 0;
    std::size_t sorted = 0;    // so many entries, from the first
    std::size_t prune_at = 0;  // entries
    bool resolved = false;     // since the last one joined
  };

  static void Sort(Band& band);
  static void Prune(Band& band, Time now);
  static const Entry& Find(const Band& band, const Transmission& transmission);
  void Resolve(Band& band, Time now);

  const Reception& reception_;
  std::vector<Band> bands_;
  std::vector<Arrival> group_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_RADIO_GROUP_JUDGE_H_
