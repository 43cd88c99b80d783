#include "output/tables/table.h"

#include <algorithm>
#include <cmath>
#include <ostream>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "output/tables/escape.h"
#include "output/tables/numbers.h"
#include "output/tables/words.h"

namespace skyglean {
namespace {

using TextRow = std::vector<std::string>;

// The headings and then each row, as `show(cell, column)` gives them, padded to line up.
template <typename Show>
std::vector<TextRow> AlignedRows(const Table& table, const Show& show) {
  const std::size_t count = table.columns.size();
  std::vector<TextRow> rows(table.rows.size() + 1, TextRow(count));
  for (std::size_t c = 0; c < count; ++c) {
    rows[0][c] = show(Cell(table.columns[c].heading), c);
    for (std::size_t r = 0; r < table.rows.size(); ++r) {
      rows[r + 1][c] = show(table.rows[r].at(c), c);
    }
    std::size_t width = 0;
    for (const TextRow& row : rows) width = std::max(width, CountCharacters(row[c]));
    const bool left = table.columns[c].align == Align::kLeft;
    for (TextRow& row : rows) {
      row[c].insert(left ? row[c].size() : 0, width - CountCharacters(row[c]), ' ');
    }
  }
  return rows;
}

void WriteTerminalTable(const Table& table, std::ostream& out) {
  std::vector<bool> marked(table.columns.size());
  for (const std::vector<Cell>& row : table.rows) {
    for (std::size_t c = 0; c < marked.size(); ++c) marked[c] = marked[c] || row.at(c).emphasis;
  }
  std::vector<TextRow> rows = AlignedRows(table, [&](const Cell& cell, std::size_t column) {
    return OneLine(cell.text) + (cell.emphasis ? "*" : marked[column] ? " " : "");
  });
  TextRow rule;
  for (const std::string& heading : rows.front()) rule.emplace_back(CountCharacters(heading), '-');
  rows.insert(rows.begin() + 1, rule);

  if (!table.title.empty()) out << OneLine(table.title) << '\n';
  for (const TextRow& row : rows) {
    std::string line = absl::StrJoin(row, "  ");
    absl::StripTrailingAsciiWhitespace(&line);
    out << line << '\n';
  }
  for (const std::string& note : table.notes) out << OneLine(note) << '\n';
}

void WriteMarkdownTable(const Table& table, std::ostream& out) {
  std::vector<TextRow> rows = AlignedRows(table, [](const Cell& cell, std::size_t /*column*/) {
    const std::string text = EscapeMarkdown(cell.text);
    return cell.emphasis && !text.empty() ? "**" + text + "**" : text;
  });
  TextRow rule;
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    rule.emplace_back(std::max<std::size_t>(CountCharacters(rows.front()[c]), 3), '-');
    if (table.columns[c].align == Align::kRight) rule.back().back() = ':';
  }
  rows.insert(rows.begin() + 1, rule);

  if (!table.title.empty()) out << "### " << EscapeMarkdown(table.title) << "\n\n";
  for (const TextRow& row : rows) out << "| " << absl::StrJoin(row, " | ") << " |\n";
  for (const std::string& note : table.notes) out << '\n' << EscapeMarkdown(note) << '\n';
}

void WriteLatexTable(const Table& table, std::ostream& out) {
  const std::vector<TextRow> rows = AlignedRows(table, [](const Cell& cell, std::size_t /*c*/) {
    std::string text = EscapeLatex(cell.text);
    if (cell.number && text.starts_with('-')) text.replace(0, 1, "$-$");
    return cell.emphasis ? "\\textbf{" + text + "}" : text;
  });
  std::string caption = table.title;
  for (const std::string& note : table.notes) {
    if (!caption.empty()) caption += caption.ends_with('.') ? " " : ". ";
    caption += note;
  }
  out << "\\begin{table}[htbp]\n\\centering\\small\n";
  if (!caption.empty()) out << "\\caption{" << EscapeLatex(caption) << "}\n";
  // Stand-ins, so that the table also compiles without booktabs and graphicx.
  out << "\\providecommand\\toprule\\hline \\providecommand\\midrule\\hline "
         "\\providecommand\\bottomrule\\hline\n\\providecommand\\resizebox[3]{#3}\n"
         "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n"
         "\\begin{tabular}{";
  for (const Column& column : table.columns) out << (column.align == Align::kLeft ? 'l' : 'r');
  out << "}\n\\toprule\n";
  for (const TextRow& row : rows) {
    out << absl::StrJoin(row, " & ") << " \\\\\n";
    if (&row == &rows.front()) out << "\\midrule\n";
  }
  out << "\\bottomrule\n\\end{tabular}}\n\\end{table}\n";
}

const std::string& ColumnKey(const Column& column) {
  return column.key.empty() ? column.heading : column.key;
}

void WriteCsvTable(const Table& table, std::ostream& out) {
  TextRow fields;
  for (const Column& column : table.columns) fields.push_back(CsvField(ColumnKey(column)));
  out << absl::StrJoin(fields, ",") << '\n';
  for (const std::vector<Cell>& row : table.rows) {
    for (std::size_t c = 0; c < fields.size(); ++c) {
      const Cell& cell = row.at(c);
      fields[c] = cell.number ? ExactNumber(*cell.number) : CsvField(cell.text);
    }
    out << absl::StrJoin(fields, ",") << '\n';
  }
}

void WriteJsonTable(const Table& table, std::ostream& out) {
  out << '[';
  TextRow members(table.columns.size());
  for (const std::vector<Cell>& row : table.rows) {
    for (std::size_t c = 0; c < members.size(); ++c) {
      const Cell& cell = row.at(c);
      members[c] = JsonString(ColumnKey(table.columns[c])) + ": " +
                   (cell.number ? JsonNumber(*cell.number) : JsonString(cell.text));
    }
    out << (&row == &table.rows.front() ? "\n  {" : ",\n  {") << absl::StrJoin(members, ", ")
        << '}';
  }
  out << "\n]\n";
}

}  // namespace

Cell::Cell(std::string words) : text(std::move(words)) {}

Cell::Cell(const char* words) : text(words) {}

Cell Cell::Number(double value) {
  return Number(value, value == std::floor(value) ? 0 : DecimalsFor(value, 4));
}

Cell Cell::Number(double value, int decimals) {
  Cell cell(FixedNumber(value, decimals));
  cell.number = value;
  return cell;
}

Cell Cell::Emphasised(bool on) const {
  Cell cell = *this;
  cell.emphasis = on;
  return cell;
}

void WriteTable(const Table& table, Format format, std::ostream& out) {
  switch (format) {
    case Format::kTable:
      return WriteTerminalTable(table, out);
    case Format::kCsv:
      return WriteCsvTable(table, out);
    case Format::kJson:
      return WriteJsonTable(table, out);
    case Format::kMarkdown:
      return WriteMarkdownTable(table, out);
    case Format::kLatex:
      return WriteLatexTable(table, out);
  }
}

void WriteTables(std::span<const Table> tables, Format format, std::ostream& out) {
  for (const Table& table : tables) {
    if (&table != tables.data()) out << '\n';
    WriteTable(table, format, out);
  }
}

void WriteHtmlTable(const Table& table, std::ostream& out) {
  const auto attributes = [&](std::size_t column) {
    return table.columns[column].align == Align::kRight ? " class=\"n\">" : ">";
  };
  out << "<table>\n";
  if (!table.title.empty()) out << "<caption>" << EscapeHtml(table.title) << "</caption>\n";
  out << "<thead><tr>";
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    out << "<th" << attributes(c) << EscapeHtml(table.columns[c].heading) << "</th>";
  }
  out << "</tr></thead>\n<tbody>\n";
  for (const std::vector<Cell>& row : table.rows) {
    out << "<tr>";
    for (std::size_t c = 0; c < table.columns.size(); ++c) {
      const std::string text = EscapeHtml(row.at(c).text);
      out << "<td" << attributes(c) << (row[c].emphasis ? "<b>" + text + "</b>" : text) << "</td>";
    }
    out << "</tr>\n";
  }
  out << "</tbody>\n</table>\n";
  for (const std::string& note : table.notes) {
    out << "<p class=\"note\">" << EscapeHtml(note) << "</p>\n";
  }
}

}  // namespace skyglean
