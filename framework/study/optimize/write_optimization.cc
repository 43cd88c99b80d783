#include "study/optimize/write_optimization.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "output/tables/escape.h"
#include "output/tables/numbers.h"
#include "output/tables/words.h"

namespace skyglean {
namespace {

constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();

const char* WordFor(Confirmation confirmation) {
  constexpr std::array kWords = {"confirmed", "unresolved", "short", "drains"};
  return kWords.at(static_cast<int>(confirmation));
}

// Enough to tell a delivery from a target that is close to 1.
int DeliveryDecimals(double target) {
  return target < 1 ? std::clamp(DecimalsFor(1 - target, 2), 4, 10) : 6;
}

Cell RedundancyCell(const Design& design) {
  return design.policy.redundancy ? Cell::Number(*design.policy.redundancy) : Cell();
}

double SlotsOf(const Design& design) { return design.slots > 0 ? design.slots : kUndefined; }

double PredictedDelivery(const Design& design) {
  return design.by_simulation ? kUndefined : design.delivery;
}

Table TidyTable(const Optimization& optimization) {
  Table table;
  for (const SweptPath& swept : optimization.swept_paths) table.columns.push_back({swept.path});
  for (const char* key :
       {"policy", "redundancy", "slots", "hover_s", "frames_per_device", "sensor_energy_j",
        "battery_life_days", "delivery_analysis", "delivery", "ci_low", "ci_high", "replications",
        "check", "verdict", "altitude_m", "search"}) {
    table.columns.push_back({key});
  }
  for (const Optimum& optimum : optimization.optima) {
    for (const Finalist& finalist : optimum.finalists) {
      std::vector<Cell>& row = table.rows.emplace_back();
      for (const std::string& value : optimum.point) {
        const std::optional<double> number = ParseNumber(value);
        row.push_back(number ? Cell::Number(*number) : Cell(value));
      }
      const Design& design = finalist.design;
      const Estimate& simulated = finalist.simulated;
      row.insert(row.end(), {design.policy.label, RedundancyCell(design)});
      for (const double number :
           {SlotsOf(design), design.hover_s, design.frames_per_device, design.sensor_energy_j,
            design.battery_life_days.value_or(kUndefined), PredictedDelivery(design),
            simulated.mean, simulated.low, simulated.high,
            static_cast<double>(simulated.replications)}) {
        row.push_back(Cell::Number(number));
      }
      const char* verdict = optimum.reachable ? "recommended" : "unreachable_best";
      const char* otherwise = optimum.reachable ? "alternative" : "unreachable";
      const bool chosen = &finalist == &optimum.finalists[optimum.recommended];
      row.insert(row.end(), {WordFor(finalist.confirmation), chosen ? verdict : otherwise,
                             Cell::Number(design.altitude_m.value_or(kUndefined)),
                             design.by_simulation ? "simulation" : "analysis"});
    }
  }
  return table;
}

std::string DesignInWords(const Design& design) {
  std::vector<std::string> choices;
  if (const std::optional<int>& redundancy = design.policy.redundancy) {
    choices.push_back(absl::StrCat("redundancy ", *redundancy));
  }
  if (design.slots > 0) {
    choices.push_back(absl::StrCat(design.slots, design.slots == 1 ? " slot" : " slots"));
  }
  return absl::StrCat(design.policy.label, choices.empty() ? "" : " with ", ListInWords(choices),
                      design.altitude_m ? " at " + ExactNumber(*design.altitude_m) + " m" : "");
}

void AppendSetFlag(std::string* line, const std::string& change) {
  absl::StrAppend(line, "--set ", ShellWord(change));
}

std::string ExtentInWords(const SearchExtent& extent) {
  std::vector<std::string> parts;
  if (extent.slots > 0) {
    parts.push_back(absl::StrCat("up to ", extent.slots, " slots (",
                                 extent.slots_by_uav ? "all that the flight allows" : "--max-slots",
                                 ")"));
  }
  if (extent.redundancy) {
    parts.push_back(
        absl::StrCat(parts.empty() ? "up to " : "", "redundancy ", *extent.redundancy, " (",
                     extent.redundancy_by_budget ? "the energy budget" : "--max-redundancy", ")"));
  }
  if (!extent.altitudes_m.empty()) {
    parts.push_back(
        absl::StrCat("altitudes of ", absl::StrJoin(extent.altitudes_m, ", "), " m (--altitudes)"));
  }
  return parts.empty() ? "Only the policies could be compared."
                       : absl::StrCat("Searched ", ListInWords(parts), ".");
}

std::string OtherInWords(const Design& other, const Design& chosen,
                         const OptimizeOptions& options) {
  const double target = options.target;
  const char* how = other.by_simulation ? "simulation" : "analysis";
  if (!other.lasts) {
    return absl::StrCat("Drains the sensors' batteries too soon: ", other.policy.label, ".");
  }
  if (!other.Reaches(target)) {
    return absl::StrCat("Falls short, by ", how, ": ", other.policy.label, ", with at best ",
                        FixedNumber(other.delivery, DeliveryDecimals(target)), ".");
  }
  const bool alike = other.slots == chosen.slots &&
                     std::abs(other.sensor_energy_j / chosen.sensor_energy_j - 1) < 1e-6;
  if (!alike && CostOf(other, options.preference) < CostOf(chosen, options.preference)) {
    return absl::StrCat("Not confirmed: ", DesignInWords(other), ".");
  }
  return absl::StrCat(
      alike ? "Costs the same: " : "Also reaches it, at a higher cost: ", DesignInWords(other),
      ", at ", FixedNumber(1e3 * other.sensor_energy_j, 1), " mJ.");
}

// What a recommendation from a simulated search hides, or what stands in the way of one.
void AddCautions(const Optimum& optimum, const OptimizeOptions& options,
                 std::vector<std::string>& notes) {
  constexpr double kWorthSaying = 0.001;
  const Finalist& chosen = optimum.finalists[optimum.recommended];
  if (!chosen.design.by_simulation) return;
  if (chosen.waiting >= kWorthSaying) {
    notes.push_back(absl::StrCat(
        "With it, ", FixedNumber(100 * chosen.lost, 1), "% of the messages are lost, and ",
        FixedNumber(100 * chosen.waiting, 1), "% are still in the devices when the run ends."));
  }
  const double backlog = 1 - chosen.collectable_delivery - chosen.lost;
  if (chosen.waiting >= kWorthSaying && backlog >= kWorthSaying) {
    notes.push_back(
        absl::StrCat("The last visit left ", FixedNumber(100 * backlog, 1),
                     "% behind. Such a backlog can grow in a longer run, so allow some margin."));
  }
  if (!optimum.reachable && options.metric == "delivery" &&
      chosen.collectable_delivery > chosen.simulated.mean + kWorthSaying) {
    notes.emplace_back(
        "Some messages arise after the last visit; --metric delivery_collectable leaves them out.");
  }
  if (chosen.design.altitude_m) {
    notes.emplace_back("The search knows nothing of trees, masts or wires; check the altitude.");
  }
}

std::vector<std::string> AdviceFor(const Optimum& optimum, const OptimizeOptions& options) {
  constexpr std::array kReasons = {"the least product of hover time and sensor energy",
                                   "the shortest hover", "the least sensor energy"};
  const int decimals = DeliveryDecimals(options.target);
  const Finalist& chosen = optimum.finalists[optimum.recommended];
  std::vector<std::string> notes;
  if (optimum.reachable) {
    const bool passed_over = chosen.confirmation == Confirmation::kConfirmed &&
                             std::ranges::count(optimum.finalists, Confirmation::kUnresolved,
                                                &Finalist::confirmation) > 0;
    notes.push_back(absl::StrCat("Recommended: ", DesignInWords(chosen.design), ", for ",
                                 kReasons.at(static_cast<int>(options.preference)),
                                 passed_over ? " among the confirmed designs. More --replications "
                                               "may confirm the unresolved ones too."
                                             : "."));
  } else if (!chosen.design.lasts) {
    notes.emplace_back(
        "The target is unreachable: with every design, some sensors' batteries end before "
        "sensor.battery.lifetime. Lower their currents, or shorten the lifetime or set it to "
        "none.");
  } else {
    notes.push_back(absl::StrCat(
        chosen.design.by_simulation && chosen.confirmation == Confirmation::kUnresolved
            ? "No design was shown to reach the target"
            : "The target is unreachable",
        optimum.battery_binds ? " within sensor.battery.lifetime" : "", ". The best is ",
        FixedNumber(chosen.simulated.mean, decimals), ", by ", DesignInWords(chosen.design), "."));
  }
  if (!chosen.overrides.empty()) {
    notes.push_back("To use it: " + absl::StrJoin(chosen.overrides, " ", AppendSetFlag));
  }
  if (chosen.confirmation == Confirmation::kUnresolved) {
    notes.emplace_back("The simulation cannot tell its delivery from the target.");
    if (options.target < 1) notes.back() += " More --replications may.";
  }
  AddCautions(optimum, options, notes);
  for (const Design& other : optimum.others) {
    notes.push_back(OtherInWords(other, chosen.design, options));
  }
  if (!optimum.simulated_policies.empty()) {
    notes.push_back(absl::StrCat("Found by simulation, and checked on fresh seeds: ",
                                 ListInWords(optimum.simulated_policies),
                                 optimum.why_simulated.empty() ? "" : ", since ",
                                 optimum.why_simulated, "."));
  }
  if (!optimum.why_slots_fixed.empty()) {
    notes.push_back("The hover was left as it is, since " + optimum.why_slots_fixed + ".");
  }
  notes.push_back(ExtentInWords(optimum.extent));
  if (!optimum.reachable) notes.back() += " Only the scenario's own policies were tried.";
  notes.push_back(
      absl::StrCat("Frames and energy are for one device and one visit. Intervals are "
                   "95%, over ",
                   chosen.simulated.replications, " replications."));
  return notes;
}

std::string TitleOf(const Optimization& optimization, const Optimum& optimum) {
  std::string title = absl::StrCat(optimization.name, ": ", optimization.options.metric,
                                   " of at least ", ExactNumber(optimization.options.target));
  for (std::size_t i = 0; i < optimum.point.size(); ++i) {
    const SweptPath& swept = optimization.swept_paths[i];
    absl::StrAppend(&title, ", ", swept.path, " = ", optimum.point[i],
                    swept.unit.empty() ? "" : " ", swept.unit);
  }
  return title;
}

Table TradeOffTable(const Optimization& optimization, const Optimum& optimum) {
  const bool battery = optimum.finalists.front().design.battery_life_days.has_value();
  const bool altitude = !optimum.extent.altitudes_m.empty();
  const bool analysed = std::ranges::any_of(
      optimum.finalists, [](const Finalist& finalist) { return !finalist.design.by_simulation; });
  Table table{.title = TitleOf(optimization, optimum),
              .columns = {{"Policy"}},
              .notes = AdviceFor(optimum, optimization.options)};
  const auto add_column = [&](const char* heading) {
    table.columns.push_back({heading, Align::kRight});
  };
  for (const char* heading : {"Redundancy", "Slots"}) add_column(heading);
  if (altitude) add_column("Altitude (m)");
  for (const char* heading : {"Hover (s)", "Frames", "Energy (mJ)"}) add_column(heading);
  if (battery) add_column("Battery (days)");
  if (analysed) add_column("Analysis");
  add_column("Simulated");
  table.columns.push_back({"Check"});

  const int decimals = DeliveryDecimals(optimization.options.target);
  for (const Finalist& finalist : optimum.finalists) {
    const Design& design = finalist.design;
    const Estimate& simulated = finalist.simulated;
    const bool chosen = &finalist == &optimum.finalists[optimum.recommended];
    std::vector<Cell> row = {Cell(design.policy.label).Emphasised(chosen), RedundancyCell(design),
                             Cell::Number(SlotsOf(design))};
    if (altitude) row.push_back(Cell::Number(design.altitude_m.value_or(kUndefined)));
    row.insert(row.end(),
               {Cell::Number(design.hover_s, 1), Cell::Number(design.frames_per_device, 2),
                Cell::Number(1e3 * design.sensor_energy_j, 1)});
    if (battery) row.push_back(Cell::Number(design.battery_life_days.value_or(kUndefined), 0));
    std::string measured = FixedNumber(simulated.mean, decimals);
    const double margin = std::max(simulated.mean - simulated.low, simulated.high - simulated.mean);
    if (!std::isnan(margin)) absl::StrAppend(&measured, " ± ", FixedNumber(margin, decimals));
    if (analysed) row.push_back(Cell::Number(PredictedDelivery(design), decimals));
    row.insert(row.end(), {measured, WordFor(finalist.confirmation)});
    table.rows.push_back(std::move(row));
  }
  return table;
}

}  // namespace

void WriteOptimization(const Optimization& optimization, Format format, std::ostream& out) {
  if (format == Format::kCsv || format == Format::kJson) {
    WriteTable(TidyTable(optimization), format, out);
    return;
  }
  std::vector<Table> tables;
  tables.reserve(optimization.optima.size());
  for (const Optimum& optimum : optimization.optima) {
    tables.push_back(TradeOffTable(optimization, optimum));
  }
  WriteTables(tables, format, out);
}

}  // namespace skyglean
