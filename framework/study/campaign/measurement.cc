#include "study/campaign/measurement.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <set>
#include <utility>

#include "core/bytes.h"
#include "output/tables/metric_choice.h"
#include "study/statistics/statistics.h"

namespace skyglean::campaign {
namespace {

void AddWorstCluster(const Measurement& measurement, std::vector<Row>& rows) {
  std::vector<Totals> deliveries;
  for (const std::size_t series : measurement.layout->cluster_deliveries) {
    deliveries.push_back(measurement.tally.Total(series));
  }
  const MetricInfo* worst = FindMetric("delivery_worst_cluster");
  const auto place = std::ranges::find_if(rows, [&](const Row& row) {
    const MetricInfo* metric = FindMetric(row.metric);
    return row.scope != "all" || metric == nullptr || metric > worst;
  });
  rows.insert(place, {"all", worst->name, EstimateLowest(deliveries)});
}

}  // namespace

std::shared_ptr<const Layout> MakeLayout(const std::vector<Series>& series,
                                         const Experiment& experiment) {
  Layout layout{series};
  std::set<std::string> clusters;
  for (const ClusterSpec& cluster : experiment.clusters) clusters.insert(cluster.site.name);
  for (std::size_t i = 0; i < series.size(); ++i) {
    if (series[i].metric == "delivery" && clusters.contains(series[i].scope)) {
      layout.cluster_deliveries.push_back(i);
    }
  }
  return std::make_shared<const Layout>(std::move(layout));
}

void Measurement::Absorb(const Measurement& other, Replications wanted) {
  if (!layout) layout = other.layout;
  for (const Tally::Block& block : other.tally.blocks()) {
    if (block.replications.begin >= wanted.begin && block.replications.end <= wanted.end) {
      tally.Absorb(block);
    }
  }
}

std::vector<Row> Measurement::Rows() const {
  std::vector<Row> rows;
  rows.reserve(layout->series.size() + 1);
  for (std::size_t i = 0; i < layout->series.size(); ++i) {
    const Series& series = layout->series[i];
    rows.push_back({series.scope, series.metric,
                    layout->paired ? EstimateDifference(tally, i * kPairedSeries, series.proportion)
                                   : EstimateRatio(tally.Total(i), series.proportion),
                    series.plot_only});
  }
  if (layout->cluster_deliveries.size() > 1) AddWorstCluster(*this, rows);
  return rows;
}

bool IsPairedMetric(std::string_view metric) {
  static constexpr auto kPaired = std::to_array<std::string_view>(
      {"delivery", "frames_per_device", "latency_s", "delivery_farthest",
       "sensor_energy_per_message_j", "sink_delivery"});
  return std::ranges::find(kPaired, metric) != kPaired.end();
}

std::string DifferenceName(std::string_view metric) {
  return std::string(metric) + kDifferenceSuffix;
}

std::string EncodeLayout(const Layout& layout) {
  ByteWriter out;
  out.Unsigned(layout.series.size());
  for (const Series& series : layout.series) {
    out.Text(series.scope);
    out.Text(series.metric);
    out.Unsigned(series.proportion);
    out.Unsigned(series.plot_only);
  }
  out.Unsigned(layout.paired);
  out.Unsigned(layout.cluster_deliveries.size());
  for (const std::size_t series : layout.cluster_deliveries) out.Unsigned(series);
  return out.Take();
}

std::shared_ptr<const Layout> DecodeLayout(std::string_view bytes) {
  ByteReader in(bytes);
  auto layout = std::make_shared<Layout>();
  layout->series.resize(in.Count());
  for (Series& series : layout->series) series = {in.Text(), in.Text(), in.Flag(), in.Flag()};
  layout->paired = in.Flag();
  layout->cluster_deliveries.resize(in.Count());
  for (std::size_t& series : layout->cluster_deliveries) series = in.Unsigned();
  return layout;
}

std::string EncodeTally(const Tally& tally) {
  ByteWriter out;
  out.Unsigned(tally.blocks().size());
  for (const Tally::Block& block : tally.blocks()) {
    out.Integer(block.replications.begin);
    out.Integer(block.replications.end);
    for (const Moments& moments : block.moments) {
      for (const double value : {moments.amount, moments.weight, moments.amount_squares,
                                 moments.weight_squares, moments.products}) {
        out.Real(value);
      }
    }
  }
  return out.Take();
}

Tally DecodeTally(std::string_view bytes, const Layout& layout) {
  ByteReader in(bytes);
  Tally tally;
  for (std::size_t left = in.Count(); left > 0; --left) {
    Tally::Block block{{in.Integer(), in.Integer()}};
    block.moments.resize(layout.series.size() * (layout.paired ? kPairedSeries : 1));
    for (Moments& moments : block.moments) {
      moments = {in.Real(), in.Real(), in.Real(), in.Real(), in.Real()};
    }
    tally.Absorb(std::move(block));
  }
  return tally;
}

}  // namespace skyglean::campaign
