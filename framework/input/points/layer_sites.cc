// Sites from the features of a layer.
#include <algorithm>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/wording.h"
#include "input/points/column_choice.h"
#include "input/points/formats.h"
#include "input/text/cells.h"

namespace skyglean::geo {
namespace {

constexpr std::size_t kMaxSharedNameBytes = 200;

// The value of the best of those fields that this feature has one for.
std::string_view ValueOf(const gdal::Feature& feature, const std::vector<int>& fields) {
  for (const int field : fields) {
    for (const auto& [index, value] : feature.values) {
      if (index == field && !IsMissing(Trimmed(value))) return Trimmed(value);
    }
  }
  return "";
}

// The features of one file need not spell their properties alike.
struct SiteFields {
  std::vector<int> ids;
  std::vector<int> stand_in_ids;
  std::vector<int> names;
  std::vector<int> devices;
};

SiteFields FieldsOf(const gdal::Layer& layer, const ColumnChoice& choice) {
  const auto best = [&](Column column) {
    std::vector<int> found = choice.Candidates(column);
    found.resize(std::min<std::size_t>(found.size(), 8));
    return found;
  };
  SiteFields fields{best(Column::kId), best(Column::kLabel), best(Column::kName),
                    best(Column::kDevices)};
  // ArcGIS gives a new layer the field Id, and fills it with zeros.
  const auto is_zero = [&](const gdal::Feature& feature) {
    return ValueOf(feature, fields.ids) == "0";
  };
  if (layer.features.size() > 1 && std::ranges::all_of(layer.features, is_zero)) fields.ids.clear();
  return fields;
}

void AddSitesOf(const gdal::Feature& feature, const SiteFields& fields, PointRows& points) {
  std::string name(ValueOf(feature, fields.ids));
  points.names_are_ids = points.names_are_ids || !name.empty();
  if (!points.names_are_ids) name = ValueOf(feature, fields.stand_in_ids);
  const std::string label(ValueOf(feature, fields.names));
  const std::string_view devices = ValueOf(feature, fields.devices);
  const bool several = feature.points.size() > 1;
  if (several && name.size() > kMaxSharedNameBytes) {
    points.Fail(feature.number,
                absl::StrCat("its name is longer than ", kMaxSharedNameBytes, " bytes"));
  }
  for (std::size_t i = 0; i < feature.points.size(); ++i) {
    const auto own = [&](const std::string& text) {
      return several && !text.empty() ? absl::StrCat(text, "-", i + 1) : text;
    };
    PointRow row{.number = feature.number, .position = feature.points[i], .name = own(name)};
    if (!several || label.size() <= kMaxSharedNameBytes) row.label = own(label);
    if (!devices.empty()) row.devices = points.Devices(row.number, ParseDecimal(devices), devices);
    points.Add(std::move(row));
  }
}

}  // namespace

void ReadLayerSites(const gdal::Layer& layer, const FileOptions& options, PointRows& points) {
  const ColumnChoice choice(layer.fields, options);
  choice.DoubtKeys(0, points);
  for (const Column column : {Column::kLatitude, Column::kLongitude, Column::kX, Column::kY}) {
    if (!choice.IsNamed(column)) continue;
    points.Doubt(0, absl::StrCat("the features have their own positions, so leave out columns.",
                                 KeyOf(column)));
  }
  points.RefuseDoubts();
  const SiteFields fields = FieldsOf(layer, choice);
  std::vector<bool> filled(layer.fields.size());
  std::vector<const gdal::Feature*> others;
  for (const gdal::Feature& feature : layer.features) {
    if (feature.geometry.empty()) {
      points.Fail(feature.number, "it has no position; give it one, or remove it");
    }
    if (feature.points.empty()) {
      others.push_back(&feature);
      continue;
    }
    AddSitesOf(feature, fields, points);
    for (const auto& [index, value] : feature.values)
      filled[index] = filled[index] || !IsMissing(value);
  }
  if (!others.empty()) {
    const std::string cause =
        "it is a " + InQuotes(others[0]->geometry) + ", and a site is a Point";
    if (points.rows.empty()) points.Fail(others[0]->number, cause + "; mark the sites as points");
    points.Warn(others[0]->number,
                absl::StrCat(cause, "; such features are left out: ", others.size()));
  }
  const auto first_filled = [&](const std::vector<int>& list) {
    const auto found = std::ranges::find_if(list, [&](int index) { return filled[index]; });
    return found == list.end() ? kNoColumn : *found;
  };
  WarnOfIgnoredColumns(choice,
                       {.id = std::max(first_filled(fields.ids), first_filled(fields.stand_in_ids)),
                        .name = first_filled(fields.names),
                        .devices = first_filled(fields.devices)},
                       filled, points);
}

}  // namespace skyglean::geo
