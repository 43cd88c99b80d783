#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "output/report/chart.h"
#include "output/report/figures.h"
#include "output/report/snapshot_view.h"
#include "output/tables/everyday_units.h"

namespace skyglean::report {
namespace {

bool AnyFlight(const std::vector<Snapshot>& snapshots,
               const std::function<bool(const FlightRecord&)>& holds) {
  return std::ranges::any_of(snapshots, [&](const Snapshot& snapshot) {
    return std::ranges::any_of(snapshot.flights, holds);
  });
}

// Plots `show(flight, y)` for the vertices of one of each flight's timelines.
Figure DrawTimeline(const ResultsIndex& index, const std::vector<Snapshot>& snapshots, Chart chart,
                    std::vector<Vertex> FlightRecord::*timeline,
                    const std::function<double(const FlightRecord&, double)>& show) {
  double end_s = 0;
  for (const Snapshot& snapshot : snapshots) {
    for (const FlightRecord& flight : snapshot.flights) {
      if (!(flight.*timeline).empty()) end_s = std::max(end_s, (flight.*timeline).back().x);
    }
  }
  const EverydayUnit unit = UnitFor("s", end_s);
  chart.x_label = absl::StrCat("Time (", unit.symbol, ")");
  chart.timeline = true;
  chart.series = UavNames(snapshots);
  chart.caption += " in the first replication" + DescribeSnapshots(index, snapshots);
  if (chart.series.size() > kMostNamedUavs) {
    absl::StrAppend(&chart.caption, " The first ", kMostNamedUavs, " of ", chart.series.size(),
                    " UAVs.");
    chart.series.resize(kMostNamedUavs);
  }
  for (const Snapshot& snapshot : snapshots) {
    ChartPanel panel = PanelAt(index.results(), snapshot.point);
    panel.series.resize(chart.series.size());
    for (const FlightRecord& flight : snapshot.flights) {
      const int series = IndexOfName(chart.series, flight.uav);
      if (series == std::ssize(chart.series)) continue;
      for (const Vertex& vertex : flight.*timeline) {
        panel.series[series].push_back({vertex.x / unit.size, {show(flight, vertex.y)}});
      }
    }
    // A point may have no UAV.
    if (!std::ranges::all_of(panel.series, &std::vector<ChartPoint>::empty))
      chart.panels.push_back(std::move(panel));
  }
  if (chart.panels.empty()) chart.panels.emplace_back();
  return DrawChart(chart);
}

}  // namespace

std::vector<Figure> TourFigures(const ResultsIndex& index, const std::vector<Snapshot>& snapshots) {
  const bool tour =
      AnyFlight(snapshots, [](const FlightRecord& flight) { return flight.route.size() > 1; }) ||
      std::ranges::any_of(snapshots, [](const Snapshot& one) {
        return one.clusters.size() > 1 || !one.gateways.empty();
      });
  const auto has_battery = [](const FlightRecord& flight) {
    return std::isfinite(flight.capacity_j);
  };
  std::vector<Figure> figures;
  if (tour) figures.push_back(DrawMap(index, snapshots));
  const bool flies =
      AnyFlight(snapshots, [](const FlightRecord& one) { return !one.energy.empty(); });
  if (flies && !AnyFlight(snapshots, std::not_fn(has_battery))) {
    figures.push_back(DrawTimeline(index, snapshots,
                                   {.name = "battery",
                                    .caption = "Battery charge",
                                    .value_label = "Battery charge (%)",
                                    .value_range = {0, 100}},
                                   &FlightRecord::energy,
                                   [](const FlightRecord& flight, double used_j) {
                                     return 100 * (1 - used_j / flight.capacity_j);
                                   }));
  } else if (flies && (tour || AnyFlight(snapshots, has_battery))) {
    figures.push_back(DrawTimeline(
        index, snapshots,
        {.name = "battery",
         .caption = "Energy used since the battery was last full,",
         .value_label = "Energy used (Wh)"},
        &FlightRecord::energy,
        [](const FlightRecord& /*flight*/, double used_j) { return used_j / kJoulesPerWattHour; }));
  }
  const auto recharges = [](const FlightRecord& flight) {
    return !std::ranges::is_sorted(flight.energy, {}, &Vertex::y);
  };
  const bool of_release_1_1 = index.results().size.devices.empty();
  if (of_release_1_1 && !figures.empty() && AnyFlight(snapshots, recharges)) {
    figures.back().caption += " Release 1.1 recorded each recharge only at the next take-off.";
  }
  const auto holds_data = [](const FlightRecord& flight) {
    return std::ranges::any_of(flight.buffer, [](const Vertex& vertex) { return vertex.y > 0; });
  };
  if (AnyFlight(snapshots, holds_data)) {
    figures.push_back(
        DrawTimeline(index, snapshots,
                     {.name = "buffer",
                      .caption = "Data held for the backhaul",
                      .value_label = "UAV buffer (kB)"},
                     &FlightRecord::buffer,
                     [](const FlightRecord& /*flight*/, double bytes) { return bytes / 1000; }));
  }
  return figures;
}

}  // namespace skyglean::report
