#include "study/plan/write_plan.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <ostream>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "output/missions/write_preflight.h"
#include "output/tables/escape.h"
#include "output/tables/everyday_units.h"

namespace skyglean {
namespace {

double DurationS(const PlannedSortie& sortie) { return ToSeconds(sortie.end - sortie.start); }

// Joins what `to_text` makes of each item.
template <typename Items, typename ToText>
std::string JoinEach(const Items& items, const char* separator, const ToText& to_text) {
  return absl::StrJoin(items, separator,
                       [&](std::string* text, const auto& item) { *text += to_text(item); });
}

bool HasLabels(const FlightPlan& plan) {
  for (const PlannedFlight& flight : plan.flights) {
    for (const PlannedSortie& sortie : flight.sorties) {
      for (const PlannedStop& stop : sortie.stops) {
        if (!stop.label.empty()) return true;
      }
    }
  }
  return false;
}

std::string SortieJson(const PlannedSortie& sortie, bool labels) {
  const auto list = [&](const auto& to_text) { return JoinEach(sortie.stops, ", ", to_text); };
  const auto label = [](const PlannedStop& stop) { return JsonString(stop.label); };
  return absl::StrFormat(
      "\n    {\"stops\": [%s],%s\n     \"slots\": [%s],\n     \"arrivals_s\": [%s],\n     "
      "\"start_s\": %s, \"length_m\": %s, \"duration_s\": %s, \"energy_j\": %s}",
      list([](const PlannedStop& stop) { return JsonString(stop.cluster); }),
      labels ? "\n     \"labels\": [" + list(label) + "]," : "",
      list([](const PlannedStop& stop) { return absl::StrCat(stop.slots); }),
      list([](const PlannedStop& stop) { return JsonNumber(ToSeconds(stop.start)); }),
      JsonNumber(ToSeconds(sortie.start)), JsonNumber(sortie.length_m),
      JsonNumber(DurationS(sortie)), JsonNumber(sortie.energy_j));
}

void WritePlanJson(const FlightPlan& plan, std::span<const Preflight> missions, std::ostream& out) {
  const bool labels = HasLabels(plan);
  const auto sortie_json = [&](const PlannedSortie& sortie) { return SortieJson(sortie, labels); };
  const std::string uavs = JoinEach(plan.flights, ",", [&](const PlannedFlight& flight) {
    return absl::StrFormat("\n  {\"name\": %s, \"sorties\": [%s]}", JsonString(flight.uav),
                           JoinEach(flight.sorties, ",", sortie_json));
  });
  out << absl::StrFormat(
      "{\"uavs\": [%s],\n \"unvisited\": [%s],\n \"slot_s\": %s%s}\n", uavs,
      JoinEach(plan.unvisited, ", ", JsonString), JsonNumber(ToSeconds(plan.slot)),
      missions.empty() ? "" : ",\n \"missions\": [" + JoinEach(missions, ",", PreflightJson) + "]");
}

std::vector<Cell> StopCells(const PlannedStop& stop, Time slot) {
  return {stop.cluster,
          Cell::Number(stop.center.x, 0),
          Cell::Number(stop.center.y, 0),
          Cell::Number(ToSeconds(stop.start), 1),
          Cell::Number(static_cast<double>(stop.slots), 0),
          Cell::Number(ToSeconds(stop.slots * slot), 1)};
}

// With `totals`, each row repeats those of its sortie, and a sortie without stops has a row too.
Table StopTable(const FlightPlan& plan, bool totals) {
  Table table = {.title = "Stops",
                 .columns = {{"UAV", Align::kLeft, "uav"},
                             {"Sortie", Align::kRight, "sortie"},
                             {"Cluster", Align::kLeft, "cluster"},
                             {"East (m)", Align::kRight, "x_m"},
                             {"North (m)", Align::kRight, "y_m"},
                             {"Arrival (s)", Align::kRight, "arrival_s"},
                             {"Slots", Align::kRight, "slots"},
                             {"Contact (s)", Align::kRight, "contact_s"}}};
  const std::size_t stop_columns = table.columns.size();
  if (totals) {
    table.columns.insert(table.columns.end(),
                         {{"sortie_length_m"}, {"sortie_duration_s"}, {"sortie_energy_j"}});
  }
  // Last, so that the other columns keep their places.
  const bool labels = HasLabels(plan);
  if (labels) table.columns.push_back({"Name", Align::kLeft, "label"});
  for (const PlannedFlight& flight : plan.flights) {
    int number = 0;
    for (const PlannedSortie& sortie : flight.sorties) {
      ++number;
      const auto add_row = [&](std::vector<Cell> row, const std::string& label) {
        row.insert(row.begin(), {flight.uav, Cell::Number(number, 0)});
        row.resize(stop_columns);
        if (totals) {
          row.insert(row.end(), {Cell::Number(sortie.length_m), Cell::Number(DurationS(sortie)),
                                 Cell::Number(sortie.energy_j)});
        }
        if (labels) row.emplace_back(label);
        table.rows.push_back(std::move(row));
      };
      for (const PlannedStop& stop : sortie.stops) add_row(StopCells(stop, plan.slot), stop.label);
      if (totals && sortie.stops.empty()) add_row({}, "");
    }
  }
  return table;
}

Table SortieTable(const FlightPlan& plan) {
  Table table = {.title = "Sorties", .columns = {{"UAV"}}};
  for (const char* heading : {"Sortie", "Stops", "Take-off (s)", "Duration (s)", "Length (m)",
                              "Energy (Wh)", "Of battery (%)"}) {
    table.columns.push_back({heading, Align::kRight});
  }
  Time end = 0;
  double length_m = 0;
  double energy_j = 0;
  for (const PlannedFlight& flight : plan.flights) {
    int number = 0;
    for (const PlannedSortie& sortie : flight.sorties) {
      const double capacity_j = flight.battery.capacity_j;
      table.rows.push_back(
          {flight.uav, Cell::Number(++number, 0),
           Cell::Number(static_cast<double>(sortie.stops.size()), 0),
           Cell::Number(ToSeconds(sortie.start), 1), Cell::Number(DurationS(sortie), 1),
           Cell::Number(sortie.length_m, 0), Cell::Number(sortie.energy_j / kJoulesPerWattHour, 2),
           std::isfinite(capacity_j) ? Cell::Number(100 * sortie.energy_j / capacity_j, 1) : "-"});
      end = std::max(end, sortie.end);
      length_m += sortie.length_m;
      energy_j += sortie.energy_j;
    }
  }
  table.notes = {absl::StrFormat("In all %.0f m and %.2f Wh; the last sortie ends at %.1f s.",
                                 length_m, energy_j / kJoulesPerWattHour, ToSeconds(end))};
  return table;
}

}  // namespace

void WritePlan(const FlightPlan& plan, std::span<const Preflight> missions, Format format,
               std::ostream& out) {
  if (format == Format::kJson) {
    WritePlanJson(plan, missions, out);
  } else if (format == Format::kCsv) {
    WriteTable(StopTable(plan, true), format, out);
  } else {
    std::vector<Table> tables = {StopTable(plan, false), SortieTable(plan)};
    if (!missions.empty()) tables.push_back(PreflightTable(missions));
    WriteTables(tables, format, out);
  }
}

}  // namespace skyglean
