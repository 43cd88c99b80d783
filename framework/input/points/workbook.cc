// An xlsx workbook as a table.
#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "input/geo/gdal_loader.h"
#include "input/points/formats.h"
#include "input/points/table_header.h"
#include "input/text/xml_file.h"

namespace skyglean::geo {
namespace {

constexpr int kMostSheetRows = 1 << 20;  // of the format
constexpr std::size_t kMaxSheets = 256;

// From 1, of a reference such as "AB12".
double ColumnOfCell(std::string_view reference) {
  double column = 0;
  for (const char c : reference.substr(0, 7)) {
    if (absl::ascii_isupper(c)) column = 26 * column + (c - 'A' + 1);
  }
  return column;
}

// Formatting leaves empty cells and rows far out, which GDAL would refuse or fill up to.
void DropEmptyCells(const XmlFile& xml, std::string& bytes) {
  bool dropped = false;
  const auto drop_if_empty = [&](pugi::xml_node node) {
    if (node.first_child() || !node.attribute("r")) return;
    node.parent().remove_child(node);
    dropped = true;
  };
  for (const pugi::xml_node sheet : ElementsNamed(xml.root(), "sheetData")) {
    for (const pugi::xml_node row : ElementsNamed(sheet, "row")) {
      std::ranges::for_each(ElementsNamed(row, "c"), drop_if_empty);
      drop_if_empty(row);
    }
  }
  if (dropped) bytes = Printed(xml.root());
}

// GDAL holds every cell of a sheet's rectangle, with a copy of any shared text, so a small file
// could take any memory.
void TrimAndCheck(std::span<gdal::File> members, const PointRows& points) {
  std::size_t parts = 0;
  std::size_t sheets = 0;
  double cells = 0;
  std::vector<std::size_t> shared_bytes;
  std::vector<unsigned> shared_uses;
  for (gdal::File& member : members) {
    const XmlFile xml(member.bytes, points.file + ": " + member.name, parts);
    DropEmptyCells(xml, member.bytes);
    sheets += ElementsNamed(xml.root(), "sheet").size();
    for (const pugi::xml_node text : ElementsNamed(xml.root(), "si")) {
      shared_bytes.push_back(0);
      for (const pugi::xml_node run : ElementsNamed(text, "t"))
        shared_bytes.back() += std::string_view(run.text().get()).size();
    }
    double height = 0;
    double width = 0;
    for (const pugi::xml_node row : ElementsNamed(xml.root(), "row")) {
      height = std::max(height + 1, row.first_child() ? row.attribute("r").as_double() : 0);
      double column = 0;
      for (const pugi::xml_node cell : row.children()) {
        column = std::max(column + 1, ColumnOfCell(cell.attribute("r").value()));
        if (std::string_view(cell.attribute("t").value()) == "s") {
          shared_uses.push_back(ChildNamed(cell, "v").text().as_uint());
        }
      }
      width = std::max(width, column);
    }
    cells += height * width;
  }
  std::size_t text_bytes = 0;
  for (const unsigned use : shared_uses)
    text_bytes += use < shared_bytes.size() ? shared_bytes[use] : 0;
  if (cells <= gdal::kMaxValues && text_bytes <= gdal::kMaxExpandedBytes && sheets <= kMaxSheets)
    return;
  points.Fail(0, absl::StrCat("the workbook passes the limit of ", kMaxSheets, " sheets, ",
                              gdal::kMaxValues, " cells or ", gdal::kMaxExpandedBytes >> 20,
                              " MiB of text; save the sheet with the positions as CSV"));
}

// As CSV, on one line.
void AppendTableRow(std::span<const std::string> cells, std::string& text) {
  for (const std::string& cell : cells) {
    if (&cell != cells.data()) text += ',';
    if (cell.empty()) continue;
    text += '"';
    for (const char c : cell) text.append(c == '"' ? 2 : 1, c == '\n' || c == '\r' ? ' ' : c);
    text += '"';
  }
  text += '\n';
}

std::string SheetTable(const gdal::Layer& sheet) {
  std::string text;
  int lines = 0;
  for (const gdal::Feature& row : sheet.features) {
    for (++lines; lines < std::min(row.number, kMostSheetRows); ++lines) text += '\n';
    std::vector<std::string> cells(sheet.fields.size());
    for (const auto& [column, value] : row.values) cells[column] = value;
    AppendTableRow(cells, text);
  }
  return text;
}

}  // namespace

std::string WorkbookTable(std::span<gdal::File> members, const FileOptions& options,
                          PointRows& points) {
  TrimAndCheck(members, points);
  const std::vector<gdal::Layer> sheets = WithGdal(points.file, [&](const gdal::Module& module) {
    return module.ReadLayers(gdal::Format::kWorkbook, members, "");
  });
  std::vector<std::string> names;
  std::vector<std::string> tables;
  std::string first_filled;
  for (const gdal::Layer& sheet : sheets) {
    std::string table = SheetTable(sheet);
    if (first_filled.empty()) first_filled = table;
    if (options.layer.empty() && !IsPointTable(table, options)) continue;
    names.push_back(sheet.name);
    tables.push_back(std::move(table));
  }
  points.counts = "row";
  // Its reader will say which columns are lacking.
  if (tables.empty()) return first_filled;
  return std::move(tables[ChooseOne(names, "layer", options.layer, points)]);
}

}  // namespace skyglean::geo
