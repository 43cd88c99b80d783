#include "python/extension/models/policy_link.h"

#include <cmath>
#include <limits>

#include "skyglean/region.h"

namespace skyglean::python {
namespace {

// Counted from now, so that the present stays the present when a double no longer holds every
// nanosecond.
Time Instant(Time now, double seconds) {
  if (std::isnan(seconds)) throw py::value_error("a time must be a number of seconds, not nan");
  const double ahead = seconds - ToSeconds(now);
  return ahead < 0 ? now - FromSeconds(-ahead) : std::min(now + FromSeconds(ahead), kNever);
}

py::object Reply(const ReplyChannel& channel) {
  return Record(Import("gateway", "ReplyChannel"), channel.band, channel.spreading_factor,
                channel.power_dbm);
}

int CheckedFactor(int factor) {
  if (factor >= kLowestSpreadingFactor && factor <= kMaxSpreadingFactor) return factor;
  throw py::value_error("a spreading factor is from 5 to 12, not " + std::to_string(factor));
}

int CheckedBand(int band, int count) {
  if (band >= 0 && band < count) return band;
  throw py::value_error("a band is from 0 to " + std::to_string(count - 1) + ", not " +
                        std::to_string(band));
}

void BindRadio(py::module_& module) {
  py::class_<RadioCopy> type(module, "Radio", "The scenario's `radio` block, in base units.");
  const auto field = [&](const char* name, py::object (*get)(const Radio&)) {
    type.def_property_readonly(name, [get](const RadioCopy& own) { return get(own.radio); });
  };
  using Own = const Radio&;
  field("bands", [](Own radio) { return py::cast(radio.bands); });
  field("spreading_factors",
        [](Own radio) -> py::object { return py::tuple(py::cast(radio.spreading_factors)); });
  field("frequency_hz", [](Own radio) { return py::cast(radio.frequency_hz); });
  field("bandwidth_hz", [](Own radio) { return py::cast(radio.bandwidth_hz); });
  field("preamble_symbols", [](Own radio) { return py::cast(radio.preamble_symbols); });
  field("power_dbm", [](Own radio) { return py::cast(radio.power_dbm); });
  field("min_power_dbm", [](Own radio) { return py::cast(radio.min_power_dbm); });
  field("slot", [](Own radio) { return py::cast(ToSeconds(radio.slot)); });
  field("demodulators", [](Own radio) { return py::cast(radio.demodulators); });
  field("duty_cycle", [](Own radio) { return py::cast(radio.duty_cycle); });
  field("clock_error", [](Own radio) { return py::cast(ToSeconds(radio.clock_error)); });
  field("second_reply_channel", [](Own radio) { return Reply(SecondReplyChannel(radio)); });
  type.def(
      "airtime",
      [](const RadioCopy& own, int factor, int bytes) {
        if (bytes < 0 || bytes > kMaxFrameBytes) throw py::value_error("a frame has 0 to 255 B");
        return ToSeconds(Airtime(own.radio, CheckedFactor(factor), bytes));
      },
      py::arg("spreading_factor"), py::arg("size"),
      "The seconds on air of a frame whose whole payload is `size` bytes.");
  type.def(
      "first_reply_channel",
      [](const RadioCopy& own, int band, int factor) {
        return Reply(FirstReplyChannel(own.radio, CheckedBand(band, own.radio.bands),
                                       CheckedFactor(factor)));
      },
      py::arg("band"), py::arg("spreading_factor"),
      "Where the region puts LoRaWAN's first receive window after such an uplink.");
}

void BindDeviceSide(py::class_<PolicyLink>& type) {
  type.def("state", [](PolicyLink& link) { return DictIn(link.schedule->state<Held>()); })
      .def("memory", [](PolicyLink& link) { return DictIn(link.schedule->memory<Held>()); })
      .def("sleep", [](PolicyLink& link) { link.schedule->Sleep(); })
      .def("release", [](PolicyLink& link, int message) { link.schedule->Release(message); })
      .def("confirm", [](PolicyLink& link, int message) { link.schedule->Confirm(message); })
      .def("set_header", [](PolicyLink& link, std::uint32_t bits,
                            int extra_bytes) { link.schedule->SetHeader(bits, extra_bytes); })
      .def("record",
           [](PolicyLink& link, int metric, double value) { link.schedule->Record(metric, value); })
      .def("react_at",
           [](PolicyLink& link, double time) {
             link.schedule->ReactAt(Instant(link.contact->now, time));
           })
      .def("listen",
           [](PolicyLink& link, bool sense, double from, double until, int band, int factor) {
             const Time now = link.contact->now;
             ((*link.schedule).*(sense ? &Schedule::Sense : &Schedule::Listen))(
                 Instant(now, from), Instant(now, until), band, factor);
           })
      .def("clear_at", [](PolicyLink& link, int band, double airtime, std::optional<double> from) {
        const Contact& contact = *link.contact;
        const Time start = from ? Instant(contact.now, *from) : contact.now;
        CheckedBand(band, contact.radio->bands);
        if (contact.airtime_account == nullptr) return ToSeconds(start);
        const Time clear = contact.airtime_account->ClearAt(band, Instant(0, airtime), start);
        return clear < kNever ? ToSeconds(clear) : std::numeric_limits<double>::infinity();
      });
}

void BindGatewaySide(py::class_<PolicyLink>& type) {
  type.def("peer", [](PolicyLink& link, int index) { return link.gateway->peer(index).index(); })
      .def("radio",
           [](PolicyLink& link, int cluster) { return RadioCopy{link.gateway->radio(cluster)}; })
      .def("gateway_memory",
           [](PolicyLink& link, int index) {
             return DictIn(link.gateway->peer(index).memory<Held>());
           })
      .def("network_memory",
           [](PolicyLink& link) { return DictIn(link.gateway->network_memory<Held>()); })
      .def("set_timer",
           [](PolicyLink& link, int index, double time, std::int64_t tag) {
             link.gateway->peer(index).SetTimer(Instant(link.gateway->now(), time), tag);
           })
      .def("send", [](PolicyLink& link, int index, int cluster, int device, int band, int factor,
                      double power_dbm, int bytes, py::object content, bool crc) {
        return link.gateway->peer(index).Send(
            {cluster, device, band, factor, power_dbm, bytes, Held(std::move(content)), crc});
      });
}

}  // namespace

void BindPolicyLinks(py::module_& module) {
  BindRadio(module);
  py::class_<PolicyLink> type(module, "PolicyLink");
  BindDeviceSide(type);
  BindGatewaySide(type);
}

}  // namespace skyglean::python
