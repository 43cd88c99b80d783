#ifndef SKYGLEAN_SIM_RADIO_GROUP_RECEIVER_H_
#define SKYGLEAN_SIM_RADIO_GROUP_RECEIVER_H_

#include <cstdint>
#include <vector>

#include "skyglean/receiver.h"

namespace skyglean {

// The receiver for a reception model without one of its own. When a wanted frame ends, it has the
// model resolve the frames that overlap in its band.
class GroupReceiver final : public StatefulReceiver {
 public:
  GroupReceiver(const Reception& reception, int bands) : reception_(reception), bands_(bands) {}

  void Clear() override;
  void OnStart(const Signal& signal) override;
  void OnEnd(const Signal& signal, bool wanted, Verdicts& verdicts) override;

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
  static const Entry& Find(const Band& band, const Signal& signal);
  void Resolve(Band& band, Time now);

  const Reception& reception_;
  std::vector<Band> bands_;
  std::vector<Arrival> group_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_RADIO_GROUP_RECEIVER_H_
