#include "output/report/report_data.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "core/bytes.h"
#include "output/report/sweep_view.h"
#include "output/tables/analysis_rows.h"
#include "output/tables/metric_choice.h"
#include "output/tables/results_index.h"
#include "output/tables/sweep_labels.h"

namespace skyglean::report {
namespace {

// Format 1, of release 1.1, has no origin, static gateways or relief.
constexpr std::uint64_t kReportDataFormat = 2;

void WriteVertices(ByteWriter& writer, const std::vector<Vertex>& vertices) {
  writer.Unsigned(vertices.size());
  for (const Vertex& vertex : vertices) {
    writer.Real(vertex.x);
    writer.Real(vertex.y);
  }
}

std::vector<Vertex> ReadVertices(ByteReader& reader) {
  std::vector<Vertex> vertices(reader.Count());
  for (Vertex& vertex : vertices) vertex = {reader.Real(), reader.Real()};
  return vertices;
}

void WriteSnapshot(ByteWriter& writer, const Snapshot& snapshot) {
  writer.Integer(snapshot.point);
  writer.Text(snapshot.policy);
  writer.Unsigned(snapshot.clusters.size());
  for (const ClusterPlace& cluster : snapshot.clusters) {
    writer.Text(cluster.name);
    writer.Real(cluster.center.x);
    writer.Real(cluster.center.y);
    writer.Real(cluster.radius_m);
  }
  writer.Unsigned(snapshot.flights.size());
  for (const FlightRecord& flight : snapshot.flights) {
    writer.Text(flight.uav);
    writer.Real(flight.capacity_j);
    WriteVertices(writer, flight.route);
    WriteVertices(writer, flight.energy);
    WriteVertices(writer, flight.buffer);
  }
  writer.Unsigned(snapshot.origin.has_value());
  if (snapshot.origin) {
    writer.Real(snapshot.origin->latitude_deg);
    writer.Real(snapshot.origin->longitude_deg);
  }
  writer.Unsigned(snapshot.gateways.size());
  for (const GatewayPlace& gateway : snapshot.gateways) {
    writer.Text(gateway.name);
    writer.Real(gateway.place.x);
    writer.Real(gateway.place.y);
  }
  const Relief& relief = snapshot.relief;
  for (const double number : {relief.south_west.x, relief.south_west.y, relief.spacing_m})
    writer.Real(number);
  writer.Unsigned(relief.altitudes_m.size());
  for (const double altitude_m : relief.altitudes_m) writer.Real(altitude_m);
}

Snapshot ReadSnapshot(ByteReader& reader, std::uint64_t format) {
  Snapshot snapshot{reader.Int(), reader.Text()};
  snapshot.clusters.resize(reader.Count());
  for (ClusterPlace& cluster : snapshot.clusters) {
    cluster = {reader.Text(), {reader.Real(), reader.Real()}, reader.Real()};
  }
  snapshot.flights.resize(reader.Count());
  for (FlightRecord& flight : snapshot.flights) {
    flight = {reader.Text(), reader.Real(), ReadVertices(reader), ReadVertices(reader),
              ReadVertices(reader)};
  }
  if (format == 1) return snapshot;
  if (reader.Flag()) snapshot.origin = GeoPoint{reader.Real(), reader.Real()};
  snapshot.gateways.resize(reader.Count());
  for (GatewayPlace& gateway : snapshot.gateways)
    gateway = {reader.Text(), {reader.Real(), reader.Real()}};
  snapshot.relief = {
      {reader.Real(), reader.Real()}, reader.Real(), std::vector<double>(reader.Count())};
  for (double& altitude_m : snapshot.relief.altitudes_m) altitude_m = reader.Real();
  return snapshot;
}

void AddAnalysedRows(const AnalysedValue& analysed, std::vector<Row>& rows) {
  const auto row = std::ranges::find_if(rows, [&](const Row& candidate) {
    return candidate.metric == analysed.metric && candidate.scope == kOverallScope;
  });
  if (row != rows.end()) AppendAnalysisRows(*row, analysed.value, rows);
}

}  // namespace

std::string Encode(const ReportData& data) {
  ByteWriter writer;
  writer.Unsigned(kReportDataFormat);
  writer.Unsigned(data.snapshots.size());
  for (const Snapshot& snapshot : data.snapshots) WriteSnapshot(writer, snapshot);
  writer.Unsigned(data.analysis.size());
  for (const AnalysedCase& analysed : data.analysis) {
    writer.Integer(analysed.point);
    writer.Text(analysed.policy);
    writer.Unsigned(analysed.values.size());
    for (const auto& [metric, value] : analysed.values) {
      writer.Text(metric);
      writer.Real(value);
    }
  }
  return writer.Take();
}

ReportData Decode(const std::string& bytes) {
  ReportData data;
  if (bytes.empty()) return data;
  ByteReader reader(bytes);
  const std::uint64_t format = reader.Unsigned();
  if (format < 1 || format > kReportDataFormat) throw std::runtime_error("its format is unknown");
  data.snapshots.resize(reader.Count());
  for (Snapshot& snapshot : data.snapshots) snapshot = ReadSnapshot(reader, format);
  data.analysis.resize(reader.Count());
  for (AnalysedCase& analysed : data.analysis) {
    analysed = {reader.Int(), reader.Text(), std::vector<AnalysedValue>(reader.Count())};
    for (AnalysedValue& value : analysed.values) value = {reader.Text(), reader.Real()};
  }
  return data;
}

Results ResultsToShow(const Results& results, const std::vector<AnalysedCase>& analysis) {
  std::map<std::pair<int, std::string_view>, const AnalysedCase*> analysed;
  for (const AnalysedCase& one : analysis) analysed[{one.point, one.policy}] = &one;
  const std::vector<int> points = ShownPoints(results);
  Results shown{results.name, results.seed, results.reference, results.swept_paths,
                LabelSweep(results).points};
  for (const Outcome& outcome : results.outcomes) {
    const bool in_full = std::ranges::binary_search(points, outcome.point);
    shown.outcomes.push_back({outcome.point, outcome.policy});
    std::vector<Row>& rows = shown.outcomes.back().rows;
    for (const Row& row : outcome.rows) {
      if (in_full || (row.metric == "delivery" && row.scope == kOverallScope)) rows.push_back(row);
    }
    const auto found = analysed.find({outcome.point, outcome.policy});
    if (found == analysed.end()) continue;
    for (const AnalysedValue& value : found->second->values) AddAnalysedRows(value, rows);
  }
  shown.cluster_labels = results.cluster_labels;
  shown.size = results.size;
  return shown;
}

}  // namespace skyglean::report
