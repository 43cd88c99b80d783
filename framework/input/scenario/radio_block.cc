#include "input/scenario/radio_block.h"

#include <algorithm>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "core/wording.h"
#include "input/scenario/quantity.h"
#include "input/scenario/region_rules.h"

namespace skyglean {
namespace {

Time LongestAirtime(const Radio& radio, int bytes) {
  return Airtime(radio, radio.spreading_factors.back(), bytes);
}

std::string InMilliseconds(Time time) {
  return FormatBareNumber(static_cast<double>(time) / 1e6) + " ms";
}

std::vector<int> ReadSpreadingFactors(const Parameters& block) {
  std::vector<int> factors;
  for (const double factor : block.Numbers("spreading_factors"))
    factors.push_back(static_cast<int>(factor));
  std::sort(factors.begin(), factors.end());
  if (factors.empty()) block.Fail("spreading_factors", "give at least one");
  if (const auto twice = std::adjacent_find(factors.begin(), factors.end());
      twice != factors.end()) {
    block.Fail("spreading_factors", absl::StrCat(*twice, " comes twice"));
  }
  return factors;
}

// `name` is what an error calls the frame.
void CheckFrameFits(const Parameters& block, const Radio& radio, int bytes, const std::string& name,
                    bool slotted = true) {
  CheckRegionAllowsFrame(block, radio, bytes, name);
  const Time airtime = LongestAirtime(radio, bytes);
  const auto frame = [&] {
    return absl::StrCat(name, ", with ", bytes, " B at SF", radio.spreading_factors.back(),
                        ", lasts ", InMilliseconds(airtime));
  };
  if (!block.Is("dwell_limit", "none") && airtime > block.Duration("dwell_limit")) {
    block.Fail("dwell_limit",
               absl::StrCat("is ", InMilliseconds(block.Duration("dwell_limit")), ", but ", frame(),
                            "; use a smaller payload or lower spreading factors"));
  }
  if (airtime <= radio.slot || !slotted) return;
  block.Fail("slot",
             absl::StrCat("is ", InMilliseconds(radio.slot), ", but ", frame(),
                          block.Is("slot", "auto") ? "; raise radio.header_allowance"
                                                   : "; lengthen the slot, or leave it out"));
}

Radio ReadCommonRadio(const Parameters& block) {
  Radio radio;
  radio.bands = block.Integer("bands");
  radio.spreading_factors = ReadSpreadingFactors(block);
  radio.frequency_hz = block.Number("frequency");
  radio.bandwidth_hz = block.Number("bandwidth");
  radio.coding_rate = block.Text("coding_rate").back() - '4';
  radio.preamble_symbols = block.Integer("preamble");
  radio.implicit_header = block.Flag("implicit_header");
  radio.crc = block.Flag("crc");
  if (!block.Is("low_data_rate", "auto")) radio.low_data_rate = block.Flag("low_data_rate");
  radio.power_dbm = block.Number("power");
  radio.min_power_dbm = std::min(block.Number("min_power"), radio.power_dbm);
  if (block.Given("min_power") && block.Number("min_power") > radio.power_dbm) {
    block.Fail("min_power", absl::StrFormat("%g dBm is above radio.power, which is %g dBm",
                                            block.Number("min_power"), radio.power_dbm));
  }
  if (!block.Is("demodulators", "unlimited")) radio.demodulators = block.Integer("demodulators");
  radio.duty_cycle = block.Number("duty_cycle");
  radio.duty_rule = block.Is("duty_rule", "pause") ? DutyRule::kPause : DutyRule::kHour;
  radio.clock_error = block.Duration("clock_error");
  if (block.Has("link_margin")) radio.link_margin_db = block.Number("link_margin");
  ApplyRegion(block, radio);
  CheckRegionAllows(block, radio);
  return radio;
}

Radio WithOwnSettings(Radio radio, const Parameters& own) {
  if (own.Has("spreading_factors")) radio.spreading_factors = ReadSpreadingFactors(own);
  if (own.Has("power")) radio.power_dbm = own.Number("power");
  radio.min_power_dbm = std::min(radio.min_power_dbm, radio.power_dbm);
  CheckRegionAllows(own, radio);
  return radio;
}

void CheckDutyCycle(const Parameters& block, const Radio& radio, int payload) {
  const Time shortest = Airtime(radio, radio.spreading_factors.front(), payload);
  if (radio.duty_rule == DutyRule::kPause || ToSeconds(shortest) <= 3600 * radio.duty_cycle) return;
  block.Fail("duty_cycle",
             absl::StrFormat("allows %g s an hour, in which not even one frame of %s fits",
                             3600 * radio.duty_cycle, InMilliseconds(shortest)));
}

}  // namespace

Parameter DeclareRadio() {
  std::vector<Parameter> keys = {
      DeclareRegion(),
      Parameter::Integer("bands", "Number of frequency bands").Default("8").Range(1, 1024),
      Parameter::Integer("spreading_factors", "Those that devices may use")
          .List()
          .Default("[7, 8, 9]")
          .Range(kLowestSpreadingFactor, kMaxSpreadingFactor),
      Parameter::Number("link_margin", Unit::kDecibel,
                        "If given, a frame's spreading factor is not drawn, but is the lowest at "
                        "which its link has this much to spare")
          .Optional()
          .Range(-100, 100),
      Parameter::Number("frequency", Unit::kHertz,
                        "Carrier frequency; with a region, the default is that region's")
          .Default("868 MHz")
          .Range(1e6, 1e11),
      Parameter::Number("bandwidth", Unit::kHertz, "Width of one band")
          .Default("125 kHz")
          .Range(7e3, 2e6),
      Parameter::Choice("coding_rate", {"4/5", "4/6", "4/7", "4/8"}, "LoRa's coding rate")
          .Default("4/5"),
      Parameter::Integer("preamble", "Symbols in the preamble").Default("8").Range(4, 65535),
      Parameter::Flag("implicit_header", "Whether frames leave out LoRa's header").Default("false"),
      Parameter::Flag("crc", "Whether frames carry a payload checksum").Default("true"),
      Parameter::Flag("low_data_rate", "Low-data-rate optimisation; auto is on from 16 ms a symbol")
          .Default("auto")
          .Keyword("auto"),
      Parameter::Number("power", Unit::kDbm, "Transmit power, and the most that a policy may use")
          .Default("14 dBm")
          .Range(-100, 60),
      Parameter::Number("min_power", Unit::kDbm,
                        "The least that a policy may use; the default never exceeds power")
          .Default("-9 dBm")
          .Range(-100, 60),
      Parameter::Number("slot", Unit::kSecond,
                        "Length of a slot; auto is the longest airtime, with header_allowance, "
                        "plus guard")
          .Default("auto")
          .Positive(86400)
          .Keyword("auto"),
      Parameter::Number("guard", Unit::kSecond, "Idle time in an automatic slot")
          .Default("10 ms")
          .Range(0, 3600),
      Parameter::Number("header_allowance", Unit::kByte,
                        "Room in an automatic slot for the header of a coded frame")
          .Default("4 B")
          .Range(0, kMaxFrameBytes),
      Parameter::Number("clock_error", Unit::kSecond,
                        "Standard deviation of the start of a slotted frame")
          .Default("0 s")
          .Range(0, 60),
      Parameter::Integer("demodulators", "Frames that a gateway can receive at once")
          .Default("unlimited")
          .Range(1, 1e6)
          .Keyword("unlimited"),
      Parameter::Number("duty_cycle", Unit::kFraction,
                        "Share of any hour in which a device may transmit; 1% in most of EU868")
          .Default("100%")
          .Positive(1),
      Parameter::Choice("duty_rule", {"hour", "pause"},
                        "Whether a duty cycle is a share of any hour, or a rest after each frame")
          .Default("hour"),
      Parameter::Number("dwell_limit", Unit::kSecond,
                        "Refuses a scenario with longer frames; 400 ms in US915")
          .Default("none")
          .Positive(86400)
          .Keyword("none"),
  };
  return Parameter::Block("radio", std::move(keys), "The LoRa settings of all devices");
}

Parameter DeclareClusterRadio() {
  return Parameter::Block("radio",
                          {Parameter::Integer("spreading_factors", "Those that its devices may use")
                               .List()
                               .Optional()
                               .Range(kLowestSpreadingFactor, kMaxSpreadingFactor),
                           Parameter::Number("power", Unit::kDbm, "Its devices' transmit power")
                               .Optional()
                               .Range(-100, 60)},
                          "Settings that take the place of those in the scenario's radio block")
      .Optional();
}

Radios ReadRadios(const Parameters& block, const ClusterLayout& layout) {
  Radios radios{.common = ReadCommonRadio(block)};
  std::vector<std::shared_ptr<Radio>> own(layout.groups.size());
  Time longest = 0;
  for (std::size_t i = 0; i < own.size(); ++i) {
    const ClusterGroup& group = layout.groups[i];
    if (group.radio->kind != Value::Kind::kAbsent) {
      own[i] = std::make_shared<Radio>(WithOwnSettings(radios.common, Parameters(group.radio)));
    }
    radios.own.push_back(own[i]);
    const int bytes = group.traffic->payload_bytes() + block.Integer("header_allowance");
    longest = std::max(longest, LongestAirtime(radios.Of(i), std::min(bytes, kMaxFrameBytes)));
  }
  radios.common.slot =
      block.Is("slot", "auto") ? longest + block.Duration("guard") : block.Duration("slot");
  for (std::size_t i = 0; i < own.size(); ++i) {
    if (own[i]) own[i]->slot = radios.common.slot;
    CheckFrameFits(block, radios.Of(i), layout.groups[i].traffic->payload_bytes(), "a frame");
    CheckDutyCycle(block, radios.Of(i), layout.groups[i].traffic->payload_bytes());
  }
  return radios;
}

void CheckPolicyFramesFit(const Parameters& block, const Radios& radios,
                          const ClusterLayout& layout, const Value& policy,
                          const PolicyTraits& traits, bool coded) {
  if (traits.overhead_bytes < 0 || traits.overhead_bytes > kMaxFrameBytes) {
    policy.Fail(absl::StrCat("its plugin declares an overhead of ", traits.overhead_bytes, " B"));
  }
  if (!coded && traits.overhead_bytes == 0) return;
  const int header_bytes = traits.overhead_bytes + (coded ? traits.coded_header_bytes : 0);
  const std::string frame = coded ? "coded frame" : "frame";
  for (std::size_t i = 0; i < layout.groups.size(); ++i) {
    const int payload = layout.groups[i].traffic->payload_bytes();
    if (header_bytes > kMaxFrameBytes - payload) {
      policy.Fail(absl::StrCat("its ", frame, "s have ", payload, " B of payload and ",
                               header_bytes, " B of header, but a LoRa frame holds ",
                               kMaxFrameBytes, " B; use a smaller payload"));
    }
    CheckFrameFits(block, radios.Of(i), payload + header_bytes,
                   absl::StrCat("a ", frame, " of policy ", InQuotes(policy.key)),
                   !traits.unslotted);
    CheckDutyCycle(block, radios.Of(i), payload + traits.overhead_bytes);
  }
}

}  // namespace skyglean
