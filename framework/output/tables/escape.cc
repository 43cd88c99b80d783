#include "output/tables/escape.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "output/tables/numbers.h"

namespace skyglean {
namespace {

using LatexSpellings = std::vector<std::pair<std::string, std::string>>;

LatexSpellings ListLatexSpellings() {
  // The default font encoding has no straight quotes outside the typewriter face. Brackets and
  // stars are braced because the \\ that ends a row would take them for its arguments.
  LatexSpellings spellings = {{"\\", "\\textbackslash{}"},
                              {"{", "\\{"},
                              {"}", "\\}"},
                              {"$", "\\$"},
                              {"&", "\\&"},
                              {"#", "\\#"},
                              {"%", "\\%"},
                              {"_", "\\_"},
                              {"^", "\\textasciicircum{}"},
                              {"~", "\\textasciitilde{}"},
                              {"<", "\\textless{}"},
                              {">", "\\textgreater{}"},
                              {"|", "\\textbar{}"},
                              {"\"", "\\texttt{\\char34}"},
                              {"`", "\\`{}"},
                              {"[", "{[}"},
                              {"*", "{*}"},
                              {"--", "-{}-{}"}};
  // pdflatex stops at these characters, which researchers do put in names.
  constexpr const char* kSymbols =
      "±=pm ≥=geq ≤=leq ≈=approx ×=times ∞=infty α=alpha β=beta γ=gamma δ=delta ε=varepsilon "
      "ζ=zeta η=eta θ=theta κ=kappa λ=lambda μ=mu µ=mu ν=nu ξ=xi π=pi ρ=rho σ=sigma τ=tau φ=varphi "
      "χ=chi ψ=psi ω=omega Γ=Gamma Δ=Delta Θ=Theta Λ=Lambda Σ=Sigma Φ=Phi Ψ=Psi Ω=Omega";
  for (const absl::string_view entry : absl::StrSplit(kSymbols, ' ')) {
    const std::pair<std::string, std::string> symbol = absl::StrSplit(entry, '=');
    spellings.emplace_back(symbol.first, "$\\" + symbol.second + "$");
  }
  return spellings;
}

}  // namespace

std::string OneLine(std::string_view text) {
  std::string line(text);
  for (char& c : line) {
    if (absl::ascii_iscntrl(c)) c = ' ';
  }
  return line;
}

std::string ShellWord(std::string_view text) {
  const auto plain = [](char c) {
    return absl::ascii_isalnum(c) || !absl::ascii_isascii(c) ||
           std::string_view("%+,-./:=@_").find(c) != std::string_view::npos;
  };
  std::string word(text);
  if (!word.empty() && std::ranges::all_of(word, plain)) return word;
  return absl::StrCat("'", absl::StrReplaceAll(word, {{"'", R"('\'')"}}), "'");
}

std::string CsvField(std::string_view text) {
  std::string field(text);
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  const bool formula = first != std::string_view::npos &&
                       std::string_view("=+-@").find(text[first]) != std::string_view::npos;
  if (formula && !ParseNumber(text)) field.insert(0, "'");
  // Spreadsheets in some locales also split at semicolons and tabs.
  if (field.find_first_of(",;\"\t\r\n") == std::string::npos) return field;
  return absl::StrCat("\"", absl::StrReplaceAll(field, {{"\"", "\"\""}}), "\"");
}

std::string JsonString(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (absl::ascii_iscntrl(c)) {
      absl::StrAppendFormat(&quoted, "\\u%04x", c);
      continue;
    }
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
  }
  return quoted + '"';
}

std::string JsonNumber(double value) { return std::isfinite(value) ? ExactNumber(value) : "null"; }

std::string EscapeMarkdown(std::string_view text) {
  std::string escaped;
  for (const char c : OneLine(text)) {
    if (std::string_view("\\`*_[]<>|&~$#").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

std::string EscapeLatex(std::string_view text) {
  static const LatexSpellings kSpellings = ListLatexSpellings();
  return absl::StrReplaceAll(OneLine(text), kSpellings);
}

std::string EscapeHtml(std::string_view text) {
  return absl::StrReplaceAll(
      OneLine(text),
      {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}});
}

}  // namespace skyglean
