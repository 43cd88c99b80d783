#include "input/scenario/energy_budget.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"

namespace skyglean {
namespace {

constexpr double kCoulombsPerMah = 3.6;
constexpr double kPapersVisitsPerDay = 12;

Parameter DeclareSensorBattery() {
  std::vector<Parameter> keys = {
      Parameter::Number("capacity", Unit::kCoulomb, "Its charge")
          .Default("600 mAh")
          .Positive(3.6e6),
      Parameter::Number(
          "lifetime", Unit::kSecond,
          "How long it must last, from which the frame budget follows; none for no budget")
          .Default("730 d")
          .Keyword("none")
          .Range(86400, 36500 * 86400.0),
      Parameter::Number("sensing_time", Unit::kSecond, "Time spent sensing each day")
          .Default("20 s")
          .Range(0, 86400),
      Parameter::Number("sensing_current", Unit::kAmpere, "Current while sensing")
          .Default("50 mA")
          .Range(0, 10),
      Parameter::Number("visits_per_day", Unit::kNone,
                        "Visits by a UAV; auto follows the flights where the scenario has a "
                        "duration or repeats, and is 12 otherwise")
          .Default("auto")
          .Keyword("auto")
          .Positive(1e5),
  };
  return Parameter::Block(
             "battery", std::move(keys),
             "A battery, which drains until its device falls silent; {} is the paper's")
      .Optional();
}

Sensor ReadCurrents(const Parameters& block) {
  const Sensor sensor{.voltage_v = block.Number("voltage"),
                      .transmit_current_a = block.Number("transmit_current"),
                      .reference_power_dbm = block.Number("reference_power"),
                      .circuit_current_a = block.Number("circuit_current"),
                      .receive_current_a = block.Number("receive_current"),
                      .wakeup_current_a = block.Number("wakeup_current"),
                      .sleep_current_a = block.Number("sleep_current")};
  if (sensor.circuit_current_a > sensor.transmit_current_a) {
    block.Fail(block.Given("circuit_current") ? "circuit_current" : "transmit_current",
               absl::StrFormat("circuit_current (%g mA) is a part of transmit_current (%g mA), and "
                               "cannot be more; lower it",
                               1000 * sensor.circuit_current_a, 1000 * sensor.transmit_current_a));
  }
  return sensor;
}

int MessagesPerVisit(const ClusterGroup& group) {
  return std::min(group.traffic->single_batch().value_or(1), group.largest_buffer);
}

}  // namespace

Parameter DeclareSensor() {
  std::vector<Parameter> keys = {
      Parameter::Integer("max_frames",
                         "The frame budget of a device in one visit, in place of the battery's")
          .Optional()
          .Range(1, 1e9),
      Parameter::Number("voltage", Unit::kVolt, "Supply voltage").Default("3.3 V").Positive(100),
      Parameter::Number("transmit_current", Unit::kAmpere,
                        "Current when sending at reference_power")
          .Default("83 mA")
          .Positive(10),
      Parameter::Number("reference_power", Unit::kDbm, "The power that transmit_current is for")
          .Default("14 dBm")
          .Range(-100, 60),
      Parameter::Number("circuit_current", Unit::kAmpere,
                        "The part of transmit_current that does not scale with the power")
          .Default("20 mA")
          .Range(0, 10),
      Parameter::Number("receive_current", Unit::kAmpere,
                        "Further current while the main receiver is on, as for acknowledgements")
          .Default("0 mA")
          .Range(0, 10),
      Parameter::Number("wakeup_current", Unit::kAmpere,
                        "Current of the wake-up radio, at all times")
          .Default("0 uA")
          .Range(0, 10),
      Parameter::Number("sleep_current", Unit::kAmpere, "Current of all the rest, at all times")
          .Default("0 uA")
          .Range(0, 10),
      DeclareSensorBattery(),
  };
  return Parameter::Block("sensor", std::move(keys), "The energy of a device");
}

EnergyBudget::EnergyBudget(ValuePtr block) : block_(std::move(block)) {
  const Parameters keys(block_);
  sensor_ = ReadCurrents(keys);
  if (keys.Has("max_frames")) max_frames_ = keys.Integer("max_frames");
  if (!keys.Has("battery")) return;
  const Parameters battery = keys.Block("battery");
  if (!battery.Is("visits_per_day", "auto")) {
    given_visits_per_day_ = battery.Number("visits_per_day");
  }
  sensor_.battery = {.capacity_c = battery.Number("capacity"),
                     .lifetime_days = battery.Is("lifetime", "none")
                                          ? 0
                                          : battery.Number("lifetime") / kSecondsPerDay,
                     .sensing_s_per_day = battery.Number("sensing_time"),
                     .sensing_current_a = battery.Number("sensing_current"),
                     .visits_per_day = given_visits_per_day_.value_or(kPapersVisitsPerDay)};
}

EnergyBudget EnergyBudget::For(const Experiment& experiment, const ClusterLayout& layout,
                               const FlightPattern* pattern) const {
  EnergyBudget budget = *this;
  const PolicyTraits traits = experiment.policy->traits();
  budget.redundancy_ = traits.redundancy;
  budget.overhead_bytes_ = traits.overhead_bytes;
  budget.always_sending_ = experiment.AlwaysSending();
  if (!budget.sensor_.battery) return budget;
  // Otherwise the scenario is one visit, which stands for several a day.
  const double days = ToSeconds(pattern->span) / kSecondsPerDay;
  const bool steady = std::ranges::any_of(layout.groups, &ClusterGroup::steady);
  if (experiment.duration || pattern->repeats ||
      (steady && (budget.always_sending_ || days * kPapersVisitsPerDay > 1))) {
    budget.sensor_.battery->visits_per_day = 0;
    budget.follows_flights_ = !given_visits_per_day_;
    budget.part_of_a_day_ = days < 1 && !(pattern->repeats && experiment.duration);
  }
  return budget;
}

bool EnergyBudget::HasBatteryBudget() const {
  return !max_frames_ && sensor_.battery && sensor_.battery->lifetime_days > 0 && !always_sending_;
}

int EnergyBudget::NeededFrames(const Load& load) const {
  const ClusterGroup& group = load.group;
  double messages = MessagesPerVisit(group);
  if (follows_flights_ && HasBatteryBudget() && group.steady()) {
    const double between =
        group.batch * kSecondsPerDay / VisitsPerDay(load) / ToSeconds(group.period);
    messages = std::clamp<double>(std::round(between), 1, group.largest_buffer);
  }
  const int extra = redundancy_ == kUnlimited ? 0 : redundancy_;
  return static_cast<int>(std::min(messages + extra, kUnlimited - 1.0));
}

int EnergyBudget::WholeFrames(const Load& load) const {
  return static_cast<int>(std::clamp(std::floor(BatteryFrames(load) + 1e-9), 0.0, 1e9));
}

// A budget that the traffic cannot keep to would decide the results, and save no battery. It is
// lifted, unless the policy needs one to know its redundancy.
int EnergyBudget::Frames(const Load& load) const {
  if (!HasBatteryBudget()) return max_frames_.value_or(kUnlimited);
  const int frames = WholeFrames(load);
  if (!follows_flights_ || frames >= NeededFrames(load)) return frames;
  if (redundancy_ != kUnlimited) return kUnlimited;
  return std::max(WholeFrames({load.group, load.radio}), NeededFrames(load));
}

void EnergyBudget::Check(const Value& policy, const Load& load, WarningList& warnings) const {
  if (always_sending_ && max_frames_) {
    policy.Fail(
        "the energy budget counts frames in a visit, but devices that are always on send unslotted "
        "between visits too; remove sensor.max_frames, or choose another wakeup");
  }
  const int budget = Frames(load);
  const ValuePtr* parameter = policy.Find("redundancy");
  const Value& blamed = parameter != nullptr ? **parameter : policy;
  if (budget == kUnlimited && redundancy_ == kUnlimited) {
    blamed.Fail("\"max\" needs an energy budget; give sensor.max_frames or sensor.battery");
  }
  const int needed = NeededFrames(load);
  if (HasBatteryBudget() && WholeFrames(load) < needed) {
    const Value& battery = *block_->Member("battery");
    const bool drained = BatteryFrames(load) <= 0;
    if (follows_flights_) {
      return warnings.Give(
          "lifetime of " + policy.key, battery,
          absl::StrFormat(
              "the battery cannot last its lifetime under policy \"%s\", which needs %d "
              "frame%s a visit, since %s. The policy runs with %s; shorten the "
              "lifetime, or set it to none",
              policy.key, needed, needed == 1 ? "" : "s",
              drained ? ExplainSteadyCharge() : "it allows " + Explain(load),
              budget == kUnlimited ? "no frame budget" : absl::StrCat("a budget of ", budget)));
    }
    if (drained) battery.Fail(ExplainSteadyCharge() + "; shorten the lifetime, or set it to none");
  }
  if (needed <= budget) return;
  const int messages = MessagesPerVisit(load.group);
  blamed.Fail(absl::StrFormat(
      "%d message%s (%s) + %d redundant = %d frames a visit, but the energy budget is %d%s; %s",
      messages, messages == 1 ? "" : "s", load.group.block->path, needed - messages, needed, budget,
      max_frames_ ? " (sensor.max_frames)" : ": " + Explain(load),
      messages > budget
          ? "send fewer messages, or raise the budget"
          : absl::StrCat("lower the redundancy to ", budget - messages, ", or set it to max")));
}

double EnergyBudget::VisitsPerDay(const Load& load) const {
  if (!follows_flights_ || load.flown_per_day == 0) {
    return given_visits_per_day_.value_or(kPapersVisitsPerDay);
  }
  return part_of_a_day_ ? std::min(load.flown_per_day, kPapersVisitsPerDay) : load.flown_per_day;
}

double EnergyBudget::SteadyChargeC() const {
  const SensorBattery& battery = *sensor_.battery;
  const double idle_a = sensor_.sleep_current_a + sensor_.wakeup_current_a;
  return battery.lifetime_days * battery.sensing_s_per_day * battery.sensing_current_a +
         battery.lifetime_days * kSecondsPerDay * idle_a;
}

double EnergyBudget::BatteryFrames(const Load& load) const {
  const SensorBattery& battery = *sensor_.battery;
  const double visits = battery.lifetime_days * VisitsPerDay(load);
  return (battery.capacity_c - SteadyChargeC()) /
         (visits * MeanAirtimeS(load.radio, load.group.traffic->payload_bytes() + overhead_bytes_) *
          sensor_.TransmitCurrentA(load.radio.power_dbm));
}

std::string EnergyBudget::Explain(const Load& load) const {
  const SensorBattery& battery = *sensor_.battery;
  const double idle_ua = 1e6 * (sensor_.sleep_current_a + sensor_.wakeup_current_a);
  return absl::StrFormat(
      "(%.6g mAh - %g d x %g s x %g mA%s) / (%g d x %.4g visits x %.1f ms x %.4g mA) = %.2f",
      battery.capacity_c / kCoulombsPerMah, battery.lifetime_days, battery.sensing_s_per_day,
      1000 * battery.sensing_current_a,
      idle_ua > 0 ? absl::StrFormat(" - %g d x %g uA", battery.lifetime_days, idle_ua) : "",
      battery.lifetime_days, VisitsPerDay(load),
      1000 * MeanAirtimeS(load.radio, load.group.traffic->payload_bytes() + overhead_bytes_),
      1000 * sensor_.TransmitCurrentA(load.radio.power_dbm), BatteryFrames(load));
}

std::string EnergyBudget::ExplainSteadyCharge() const {
  const SensorBattery& battery = *sensor_.battery;
  const double idle_ua = 1e6 * (sensor_.sleep_current_a + sensor_.wakeup_current_a);
  return absl::StrFormat(
      "%s %g d x %g s x %g mA%s = %.4g mAh of the battery's %.4g mAh, which leaves nothing to send "
      "with",
      idle_ua > 0 ? "sensing and sleep alone take" : "sensing alone takes", battery.lifetime_days,
      battery.sensing_s_per_day, 1000 * battery.sensing_current_a,
      idle_ua > 0 ? absl::StrFormat(" + %g d x %g uA", battery.lifetime_days, idle_ua) : "",
      SteadyChargeC() / kCoulombsPerMah, battery.capacity_c / kCoulombsPerMah);
}

}  // namespace skyglean
