#include "study/plan/export_plan.h"

#include <cstddef>
#include <filesystem>
#include <map>
#include <sstream>
#include <system_error>

#include "input/missions/mission_formats.h"
#include "output/files/whole_file.h"
#include "skyglean/error.h"
#include "study/plan/write_plan.h"

namespace skyglean {
namespace {

namespace fs = std::filesystem;

std::map<std::string, std::string> PlanFileTexts(const FlightPlan& plan,
                                                 const PlanMissions& missions) {
  std::map<std::string, std::string> texts;
  for (std::size_t i = 0; i < missions.missions.size(); ++i) {
    const std::string& name = missions.preflights[i].name;
    texts[name + ".plan"] = geo::FormatPlan(missions.missions[i]);
    texts[name + ".waypoints"] = geo::FormatWaypointList(missions.missions[i]);
  }
  std::vector<FlownRoute> routes;
  for (const PlannedFlight& flight : plan.flights) {
    for (const PlannedSortie& sortie : flight.sorties) routes.push_back(sortie.route);
  }
  texts["routes.geojson"] = ExportGeoJson(routes, plan.origin.value());
  std::ostringstream json = TextStream();
  WritePlan(plan, missions.preflights, Format::kJson, json);
  texts["plan.json"] = json.str();
  return texts;
}

}  // namespace

void CheckExportFolder(const OutputFolder& folder) {
  folder.Check({"plan.json", "routes.geojson"});
}

ExportedFiles ExportFlightPlan(const FlightPlan& plan, const PlanMissions& missions,
                               OutputFolder& folder, std::span<const std::string> inputs) {
  const std::map<std::string, std::string> texts = PlanFileTexts(plan, missions);
  std::error_code error;
  for (const auto& [name, text] : texts) {
    for (const std::string& input : inputs) {
      if (!fs::equivalent(folder.path() / name, input, error)) continue;
      throw InputError("exporting would overwrite " + input +
                       ", which the scenario reads; choose another folder");
    }
  }
  folder.Write(texts);

  ExportedFiles files;
  for (const auto& [name, text] : texts) files.written.push_back(name);
  for (const std::string& name : folder.List()) {
    const bool mission = name.ends_with(".plan") || name.ends_with(".waypoints");
    if (mission && !texts.contains(name)) files.stale.push_back(name);
  }
  return files;
}

}  // namespace skyglean
