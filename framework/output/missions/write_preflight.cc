#include "output/missions/write_preflight.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "output/tables/escape.h"
#include "output/tables/everyday_units.h"

namespace skyglean {
namespace {

constexpr std::size_t kMostLinesOnTopic = 4;
constexpr std::size_t kMostNamesInLine = 4;

const char* NameOf(Autopilot autopilot) { return kAutopilotNames[static_cast<int>(autopilot)]; }

std::string SomeNames(const std::vector<std::string>& names) {
  const std::size_t shown = std::min(names.size(), kMostNamesInLine);
  std::string text = absl::StrJoin(std::span(names).first(shown), ", ");
  if (shown < names.size()) absl::StrAppend(&text, " and ", names.size() - shown, " more");
  return text;
}

// What is said on one topic, and of which missions.
class TopicLines {
 public:
  void Add(const std::string& name, const std::string& text) {
    const auto known = std::ranges::find(lines_, text, &Line::text);
    if (known != lines_.end()) {
      known->names.push_back(name);
    } else if (lines_.size() < kMostLinesOnTopic) {
      lines_.push_back({text, {name}});
    } else if (others_.empty() || others_.back() != name) {
      others_.push_back(name);
    }
  }

  void AppendTo(std::vector<std::string>& texts) const {
    for (const Line& line : lines_) texts.push_back(SomeNames(line.names) + ": " + line.text);
    if (!others_.empty()) texts.push_back(SomeNames(others_) + ": likewise; see plan.json");
  }

 private:
  struct Line {
    std::string text;
    std::vector<std::string> names;
  };

  std::vector<Line> lines_;
  std::vector<std::string> others_;
};

std::vector<std::string> DifferenceLines(std::span<const Preflight> missions,
                                         Difference::Weight weight) {
  std::map<std::string, TopicLines> topics;
  for (const Preflight& mission : missions) {
    for (const Difference& difference : mission.differences) {
      if (difference.weight == weight) topics[difference.topic].Add(mission.name, difference.text);
    }
  }
  std::vector<std::string> lines;
  for (const auto& [name, topic] : topics) topic.AppendTo(lines);
  return lines;
}

Cell WattHours(double energy_j) {
  return std::isfinite(energy_j) ? Cell::Number(energy_j / kJoulesPerWattHour, 2) : "-";
}

}  // namespace

Table PreflightTable(std::span<const Preflight> missions) {
  Table table = {.title = "Before you fly",
                 .columns = {{"Mission"},
                             {"For"},
                             {"Items", Align::kRight},
                             {"Highest above home (m)", Align::kRight},
                             {"Lands"},
                             {"Duration (s)", Align::kRight},
                             {"Energy (Wh)", Align::kRight},
                             {"Margin (Wh)", Align::kRight}}};
  bool for_both = false;
  bool for_px4 = false;
  for (const Preflight& mission : missions) {
    const Preflight::Vehicle& worst = mission.worst();
    const bool generic = mission.autopilot == Autopilot::kGeneric;
    for_both = for_both || generic;
    for_px4 = for_px4 || mission.autopilot != Autopilot::kArduPilot;
    table.rows.push_back(
        {mission.name, generic ? "both" : LimitsOf(mission.autopilot).front().title,
         Cell::Number(static_cast<double>(mission.items), 0), Cell::Number(mission.highest_m, 1),
         mission.landing_distance_m < 0.5
             ? "at home"
             : absl::StrFormat("%.0f m from home", mission.landing_distance_m),
         Cell::Number(worst.effort.seconds, 1), WattHours(worst.effort.energy_j),
         WattHours(worst.margin_j)});
  }
  table.notes = DifferenceLines(missions, Difference::Weight::kNote);
  for (std::string& note : table.notes) note += '.';
  table.notes.push_back(absl::StrCat(
      "The figures count the differences in brackets, with the autopilot's default parameters",
      for_both ? ", and are the worse of ArduPilot's and PX4's (--autopilot chooses one)" : "",
      ". The margin is what is left above the battery's reserve."));
  table.notes.emplace_back(
      "A vehicle also accelerates, cuts corners and meets wind. It flies the mission once, waits "
      "for no upload, and knows of no obstacles.");
  if (for_px4) {
    table.notes.emplace_back(
        "With MAVSDK, use the .plan: it would fly to the home row of the .waypoints.");
  }
  return table;
}

std::vector<std::string> PreflightWarnings(std::span<const Preflight> missions) {
  return DifferenceLines(missions, Difference::Weight::kWarning);
}

std::string PreflightJson(const Preflight& mission) {
  const auto vehicle = [](std::string* text, const Preflight::Vehicle& one) {
    absl::StrAppendFormat(
        text,
        "\n    {\"autopilot\": \"%s\", \"duration_s\": %s, \"energy_j\": %s, \"margin_j\": %s}",
        NameOf(one.autopilot), JsonNumber(one.effort.seconds), JsonNumber(one.effort.energy_j),
        JsonNumber(one.margin_j));
  };
  const auto difference = [](std::string* text, const Difference& one) {
    absl::StrAppendFormat(
        text, "\n    {\"topic\": %s, \"warning\": %s, \"text\": %s}", JsonString(one.topic),
        one.weight == Difference::Weight::kWarning ? "true" : "false", JsonString(one.text));
  };
  return absl::StrFormat(
      "\n  {\"name\": %s, \"autopilot\": \"%s\", \"items\": %d, \"highest_m\": %s,"
      "\n   \"landing\": {\"latitude\": %s, \"longitude\": %s, \"distance_m\": %s},"
      "\n   \"vehicles\": [%s],\n   \"differences\": [%s]}",
      JsonString(mission.name), NameOf(mission.autopilot), mission.items,
      JsonNumber(mission.highest_m), JsonNumber(mission.landing.latitude_deg),
      JsonNumber(mission.landing.longitude_deg), JsonNumber(mission.landing_distance_m),
      absl::StrJoin(mission.vehicles, ",", vehicle),
      absl::StrJoin(mission.differences, ",", difference));
}

}  // namespace skyglean
