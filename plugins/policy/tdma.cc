#include <algorithm>
#include <vector>

#include "skyglean/plugin.h"
#include "skyglean/policy.h"

namespace skyglean {
namespace {

class Tdma final : public Policy {
 public:
  PolicyTraits traits() const override { return {.coordinated = true}; }

  // Deals cells out in turns, and moves to the next slot when this one is full or a device's turn
  // comes round again.
  void Coordinate(const Assembly& assembly, std::vector<Grant>& grants) const override {
    if (assembly.slot != 0) return;
    int rounds = 0;
    for (const Assembly::Member& member : assembly.joined) {
      rounds = std::max(rounds, member.messages);
    }
    int slot = 0;
    int band = 0;
    for (int round = 0; round < rounds; ++round) {
      for (const Assembly::Member& member : assembly.joined) {
        if (member.messages <= round) continue;
        const auto is_member = [&](const Grant& grant) { return grant.device == member.device; };
        if (band == assembly.radio->bands ||
            std::any_of(grants.end() - band, grants.end(), is_member)) {
          band = 0;
          if (++slot == assembly.slots_left) return;
        }
        grants.push_back({.device = member.device, .slot = slot, .band = band++});
      }
    }
  }

  void Plan(const Contact& contact, Schedule& schedule) const override {
    int message = 0;
    for (const Grant& grant : contact.grants) {
      schedule.SendAt(grant.slot, Plain(message++), {.band = grant.band});
    }
  }
};

SKYGLEAN_REGISTER(Tdma, {.type = "tdma",
                         .help = "Gives collision-free cells to the devices that hear the first "
                                 "call; the others stay silent"});

}  // namespace
}  // namespace skyglean
