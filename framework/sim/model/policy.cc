#include "skyglean/policy.h"

namespace skyglean {
namespace {

// Selection sampling: each message is taken with probability (still wanted) / (still unseen).
[[gnu::noinline]] void SendSample(int messages, int count, Schedule& schedule,
                                  const Tuning& tuning) {
  for (int message = 0; count > 0 && message < messages; ++message) {
    const int unseen = messages - message;
    if (count >= unseen || schedule.random().Below(unseen) < count) {
      schedule.SendAnywhere(Plain(message), tuning);
      --count;
    }
  }
}

}  // namespace

Parameter Redundancy::Declare(int default_frames) {
  return Parameter::Integer("redundancy",
                            "Frames beyond one a message; max is all that the energy budget allows")
      .Default(std::to_string(default_frames))
      .Range(0, 10'000)
      .Keyword("max");
}

Redundancy::Redundancy(const Parameters& parameters)
    : limit_(parameters.Is("redundancy", "max") ? kUnlimited : parameters.Integer("redundancy")) {}

Parameter DeclareField() {
  return Parameter::Choice("field", {"2", "4", "16", "256"}, "Size of the coefficients' field")
      .Default("256");
}

int ReadField(const Parameters& parameters) { return std::stoi(parameters.Text("field")); }

void SendRandomMessages(const Contact& contact, int count, Schedule& schedule,
                        const Tuning& tuning) {
  const int messages = contact.messages;
  if (count >= messages && !tuning.band && !tuning.spreading_factor && !tuning.power_dbm) {
    return schedule.SendPlainMessages(messages);
  }
  SendSample(messages, count, schedule, tuning);
}

}  // namespace skyglean
