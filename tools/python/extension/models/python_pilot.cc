// A trajectory whose pilots pass each call on to an object written in Python.
#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "python/extension/models/shared.h"
#include "skyglean/mission.h"
#include "skyglean/trajectory.h"

namespace skyglean::python {
namespace {

using Coordinates = std::tuple<double, double, double>;

Position PositionAt(const Coordinates& place) {
  return {std::get<0>(place), std::get<1>(place), std::get<2>(place)};
}

struct SurveyLink {
  Lent<const Survey> survey;
  Lent<const Propulsion> propulsion;
};

struct LogbookLink {
  Lent<const UavState> state;
  bool asked = false;
};

// From the tuple that Stage._finish gives, whose times are in nanoseconds.
void ReadStage(const py::tuple& given, Stage& stage) {
  for (const py::handle leg : given[0]) {
    const auto [to, duration, airborne] = leg.cast<std::tuple<Coordinates, Time, bool>>();
    stage.legs.push_back({PositionAt(to), duration, airborne});
  }
  for (const py::handle window : given[1]) {
    const auto [site, start, slots, range_m] = window.cast<std::tuple<int, Time, int, double>>();
    stage.windows.push_back({site, start, slots, range_m});
  }
  stage.end = static_cast<Stage::End>(given[2].cast<int>());
  stage.max_hold = FromSeconds(given[3].cast<double>());
  stage.recharges = given[4].cast<bool>();
  stage.ends_tour = given[5].cast<bool>();
  stage.continues = given[6].cast<bool>();
}

class PythonPilot final : public Pilot {
 public:
  PythonPilot(py::handle setup, std::shared_ptr<std::atomic<bool>> varies)
      : runner_(setup.attr("runner")(*logbook_.object, *stream_.object)),
        varies_(std::move(varies)) {}

  Position Begin(Random random) override {
    random_ = random;
    first_bits_ = random.Bits();
    return CallPython([&] {
      const Lent<Random>::Loan stream(*stream_.own, random_);
      return PositionAt((*runner_).attr("begin")().cast<Coordinates>());
    });
  }

  bool Next(const UavState& state, Stage& stage) override {
    return CallPython([&] {
      const Lent<Random>::Loan stream(*stream_.own, random_);
      const Lent<const UavState>::Loan logbook(logbook_->state, state);
      const Position& at = state.position;
      const py::object given =
          (*runner_).attr("next")(ToSeconds(state.now), at.x, at.y, at.z, state.used_j);
      if (logbook_->asked || Random(random_).Bits() != first_bits_) *varies_ = true;
      if (given.is_none()) return false;
      ReadStage(given, stage);
      return true;
    });
  }

 private:
  Shared<LogbookLink> logbook_;
  Shared<Lent<Random>> stream_;
  Held runner_;
  std::shared_ptr<std::atomic<bool>> varies_;
  Random random_;
  std::uint64_t first_bits_ = 0;  // the next of random_, until the pilot draws
};

class PythonTrajectory final : public Trajectory, public Exportable {
 public:
  explicit PythonTrajectory(const py::object& setup) : setup_(setup) {}

  void Prepare(const Survey& survey) override {
    CallPython([&] {
      const Aircraft& own = survey.fleet[survey.self];
      propulsion_.emplace(link_->propulsion, *own.propulsion);
      const Lent<const Survey>::Loan loan(link_->survey, survey);
      py::list sites;
      for (const Site& site : survey.sites) {
        const Position& at = site.center;
        sites.append(py::make_tuple(ToText(site.name), Coordinates(at.x, at.y, at.z), site.radius_m,
                                    site.devices, site.messages));
      }
      py::list fleet;
      for (const Aircraft& aircraft : survey.fleet) fleet.append(ToText(aircraft.name));
      const Battery& battery = own.battery;
      (*setup_).attr("prepare")(
          *link_.object, sites, fleet, survey.self, survey.slot,
          survey.duration ? std::optional(ToSeconds(*survey.duration)) : std::nullopt,
          py::make_tuple(battery.capacity_j, battery.usable_j(), ToSeconds(battery.recharge)));
    });
  }

  std::unique_ptr<Pilot> MakePilot() const override {
    return CallPython([&] { return std::make_unique<PythonPilot>(*setup_, varies_); });
  }

  // As far as its flights so far have shown.
  bool reacts() const override { return *varies_; }

 private:
  Held setup_;
  Shared<SurveyLink> link_;
  std::optional<Lent<const Propulsion>::Loan> propulsion_;
  std::shared_ptr<std::atomic<bool>> varies_ = std::make_shared<std::atomic<bool>>(false);
};

}  // namespace

std::unique_ptr<Model> MakePythonTrajectory(const py::object& setup) {
  return std::make_unique<PythonTrajectory>(setup);
}

void BindPilotLinks(py::module_& module) {
  py::class_<SurveyLink>(module, "SurveyLink")
      .def("power_w",
           [](SurveyLink& link, double ground_mps, double climb_mps) {
             return link.propulsion->PowerW({ground_mps, climb_mps});
           })
      .def("leg_energy_j",
           [](SurveyLink& link, const Coordinates& from, const Coordinates& to, Time duration) {
             return LegEnergyJ(*link.propulsion, PositionAt(from), {PositionAt(to), duration});
           })
      .def("predict_delivery", [](SurveyLink& link, int site, double altitude_m, int slots) {
        return link.survey->predict_delivery(site, altitude_m, slots);
      });
  py::class_<LogbookLink>(module, "LogbookLink").def("collected", [](LogbookLink& uav, int site) {
    uav.asked = true;
    const SiteRecord record = uav.state->Collected(site);
    const auto moment = [](Time time) {
      return time < 0 ? std::nullopt : std::optional(ToSeconds(time));
    };
    return py::make_tuple(record.visits, moment(record.last_visit_end), record.frames_heard,
                          record.frames_received, record.messages, moment(record.newest_message));
  });
}

}  // namespace skyglean::python
