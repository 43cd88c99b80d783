// Runs a policy that a test spells out on the spot, through the public API alone.
#ifndef SKYGLEAN_TESTS_API_SCRIPTED_H_
#define SKYGLEAN_TESTS_API_SCRIPTED_H_

#include <functional>
#include <string>
#include <vector>

#include "skyglean/run.h"

namespace skyglean::test {

struct Script {
  using Step = std::function<void(const Contact&, Schedule&)>;

  PolicyTraits traits;
  Step plan;
  Step react;
  std::function<void(const Assembly&, std::vector<Grant>&)> coordinate;
};

class Scripted final : public Policy {
 public:
  // A registry builds models from their parameters alone, so the script has to wait here.
  static inline const Script* current = nullptr;

  PolicyTraits traits() const override { return current->traits; }
  void Plan(const Contact& contact, Schedule& schedule) const override {
    current->plan(contact, schedule);
  }
  void React(const Contact& contact, Schedule& schedule) const override {
    current->react(contact, schedule);
  }
  void Coordinate(const Assembly& assembly, std::vector<Grant>& grants) const override {
    current->coordinate(assembly, grants);
  }
};

// Unless overridden: one device with 5 messages that hears the first of 30 calls, without fading.
// The policy's label is "mine".
inline absl::StatusOr<RunResult> RunScript(const Script& script,
                                           const std::vector<std::string>& overrides = {},
                                           int threads = 1) {
  Registry registry = Registry::Standard();
  registry.Add<Scripted>({.type = "scripted"});
  Scripted::current = &script;
  return RunScenarioText(
      "{seed: 77, replications: 4, clusters: {field: {devices: 1}}, wakeup: {probability: 1},"
      " channel: {fading: {type: none}}, policies: {mine: {type: scripted}}}",
      {.overrides = overrides, .registry = &registry, .threads = threads});
}

}  // namespace skyglean::test

#endif  // SKYGLEAN_TESTS_API_SCRIPTED_H_
