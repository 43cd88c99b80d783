// A policy that passes each call on to an object written in Python. That gets copies of what it may
// know, and collects its frames in a list, which is much faster than a call into C++ for each.
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "core/script.h"
#include "python/extension/models/policy_link.h"
#include "skyglean/analysis.h"

namespace skyglean::python {
namespace {

PolicyTraits ReadTraits(const py::object& given) {
  const auto flag = [&](const char* name) { return given.attr(name).cast<bool>(); };
  const auto number = [&](const char* name) { return given.attr(name).cast<int>(); };
  PolicyTraits traits{.redundancy = number("redundancy"),
                      .coded_header_bytes = number("coded_header_bytes"),
                      .partial_recovery = flag("partial_recovery"),
                      .reactive = flag("reactive"),
                      .unslotted = flag("unslotted"),
                      .needs_acknowledgements = flag("needs_acknowledgements"),
                      .keeps_messages = flag("keeps_messages"),
                      .timers = flag("timers"),
                      .most_messages = number("most_messages"),
                      .overhead_bytes = number("overhead_bytes"),
                      .confirms = flag("confirms"),
                      .offsets = flag("offsets"),
                      .remembered_messages = number("remembered_messages")};
  for (const auto& [name, help] : py::dict(given.attr("metrics"))) {
    traits.metrics.push_back({py::str(name), py::str(help)});
  }
  if (const py::object needs = given.attr("needs"); !needs.is_none()) {
    traits.needs = Needs{needs.contains("signal_strength"), needs.contains("numbered_devices"),
                         needs.contains("feedback"), needs.contains("cancellation")};
  }
  return traits;
}

template <typename Items, typename Convert>
py::tuple TupleOf(const Items& items, const Convert& convert) {
  py::tuple tuple(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    PyTuple_SET_ITEM(tuple.ptr(), i, convert(items[i]).release().ptr());
  }
  return tuple;
}

// A field of a tuple. The package makes these tuples, and has checked the ranges of their numbers.
py::handle Field(py::handle tuple, Py_ssize_t index) {
  PyObject* field = PyTuple_GetItem(tuple.ptr(), index);
  if (field == nullptr) throw py::error_already_set();
  return field;
}

int IntField(py::handle tuple, Py_ssize_t index) {
  const auto number = PyLong_AsLong(Field(tuple, index).ptr());
  if (number == -1 && PyErr_Occurred() != nullptr) throw py::error_already_set();
  return static_cast<int>(number);
}

// Of a skyglean.Payload, which must outlive it.
Content ContentOf(py::handle payload) {
  const auto kind = static_cast<Content::Kind>(IntField(payload, 0));
  if (kind == Content::Kind::kPlain) return Plain(IntField(payload, 1));
  if (kind == Content::Kind::kRandom) return RandomCombination(IntField(payload, 2));
  const auto bytes = Field(payload, 3).cast<std::string_view>();
  return Combination({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()},
                     IntField(payload, 2));
}

// A frame is a bare payload, or a plain tuple as Schedule._add makes it.
void Propose(py::handle frame, Schedule& schedule) {
  if (!PyTuple_CheckExact(frame.ptr())) return schedule.SendAnywhere(ContentOf(frame));
  const Content content = ContentOf(Field(frame, 2));
  const Tuning tuning{
      Field(frame, 3).cast<std::optional<int>>(), Field(frame, 4).cast<std::optional<int>>(),
      Field(frame, 5).cast<std::optional<double>>(), FromSeconds(Field(frame, 6).cast<double>())};
  switch (static_cast<Schedule::Proposal::Timing>(IntField(frame, 0))) {
    case Schedule::Proposal::Timing::kAnywhere:
      return schedule.SendAnywhere(content, tuning);
    case Schedule::Proposal::Timing::kAt:
      return schedule.SendAt(IntField(frame, 1), content, tuning);
    case Schedule::Proposal::Timing::kNow:
      return schedule.SendNow(content, tuning);
  }
}

// One thread's way to the Python object of its present replication. It needs the lock.
class PolicySession {
 public:
  explicit PolicySession(py::handle setup)
      : runner_(setup.attr("runner")(*link_.object, *stream_.object)),
        plan_((*runner_).attr("plan")),
        react_((*runner_).attr("react")) {}

  void Begin(Random replication) {
    // Far from the labels of the framework's own streams.
    own_random_ = replication.Derive(~std::uint64_t{1});
    const Lent<Random>::Loan random(*stream_.own, own_random_);
    (*runner_).attr("begin")();
  }

  void Act(bool planning, const Contact& contact, Schedule& schedule) {
    const Lent<const Contact>::Loan knowledge(link_->contact, contact);
    const Lent<Schedule>::Loan proposals(link_->schedule, schedule);
    const Lent<Random>::Loan random(*stream_.own, schedule.random());
    const py::list frames = (planning ? *plan_ : *react_)(Copy(contact));
    for (const py::handle frame : frames) Propose(frame, schedule);
  }

  void Coordinate(const Assembly& assembly, std::vector<Grant>& grants) {
    const Lent<Random>::Loan random(*stream_.own, own_random_);
    if (!assembly.state->has_value()) assembly.state->emplace<Held>();
    const py::tuple joined = TupleOf(assembly.joined, [&](const Assembly::Member& member) {
      return Record(*member_type_, member.device, member.messages);
    });
    const py::tuple busy = TupleOf(
        assembly.busy, [](const Grant& cell) { return py::make_tuple(cell.slot, cell.band); });
    const py::object given = (*runner_).attr("coordinate")(
        Record(*assembly_type_, assembly.slot, assembly.slots_left, Copy(*assembly.radio), joined,
               busy, DictIn(std::any_cast<Held&>(*assembly.state))));
    for (const py::handle grant : given) {
      grants.push_back({IntField(grant, 0), IntField(grant, 1), IntField(grant, 2)});
    }
  }

  void Serve(const char* method, const py::object& argument, GatewayContext& gateway) {
    const Lent<GatewayContext>::Loan context(link_->gateway, gateway);
    const Lent<Random>::Loan random(*stream_.own, gateway.random());
    (*runner_).attr("serve")(method, argument, gateway.index(), ToSeconds(gateway.now()));
  }

  py::object Copy(const UplinkFrame& frame) const {
    return Record(*uplink_type_, frame.cluster, frame.device, frame.sender, ToSeconds(frame.end),
                  frame.band, frame.spreading_factor, frame.received_dbm, frame.snr_db,
                  frame.message < 0 ? std::nullopt : std::optional(frame.message),
                  TupleOf(frame.recovered, [](int number) { return py::int_(number); }),
                  frame.header);
  }

 private:
  py::handle Copy(const Radio& radio) {
    Held& copy = radios_[&radio];
    if (!copy) copy = Held(py::cast(RadioCopy{radio}));
    return *copy;
  }

  py::object Copy(const Contact& contact) {
    const py::tuple acknowledged =
        TupleOf(contact.acknowledged, [](std::uint8_t flag) { return py::bool_(flag != 0); });
    const py::tuple grants = TupleOf(contact.grants, [&](const Grant& grant) {
      return Record(*grant_type_, grant.device, grant.slot, grant.band);
    });
    const py::tuple held = TupleOf(contact.held, [&](const HeldMessage& message) {
      return Record(*message_type_, message.number, ToSeconds(message.generated), message.sent);
    });
    const py::object sensed =
        contact.sensed ? Record(*sensed_type_, contact.sensed->activity, contact.sensed->power_mw)
                       : py::none();
    const Held* downlink = std::any_cast<Held>(contact.downlink);
    return Record(
        *contact_type_, contact.device, contact.messages, contact.slot, contact.slots_left,
        contact.frames_left, contact.frames_proposed, contact.payload_bytes, Copy(*contact.radio),
        contact.cluster_size, contact.path_gain, contact.edge_gain, contact.acknowledgements,
        contact.heard_acknowledgements, acknowledged, grants, ToSeconds(contact.now), contact.round,
        held, ToSeconds(contact.sending_until),
        downlink != nullptr ? **downlink : py::handle(Py_None), contact.spreading_factor, sensed);
  }

  Shared<PolicyLink> link_;
  Shared<Lent<Random>> stream_;
  Held runner_;
  Held plan_;
  Held react_;
  Held contact_type_{Import("contact", "Contact")};
  Held grant_type_{Import("contact", "Grant")};
  Held message_type_{Import("contact", "HeldMessage")};
  Held sensed_type_{Import("contact", "Sensed")};
  Held assembly_type_{Import("gateway", "Assembly")};
  Held member_type_{Import("gateway", "Member")};
  Held uplink_type_{Import("gateway", "Uplink")};
  std::map<const Radio*, Held> radios_;
  Random own_random_;  // for the calls that the framework gives no stream
};

class PythonPolicy final : public Policy,
                           public GatewayPolicy,
                           public PolicyAnalysis,
                           public ScriptedPolicy {
 public:
  explicit PythonPolicy(const py::object& setup)
      : setup_(setup),
        traits_(ReadTraits(setup.attr("traits"))),
        answers_(setup.attr("overrides")("on_uplink").cast<bool>()),
        predicts_(setup.attr("overrides")("predict_delivery").cast<bool>()) {
    traits_.coordinated = setup.attr("overrides")("coordinate").cast<bool>();
  }

  std::unique_ptr<Model> CopyForThread() const override {
    auto copy = std::make_unique<PythonPolicy>(*this);
    copy->session_ = CallPython([&] { return std::make_shared<PolicySession>(*setup_); });
    return copy;
  }

  void BeginReplication(Random replication) override {
    CallPython([&] { Session().Begin(replication); });
  }

  PolicyTraits traits() const override { return traits_; }

  std::string Reword(const std::string& fault) const override {
    if (fault.starts_with("threw")) return fault;  // a traceback has the author's own words
    std::string text = absl::StrReplaceAll(fault, {{"SendNow", "send_now"},
                                                   {"ReactAt", "react_at"},
                                                   {"Listen", "listen"},
                                                   {"Sense", "sense"},
                                                   {"SetHeader", "set_header"},
                                                   {"Release", "release"},
                                                   {"Confirm", "confirm"}});
    if (absl::StrContains(text, "not have the trait ") || text.ends_with("declared unslotted")) {
      const std::string trait = text.substr(text.rfind(' ') + 1);
      text += "; have its method traits return skyglean.Traits(" + trait + "=True)";
    }
    return text;
  }

  void Plan(const Contact& contact, Schedule& schedule) const override {
    CallPython([&] { Session().Act(true, contact, schedule); });
  }

  void React(const Contact& contact, Schedule& schedule) const override {
    CallPython([&] { Session().Act(false, contact, schedule); });
  }

  void Coordinate(const Assembly& assembly, std::vector<Grant>& grants) const override {
    CallPython([&] { Session().Coordinate(assembly, grants); });
  }

  const GatewayPolicy* gateway_side() const override { return answers_ ? this : nullptr; }

  void OnUplink(const UplinkFrame& frame, GatewayContext& gateway) const override {
    CallPython([&] { Session().Serve("on_uplink", Session().Copy(frame), gateway); });
  }

  void OnTimer(std::int64_t tag, GatewayContext& gateway) const override {
    CallPython([&] { Session().Serve("on_timer", py::int_(tag), gateway); });
  }

  const PolicyAnalysis* analysis() const override { return predicts_ ? this : nullptr; }

  FrameCount Frames(const Opening& opening) const override {
    return CallPython([&] {
      const auto [plain, coded] =
          (*setup_).attr("predict_frames")(Copy(opening)).cast<std::pair<double, double>>();
      return FrameCount{plain, coded};
    });
  }

  double Delivery(const Opening& opening, double frame_success) const override {
    return CallPython([&] {
      return (*setup_).attr("predict_delivery")(Copy(opening), frame_success).cast<double>();
    });
  }

 private:
  static py::object Copy(const Opening& opening) {
    return Record(Import("contact", "Opening"), opening.messages, opening.slots_left,
                  opening.frames_left);
  }

  PolicySession& Session() const {
    if (session_ != nullptr) return *session_;
    throw std::logic_error("a policy written in Python acts only through CopyForThread");
  }

  Held setup_;
  PolicyTraits traits_;
  bool answers_;
  bool predicts_;
  std::shared_ptr<PolicySession> session_;
};

}  // namespace

std::unique_ptr<Model> MakePythonPolicy(const py::object& setup) {
  return std::make_unique<PythonPolicy>(setup);
}

}  // namespace skyglean::python
