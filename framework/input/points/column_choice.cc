#include "input/points/column_choice.h"

#include <algorithm>
#include <initializer_list>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/wording.h"
#include "input/text/cells.h"

namespace skyglean::geo {
namespace {

bool IsOneOf(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

// Such as "sensors", "n_nodes", "Number of devices" and "device_count".
bool LooksLikeDeviceCount(std::string_view word) {
  if (IsOneOf(word, {"n", "count", "quantity", "qty"})) return true;
  for (const std::string_view thing : {"device", "sensor", "node", "mote"}) {
    const std::size_t at = word.find(thing);
    if (at == std::string_view::npos) continue;
    const std::string_view before = word.substr(0, at);
    const std::string_view after = word.substr(at + thing.size());
    return IsOneOf(before, {"", "n", "no", "nr", "num", "number", "numberof", "noof", "numof",
                            "total", "count", "end"}) &&
           IsOneOf(after, {"s", "count", "scount", "total", "stotal"});
  }
  // A slip of the keyboard, such as "devcies".
  return word != "device" && Suggestion(word, {"devices"}).starts_with("did");
}

bool LooksLikeId(std::string_view word) {
  return word.ends_with("eui") || IsOneOf(word, {"uid", "uuid", "identifier", "serial", "mote",
                                                 "node", "sensor", "device", "cluster", "moteid"});
}

// Empty if the column does not look as if it were meant.
std::string RemedyForIgnored(const ColumnChoice& choice, int index, const SiteColumns& used) {
  const std::string word = LettersOf(choice.heading(index));
  const std::string heading = choice.Quoted(index);
  if (used.devices == kNoColumn && LooksLikeDeviceCount(word)) {
    return "if it is the number of devices, set columns: {devices: " + heading + "}";
  }
  if (used.id == kNoColumn && used.name == kNoColumn && LooksLikeId(word)) {
    return "if it names the sites, set columns: {id: " + heading + "}";
  }
  if (ColumnNamed(word) == Column::kAltitude) return "every site lies on the ground";
  if (IsOneOf(word, {"radius", "radiusm", "messages", "payload", "buffer", "traffic"})) {
    return "such values are set in the scenario, and are the same for every site";
  }
  return "";
}

}  // namespace

ColumnChoice::ColumnChoice(std::vector<std::string> headings, const FileOptions& options)
    : headings_(std::move(headings)), options_(options), settled_(headings_.size()) {
  for (const std::string& heading : headings_) meanings_.push_back(ReadHeading(heading));
  for (const std::string& name : options.ignored) {
    if (const int index = IndexOf(name); index != kNoColumn) settled_[index] = true;
  }
  for (const auto& [column, name] : options.columns) {
    const int index = IndexOf(name);
    if (index == kNoColumn) continue;
    named_[column] = index;
    settled_[index] = true;
  }
}

int ColumnChoice::IndexOf(const std::string& name) const {
  if (const std::optional<int> index = IndexOfHeading(headings_, name)) return *index;
  const int number = AsInteger(ParseDecimal(name)).value_or(0);
  return number >= 1 && number <= size() ? number - 1 : kNoColumn;
}

std::vector<int> ColumnChoice::Candidates(Column column) const {
  if (IsNamed(column)) {
    return named_.contains(column) ? std::vector{named_.at(column)} : std::vector<int>();
  }
  std::vector<int> found;
  for (int index = 0; index < size(); ++index) {
    if (meanings_[index].column == column && IsFree(index)) found.push_back(index);
  }
  std::ranges::stable_sort(found, {}, [&](int index) { return meanings_[index].rank; });
  return found;
}

int ColumnChoice::Find(Column column, int line, PointRows& points) const {
  const std::vector<int> found = Candidates(column);
  if (found.size() > 1 && meanings_[found[0]].rank == meanings_[found[1]].rank) {
    points.Doubt(line, absl::StrCat("the columns ", Quoted(found[0]), " and ", Quoted(found[1]),
                                    " mean the same; set columns.", KeyOf(column),
                                    " to the one that is to be used"));
  }
  return found.empty() ? kNoColumn : found.front();
}

void ColumnChoice::DoubtKeys(int line, PointRows& points) const {
  std::vector<std::string> known;
  known.reserve(headings_.size());
  for (int index = 0; index < size(); ++index) known.push_back(Quoted(index));
  for (const auto& [column, name] : options_.columns) {
    if (named_.contains(column)) continue;
    points.Doubt(line, absl::StrCat("columns.", KeyOf(column), " is ", InQuotes(name),
                                    ", but there is no such column",
                                    known.empty() ? "" : "; expected " + Alternatives(known)));
  }
}

std::optional<int> ColumnChoice::PairRank(Column first, Column second) const {
  const std::vector<int> firsts = Candidates(first);
  const std::vector<int> seconds = Candidates(second);
  if (firsts.empty() || seconds.empty()) return std::nullopt;
  return std::min(1, std::max(meanings_[firsts[0]].rank, meanings_[seconds[0]].rank));
}

std::optional<bool> ColumnChoice::InDegrees() const {
  std::optional<int> degrees = PairRank(Column::kLatitude, Column::kLongitude);
  std::optional<int> plane = PairRank(Column::kX, Column::kY);
  if (IsNamed(Column::kLatitude) || IsNamed(Column::kLongitude)) plane.reset();
  if (IsNamed(Column::kX) || IsNamed(Column::kY) || (plane && !options_.crs.empty())) {
    degrees.reset();
  }
  if (!degrees && !plane) return std::nullopt;
  return degrees && (!plane || *degrees <= *plane);
}

int ColumnChoice::Field(std::string_view letters) const {
  for (int index = 0; index < size(); ++index) {
    const std::string_view heading = headings_[index];
    if (IsFree(index) && LettersOf(heading.substr(heading.rfind('.') + 1)) == letters) return index;
  }
  return kNoColumn;
}

Heading ColumnChoice::Meaning(int index, Column column) const {
  Heading meaning = ReadHeadingAs(headings_[index], column);
  if (options_.units.contains(column)) meaning.unit = options_.units.at(column);
  return meaning;
}

std::string ColumnChoice::Quoted(int index) const {
  return headings_[index].empty() ? absl::StrCat(index + 1) : InQuotes(headings_[index]);
}

SiteColumns FindSiteColumns(const ColumnChoice& choice, int line, PointRows& points) {
  const auto first = [&](Column column) {
    const std::vector<int> found = choice.Candidates(column);
    return found.empty() ? kNoColumn : found.front();
  };
  const int id = choice.Find(Column::kId, line, points);
  return {.id = id == kNoColumn ? first(Column::kLabel) : id,
          .id_is_required = id != kNoColumn,
          .name = first(Column::kName),
          .devices = choice.Find(Column::kDevices, line, points)};
}

void WarnOfIgnoredColumns(const ColumnChoice& choice, const SiteColumns& used,
                          const std::vector<bool>& filled, const PointRows& points) {
  for (int index = 0; index < choice.size(); ++index) {
    if (!filled[index] || !choice.IsFree(index) || index == used.devices) continue;
    const std::string remedy = RemedyForIgnored(choice, index, used);
    if (remedy.empty()) continue;
    points.Warn(0, absl::StrCat("the column ", choice.Quoted(index), " is not read; ", remedy,
                                ". To leave it out silently, list it in columns.ignore"));
  }
}

}  // namespace skyglean::geo
