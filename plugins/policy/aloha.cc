#include "skyglean/plugin.h"
#include "skyglean/policy.h"

namespace skyglean {
namespace {

class Aloha final : public Policy {
 public:
  PolicyTraits traits() const override { return {.unslotted = true}; }

  void Plan(const Contact& contact, Schedule& schedule) const override {
    for (int message = 0; message < contact.messages; ++message) schedule.SendNow(Plain(message));
  }
};

SKYGLEAN_REGISTER(Aloha, {.type = "aloha",
                          .help = "Unslotted: sends each message once, as soon as the device is "
                                  "awake and its radio is free"});

}  // namespace
}  // namespace skyglean
