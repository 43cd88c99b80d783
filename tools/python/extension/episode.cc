// What skyglean.environment needs of an Episode.
#include "study/episode/episode.h"

#include <cstdint>
#include <limits>
#include <stdexcept>
#include <string>
#include <vector>

#include "input/scenario/scenario.h"
#include "python/extension/bindings.h"

namespace skyglean::python {
namespace {

class BoundEpisode {
 public:
  BoundEpisode(const Scenario& scenario, int point, const std::string& policy,
               const std::string& uav, bool event_engine)
      : episode_(scenario.Choose(point, policy), uav,
                 event_engine ? Engine::kEvent : Engine::kAuto) {}

  py::dict Describe() const {
    const Experiment& experiment = episode_.experiment();
    py::list sites;
    for (const int index : episode_.sites()) {
      const Site& site = experiment.clusters[index].site;
      sites.append(
          py::make_tuple(index, ToText(site.name), site.center.x, site.center.y, site.devices));
    }
    py::list orders;
    for (const FlightOrder& order : episode_.planned_orders()) {
      orders.append(py::make_tuple(static_cast<int>(order.kind), order.site, order.slots));
    }
    py::dict facts;
    facts["uav"] = ToText(episode_.uav().name);
    facts["policy"] = ToText(experiment.policy_label);
    facts["sites"] = sites;
    facts["orders"] = orders;
    facts["slot_s"] = ToSeconds(experiment.radio.slot);
    facts["duration_s"] =
        experiment.duration ? py::cast(ToSeconds(*experiment.duration)) : py::object(py::none());
    facts["usable_j"] = episode_.uav().battery.usable_j();
    return facts;
  }

  py::bytes Begin(std::uint64_t seed, std::int64_t replication) {
    return Simulate([&] { episode_.Begin(seed, replication); });
  }

  py::bytes Follow(int kind, int site, int slots) {
    return Simulate([&] { episode_.Follow({static_cast<FlightOrder::Kind>(kind), site, slots}); });
  }

  py::list Rows() const {
    CheckIdle();
    py::list rows;
    for (const Row& row : episode_.Rows()) {
      rows.append(py::make_tuple(ToText(row.scope), ToText(row.metric), row.estimate.mean));
    }
    return rows;
  }

 private:
  void CheckIdle() const {
    if (busy_) throw std::runtime_error("an environment can serve only one thread at a time");
  }

  template <typename Function>
  py::bytes Simulate(const Function& function) {
    CheckIdle();
    busy_ = true;
    try {
      const py::gil_scoped_release unlocked;
      function();
    } catch (...) {
      busy_ = false;
      throw;
    }
    busy_ = false;
    return Report();
  }

  // Doubles for NumPy, in the order in which skyglean/logbook.py reads them.
  py::bytes Report() {
    const UavState state = episode_.state();
    const Episode::Totals totals = episode_.totals();
    report_ = {episode_.over() ? 1.0 : 0.0,
               totals.messages,
               totals.age_area_s2,
               ToSeconds(state.now),
               state.position.x,
               state.position.y,
               state.used_j,
               totals.energy_j,
               totals.distance_m,
               totals.sorties};
    const auto seconds = [](Time time) {
      return time < 0 ? std::numeric_limits<double>::quiet_NaN() : ToSeconds(time);
    };
    for (const int site : episode_.sites()) {
      const SiteRecord record = state.Collected(site);
      report_.insert(
          report_.end(),
          {static_cast<double>(record.messages), static_cast<double>(record.frames_heard),
           static_cast<double>(record.frames_received), static_cast<double>(record.visits),
           seconds(record.last_visit_end), seconds(record.newest_message)});
    }
    return {reinterpret_cast<const char*>(report_.data()), report_.size() * sizeof(double)};
  }

  Episode episode_;
  std::vector<double> report_;
  bool busy_ = false;  // guarded by the interpreter's lock
};

}  // namespace

void BindEpisode(py::module_& module) {
  py::class_<BoundEpisode>(module, "Episode")
      .def(py::init<const Scenario&, int, const std::string&, const std::string&, bool>())
      .def("describe", &BoundEpisode::Describe)
      .def("begin", &BoundEpisode::Begin)
      .def("follow", &BoundEpisode::Follow)
      .def("rows", &BoundEpisode::Rows);
}

}  // namespace skyglean::python
