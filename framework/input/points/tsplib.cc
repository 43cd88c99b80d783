// Sites from the TSPLIB 95 format (Reinelt 1991).
#include <cmath>

#include "absl/strings/str_cat.h"
#include "core/wording.h"
#include "input/points/formats.h"
#include "input/text/cells.h"
#include "input/text/word_lines.h"
#include "skyglean/error.h"

namespace skyglean::geo {
namespace {

// The type GEO writes 38.24 for 38 degrees and 24 minutes.
double FromDegreesAndMinutes(double value) {
  return std::trunc(value) + (value - std::trunc(value)) * 100 / 60;
}

// Reads up to the coordinates, and returns DIMENSION if it is given.
std::optional<int> ReadSpecification(WordLines& lines, PointRows& points) {
  std::optional<int> dimension;
  while (lines.Next()) {
    const std::string_view line = lines.line();
    const std::size_t end = std::min(line.find_first_of(": \t"), line.size());
    const std::string_view key = line.substr(0, end);
    std::string_view value = Trimmed(line.substr(end));
    if (value.starts_with(':')) value = Trimmed(value.substr(1));
    if (key == "NODE_COORD_SECTION") return dimension;
    if (key == "DIMENSION") {
      dimension = AsInteger(ParseDecimal(value));
      if (!dimension)
        points.Fail(lines.number(), "DIMENSION is " + InQuotes(value) + ", not a count");
    } else if (key == "EDGE_WEIGHT_TYPE") {
      points.geographic = value == "GEO";
      if (!points.geographic && value != "ATT" && !value.ends_with("_2D")) {
        points.Fail(lines.number(), "EDGE_WEIGHT_TYPE " + InQuotes(value) +
                                        " gives no positions on the ground, as EUC_2D and GEO do");
      }
    }
  }
  throw InputError({.file = points.file}, "the file has no NODE_COORD_SECTION, so no positions");
}

PointRow ReadNode(const WordLines& lines, const PointRows& points) {
  const std::vector<std::string_view> words = lines.Words();
  const std::optional<double> first = words.size() == 3 ? ParseUngrouped(words[1]) : std::nullopt;
  const std::optional<double> second = first ? ParseUngrouped(words[2]) : std::nullopt;
  if (!second) {
    points.Fail(lines.number(), "expected a node's number and two coordinates, but found " +
                                    InQuotes(lines.line()));
  }
  PointRow row{.number = lines.number(), .position = {*first, *second, 0}};
  if (points.geographic) {
    row.position = {FromDegreesAndMinutes(*second), FromDegreesAndMinutes(*first), 0};
  }
  const std::optional<int> node = AsInteger(ParseDecimal(words[0]));  // some files pad it: 0001
  row.name = node ? absl::StrCat(*node) : std::string(words[0]);
  return row;
}

}  // namespace

void ReadTsplibSites(std::string_view text, PointRows& points) {
  points.names_are_ids = true;
  WordLines lines(text);
  const std::optional<int> dimension = ReadSpecification(lines, points);
  while (lines.Next() && lines.line() != "EOF" &&
         lines.line().find("_SECTION") == std::string_view::npos) {
    points.Add(ReadNode(lines, points));
  }
  if (dimension && *dimension != std::ssize(points.rows)) {
    points.Fail(lines.number(), absl::StrCat("DIMENSION is ", *dimension, ", but the file lists ",
                                             points.rows.size(), " nodes"));
  }
}

}  // namespace skyglean::geo
