// ArduPilot's logs as Mission Planner converts them to text. Each line starts with the type of its
// message, and a FMT line gives the fields of a type:
//   FMT, 130, 45, GPS, QBIHBcLLeffffB, TimeUS,Status,GMS,GWk,NSats,HDop,Lat,Lng,Alt
#include <algorithm>

#include "input/points/formats.h"
#include "input/text/cells.h"

namespace skyglean::geo {
namespace {

// Takes the first cell off the line.
std::string_view TakeLogCell(std::string_view& line) {
  const std::size_t end = std::min(line.find(','), line.size());
  const std::string_view cell = Trimmed(line.substr(0, end));
  line.remove_prefix(std::min(end + 1, line.size()));
  return cell;
}

// Empty if the log has no message of this type.
std::string MessageTable(std::string_view text, std::string_view type) {
  std::string header;
  std::string rows;
  for (bool first = true; !text.empty(); first = false) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    std::string_view line = text.substr(0, end);
    text.remove_prefix(std::min(end + 1, text.size()));
    const std::string_view name = TakeLogCell(line);
    if (!first) rows += '\n';
    if (name == type && !header.empty()) rows += line;
    if (name != "FMT" || !header.empty()) continue;
    TakeLogCell(line);
    TakeLogCell(line);
    if (TakeLogCell(line) != type) continue;
    TakeLogCell(line);
    header = line;
  }
  return rows.find_first_not_of('\n') == std::string::npos ? "" : header + rows;
}

}  // namespace

std::optional<std::string> DataflashTable(std::string_view text, const PointRows& points) {
  if (!text.starts_with("FMT,")) return std::nullopt;
  // The autopilot's own estimate is better than the receiver's.
  for (const std::string_view type : {"POS", "GPS"}) {
    std::string table = MessageTable(text, type);
    if (!table.empty()) return table;
  }
  points.Fail(0, "this log of ArduPilot's has no POS or GPS messages, so it holds no positions");
}

}  // namespace skyglean::geo
