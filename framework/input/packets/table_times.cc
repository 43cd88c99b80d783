#include "input/packets/table_times.h"

#include <cmath>
#include <vector>

#include "absl/strings/str_replace.h"
#include "core/wording.h"
#include "input/points/timestamps.h"
#include "input/text/cells.h"

namespace skyglean::packets {

void ReadTimeColumn(std::span<const std::string> cells, const TimeSpelling& spelling,
                    Records& records) {
  geo::PointRows points{.file = records.file};
  std::vector<geo::Timestamp> stamps;
  std::vector<Record*> stamped;
  std::optional<double> unit_s = geo::ReadHeadingAs(spelling.heading, geo::Column::kTime).unit;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    Record& record = records.rows[i];
    if (geo::IsMissing(geo::Trimmed(cells[i]))) continue;
    if (const std::optional<geo::Timestamp> stamp = geo::ParseTimestamp(cells[i])) {
      stamps.push_back(*stamp);
      stamped.push_back(&record);
      points.rows.push_back({.number = record.line});
      continue;
    }
    std::optional<double> number = geo::ParseUngrouped(cells[i]);
    if (!number) number = geo::ParseDecimal(cells[i], spelling.decimal_mark);
    if (!number || std::abs(*number) > 1e20 || !stamps.empty()) {
      records.Fail(record.line, "the time " + InQuotes(cells[i]) +
                                    "; write all as numbers, or all like 2025-03-31T14:05:00");
    }
    if (!unit_s) unit_s = UnitOfUnixTime(*number);
    record.time = *number * *unit_s;
    records.dated = IsUnixTime(record.time);
  }
  if (stamps.empty()) return;
  geo::SetTimes(stamps, {.date_order = spelling.date_order}, points);
  if (!points.doubts.empty()) {
    records.Fail(0, absl::StrReplaceAll(points.doubts.front().second,
                                        {{"set date_order", "give --date-order"},
                                         {"set units.time to s or min", "write all three parts"}}));
  }
  records.dated = points.first_midnight_s.has_value();
  for (std::size_t i = 0; i < stamped.size(); ++i) {
    stamped[i]->time = points.first_midnight_s.value_or(0) + points.rows[i].time;
  }
}

}  // namespace skyglean::packets
