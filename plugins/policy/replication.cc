#include <algorithm>

#include "skyglean/plugin.h"
#include "skyglean/policy.h"

namespace skyglean {
namespace {

class Replication final : public Policy {
 public:
  explicit Replication(const Parameters& parameters) : redundancy_(parameters) {}

  PolicyTraits traits() const override { return {.redundancy = redundancy_.limit()}; }

  void Plan(const Contact& contact, Schedule& schedule) const override {
    int frames = std::min(contact.messages + redundancy_.For(contact), contact.slots_left);
    for (; frames > 0; frames -= contact.messages) {
      SendRandomMessages(contact, std::min(frames, contact.messages), schedule);
    }
  }

 private:
  Redundancy redundancy_;
};

SKYGLEAN_REGISTER(Replication,
                  {.type = "replication",
                   .help = "Repeats the messages evenly, as far as the spare slots allow",
                   .parameters = {Redundancy::Declare()}});

}  // namespace
}  // namespace skyglean
