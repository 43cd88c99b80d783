#include <algorithm>

#include "skyglean/plugin.h"
#include "skyglean/policy.h"

namespace skyglean {
namespace {

class Fountain final : public Policy {
 public:
  explicit Fountain(const Parameters& parameters)
      : redundancy_(parameters), field_(ReadField(parameters)) {}

  PolicyTraits traits() const override {
    return {.redundancy = redundancy_.limit(), .partial_recovery = false};
  }

  void Plan(const Contact& contact, Schedule& schedule) const override {
    const int frames = contact.messages + redundancy_.For(contact);
    if (frames > contact.slots_left) {
      SendRandomMessages(contact, std::min(contact.messages, contact.slots_left), schedule);
      return;
    }
    for (int i = 0; i < frames; ++i) schedule.SendAnywhere(RandomCombination(field_));
  }

 private:
  Redundancy redundancy_;
  int field_;
};

SKYGLEAN_REGISTER(Fountain,
                  {.type = "fountain",
                   .help = "Sends random combinations, which yield all the messages or none. "
                           "Without room for all its frames, it acts as baseline",
                   .parameters = {Redundancy::Declare(), DeclareField()}});

}  // namespace
}  // namespace skyglean
