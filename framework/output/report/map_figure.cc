#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "output/report/figures.h"
#include "output/report/map_frame.h"
#include "output/report/map_relief.h"
#include "output/report/map_survey.h"
#include "output/report/snapshot_view.h"

namespace skyglean::report {
namespace {

// Of more clusters, only those with the lowest delivery are named.
constexpr std::size_t kMostNamedClusters = 60;
constexpr std::size_t kNamedOfMany = 12;
constexpr const char* kStartStyle = "points pt 3 ps 1.3 lw 1.4 lc rgb 'black'";
constexpr const char* kGatewayStyle = "points pt 9 ps 1.2 lc rgb 'black'";

// In pixels.
constexpr int kSingleMapWidth = 640;
constexpr int kDegreesWidth = 64;
constexpr int kDegreesHeight = 20;
constexpr double kMarkerRadius = 4.5;  // at point size 1

class MapPainter {
 public:
  MapPainter(const ResultsIndex& index, const std::vector<Snapshot>& snapshots)
      : index_(index),
        snapshots_(snapshots),
        uavs_(UavNames(snapshots)),
        panels_(CountPanels()),
        ground_(SurveyGround(snapshots)),
        canvas_("map", Columns(), Layout()),
        frame_(MapFrame::Around(ground_.east, ground_.north, canvas_.panel_width(), Height())) {}

  Figure Draw() {
    std::vector<std::vector<std::string>> panels;
    panels.reserve(snapshots_.size());
    for (const Snapshot& snapshot : snapshots_) panels.push_back(AddData(snapshot));
    canvas_.SetDeliveryScale(delivery_, ground_.degrees ? kDegreesWidth : 0);
    for (std::size_t i = 0; i < panels_; ++i) {
      const std::vector<std::string> relief = AddRelief(snapshots_[i]);
      panels[i].insert(panels[i].begin(), relief.begin(), relief.end());
      Annotate(snapshots_[i]);
      canvas_.Plot(PointHeading(index_.results(), snapshots_[i].point), std::move(panels[i]));
    }
    return canvas_.Finish(absl::StrCat(
        uavs_.empty() ? "Gateways" : "Routes in the first replication",
        ", and each cluster's mean delivery", DescribeSnapshots(index_, snapshots_),
        panels_ < snapshots_.size() ? " It looks the same at each of these points." : "",
        ground_.altitude.empty()
            ? ""
            : absl::StrFormat(" Darker ground is higher, and contour lines are %g m apart.",
                              ContourStepM(ground_.altitude)),
        circles_ ? " A cluster's devices lie within its circle." : "",
        unnamed_ ? " Where not all names fit, clusters with lower delivery come first." : ""));
  }

 private:
  std::vector<std::string> Columns() const {
    std::vector<std::string> columns = {"east_m", "north_m", "delivery", "kind", "name", "panel"};
    if (!ground_.altitude.empty()) columns.insert(columns.begin() + 3, "altitude_m");
    return columns;
  }

  std::size_t CountPanels() const {
    const auto like_first = [&](const Snapshot& one) {
      return LookAlike(index_, snapshots_[0], one);
    };
    return std::ranges::all_of(snapshots_, like_first) ? 1 : snapshots_.size();
  }

  PanelLayout Layout() const {
    PanelLayout layout{.panels = static_cast<int>(panels_),
                       .series = static_cast<int>(uavs_.size()),
                       .titled = panels_ == snapshots_.size() && index_.point_count() > 1,
                       .height = Height(),
                       .width = panels_ > 1 ? 0 : kSingleMapWidth,
                       .left = MarginFor(7),
                       .right = 112 + (ground_.degrees ? kDegreesWidth : 0),
                       .top = ground_.degrees ? kDegreesHeight : 0};
    for (int uav = 0; uav < layout.series && uavs_.size() <= kMostNamedUavs; ++uav) {
      layout.key.push_back({uavs_[uav], "lines " + SeriesStyle(uav)});
    }
    if (!uavs_.empty()) layout.key.push_back({"start", kStartStyle});
    if (ground_.gateways) layout.key.push_back({"static gateway", kGatewayStyle});
    return layout;
  }

  // A single map takes the shape of the ground, within limits.
  int Height() const {
    if (panels_ > 1) return 340;
    const double shape = (ground_.north.high() - ground_.north.low() + 1) /
                         (ground_.east.high() - ground_.east.low() + 1);
    return static_cast<int>(kSingleMapWidth * std::clamp(0.14 + 0.86 * shape, 0.4, 1.0));
  }

  double PointSize(const Snapshot& snapshot) const {
    return std::clamp((panels_ > 1 ? 12 : 20) / std::sqrt(std::ssize(snapshot.clusters)), 0.25,
                      1.5);
  }

  void AddPlace(const Snapshot& snapshot, const Vertex& place, Cell delivery, const char* kind,
                const std::string& name, Cell altitude = {}) {
    std::vector<Cell> row = {NumberOrGap(place.x),
                             NumberOrGap(place.y),
                             std::move(delivery),
                             kind,
                             name,
                             PointTitle(index_.results(), snapshot.point)};
    if (!ground_.altitude.empty()) row.insert(row.begin() + 3, std::move(altitude));
    canvas_.AddRow(std::move(row));
  }

  // Returns the elements that plot it, and labels its lines in the next panel.
  std::vector<std::string> AddRelief(const Snapshot& snapshot) {
    const Relief& relief = snapshot.relief;
    if (relief.altitudes_m.empty() || ground_.altitude.empty()) return {};
    for (int i = 0; i < std::ssize(relief.altitudes_m); ++i) {
      AddPlace(snapshot, relief.PlaceOf(i), {}, "ground", "", NumberOrGap(relief.altitudes_m[i]));
    }
    // White stands for ground that the raster lacks.
    const double low_m = ground_.altitude.low();
    const std::string shade =
        absl::StrFormat("(grey = $4 == $4 ? 246 - %.6g * ($4 - (%.10g)) : 255):(grey):(grey)",
                        60 / std::max(ground_.altitude.high() - low_m, 1.0), low_m);
    std::vector<std::string> elements = {
        absl::StrCat(canvas_.TakeRows(), "1:2:", shade, " with rgbimage")};
    const std::vector<Contour> contours = ContoursOf(relief, ContourStepM(ground_.altitude));
    for (const Contour& contour : contours) {
      for (std::size_t i = 0; i < contour.ends.size(); ++i) {
        AddPlace(snapshot, contour.ends[i], {}, "contour", "", Cell::Number(contour.altitude_m));
        if (i % 2 == 1) AddPlace(snapshot, {std::nan(""), std::nan("")}, {}, "contour", "");
      }
    }
    if (const std::string rows = canvas_.TakeRows(); !rows.empty()) {
      elements.push_back(absl::StrCat(rows, "1:2 with lines lw 0.5 lc rgb '#A08060'"));
    }
    for (const auto& [text, place] : ContourNames(contours, frame_)) {
      canvas_.Set(
          absl::StrFormat("label '%s' at %.10g, %.10g center front font ',9' tc rgb '#806040'",
                          text, place.x, place.y));
    }
    return elements;
  }

  // Returns the elements that plot it, from the lowest to the topmost.
  std::vector<std::string> AddData(const Snapshot& snapshot) {
    std::vector<std::string> elements;
    for (const FlightRecord& flight : snapshot.flights) AddRoute(snapshot, flight, elements);
    AddClusters(snapshot, elements);
    for (const FlightRecord& flight : snapshot.flights) {
      if (!flight.route.empty()) AddPlace(snapshot, flight.route.front(), {}, "start", flight.uav);
    }
    const std::string starts = canvas_.TakeRows();
    if (!starts.empty()) elements.push_back(absl::StrCat(starts, "1:2 with ", kStartStyle));
    for (const GatewayPlace& gateway : snapshot.gateways) {
      AddPlace(snapshot, gateway.place, {}, "gateway", gateway.name);
    }
    const std::string gateways = canvas_.TakeRows();
    if (!gateways.empty()) elements.push_back(absl::StrCat(gateways, "1:2 with ", kGatewayStyle));
    return elements;
  }

  void AddRoute(const Snapshot& snapshot, const FlightRecord& flight,
                std::vector<std::string>& elements) {
    if (flight.route.size() < 2) return;
    for (const Vertex& vertex : flight.route) AddPlace(snapshot, vertex, {}, "route", flight.uav);
    elements.push_back(absl::StrCat(canvas_.TakeRows(), "1:2 with lines ",
                                    SeriesStyle(IndexOfName(uavs_, flight.uav)),
                                    snapshot.clusters.size() > 200 ? " lw 0.8" : " lw 1.3"));
  }

  void AddClusters(const Snapshot& snapshot, std::vector<std::string>& elements) {
    const std::vector<double> deliveries = DeliveriesOf(index_, snapshot);
    bool coloured = false;
    for (std::size_t i = 0; i < deliveries.size(); ++i) {
      coloured = coloured || !std::isnan(deliveries[i]);
      delivery_.Add(deliveries[i]);
      AddPlace(snapshot, snapshot.clusters[i].center, Cell::Number(deliveries[i]), "cluster",
               index_.ScopeText(snapshot.clusters[i].name));
    }
    const std::string rows = canvas_.TakeRows();
    if (rows.empty()) return;
    const double size = PointSize(snapshot);
    if (coloured) {
      elements.push_back(
          absl::StrFormat("%s1:2:3 with points pt 7 ps %.2f lc palette", rows, size));
    }
    elements.push_back(
        absl::StrFormat("%s1:2 with points pt 6 ps %.2f lw 0.25 lc rgb 'black'", rows, size));
  }

  void Annotate(const Snapshot& snapshot) {
    SetMapAxes(frame_, snapshot.origin, canvas_);
    DrawScaleAndNorth(frame_, canvas_);
    const double marker_radius = kMarkerRadius * PointSize(snapshot);
    std::vector<Vertex> markers;
    for (const ClusterPlace& cluster : snapshot.clusters) {
      markers.push_back(cluster.center);
      if (cluster.radius_m < 1.5 * marker_radius * frame_.metres_per_pixel ||
          snapshot.clusters.size() > kMostNamedClusters) {
        continue;
      }
      circles_ = true;
      canvas_.Set(absl::StrFormat(
          "object circle at %.10g, %.10g size %.10g front fs empty border lc rgb '#888888' lw 0.7",
          cluster.center.x, cluster.center.y, cluster.radius_m));
    }
    for (const FlightRecord& flight : snapshot.flights) {
      if (flight.route.empty()) continue;
      markers.push_back(flight.route.front());
      DrawDirection(frame_, flight.route, SeriesColour(IndexOfName(uavs_, flight.uav)), canvas_);
    }
    for (const GatewayPlace& gateway : snapshot.gateways) markers.push_back(gateway.place);
    const int named = DrawNames(frame_, NamesByUrgency(snapshot), snapshot.flights, markers,
                                marker_radius, canvas_);
    unnamed_ = unnamed_ || named < std::ssize(snapshot.clusters) + std::ssize(snapshot.gateways);
  }

  std::vector<PlaceName> NamesByUrgency(const Snapshot& snapshot) const {
    const std::vector<double> deliveries = DeliveriesOf(index_, snapshot);
    std::vector<std::pair<double, std::size_t>> order;
    order.reserve(deliveries.size());
    for (std::size_t i = 0; i < deliveries.size(); ++i) {
      order.emplace_back(std::fmin(deliveries[i], 1), i);
    }
    std::ranges::sort(order);
    if (order.size() > kMostNamedClusters) order.resize(kNamedOfMany);
    const auto& labels = index_.results().cluster_labels;
    std::vector<PlaceName> names;
    for (const GatewayPlace& gateway : snapshot.gateways) {
      if (snapshot.gateways.size() <= kMostNamedClusters)
        names.push_back({gateway.name, gateway.place});
    }
    for (const auto& [delivery, i] : order) {
      const ClusterPlace& cluster = snapshot.clusters[i];
      names.push_back(
          {labels.contains(cluster.name) ? labels.at(cluster.name) : cluster.name, cluster.center});
    }
    return names;
  }

  const ResultsIndex& index_;
  const std::vector<Snapshot>& snapshots_;
  std::vector<std::string> uavs_;
  std::size_t panels_;  // the data still hold every snapshot
  MapGround ground_;
  Canvas canvas_;
  MapFrame frame_;
  Extent delivery_;
  bool circles_ = false;
  bool unnamed_ = false;
};

}  // namespace

Figure DrawMap(const ResultsIndex& index, const std::vector<Snapshot>& snapshots) {
  return MapPainter(index, snapshots).Draw();
}

}  // namespace skyglean::report
