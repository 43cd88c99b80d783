#include "output/tables/table.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <random>
#include <sstream>
#include <string>
#include <system_error>

#include "output/tables/escape.h"
#include "output/tables/numbers.h"
#include "support/files.h"
#include "support/program.h"
#include "tables/hostile_names.h"

namespace skyglean {
namespace {

using ::testing::HasSubstr;

std::string Printed(const Table& table, Format format) {
  std::ostringstream out;
  WriteTable(table, format, out);
  return out.str();
}

Table SmallTable() {
  return {.title = "Ranking",
          .columns = {{"Policy", Align::kLeft, "policy"}, {"Gain", Align::kRight, "gain"}},
          .rows = {{"größer", Cell::Number(0.123456).Emphasised()},
                   {"b", Cell::Number(-20)},
                   {"c", Cell::Number(std::nan(""))}},
          .notes = {"A note."}};
}

TEST(TableTest, LinesUpCharactersOnATerminal) {
  EXPECT_EQ(Printed(SmallTable(), Format::kTable),
            "Ranking\n"
            "Policy    Gain\n"
            "------  -------\n"
            "größer  0.1235*\n"
            "b          -20\n"
            "c\n"
            "A note.\n");
}

TEST(TableTest, GivesProgramsKeysAndExactNumbers) {
  EXPECT_EQ(Printed(SmallTable(), Format::kCsv), "policy,gain\ngrößer,0.123456\nb,-20\nc,\n");
  EXPECT_EQ(
      Printed(SmallTable(), Format::kJson),
      "[\n  {\"policy\": \"größer\", \"gain\": 0.123456},\n  {\"policy\": \"b\", \"gain\": -20},\n"
      "  {\"policy\": \"c\", \"gain\": null}\n]\n");
}

TEST(TableTest, WritesMarkdown) {
  EXPECT_THAT(Printed(SmallTable(), Format::kMarkdown),
              HasSubstr("| ------ | ---------: |\n| größer | **0.1235** |\n"));
}

TEST(NumbersTest, ExactNumbersReadBackTheSame) {
  std::mt19937_64 bits(1);
  for (int i = 0; i < 20'000; ++i) {
    // Any double, and then one of everyday size.
    const double any = std::bit_cast<double>(bits());
    int exponent = 0;
    for (const double value : {any, std::ldexp(std::frexp(any, &exponent), i % 80 - 20)}) {
      if (!std::isnormal(value)) continue;
      ASSERT_EQ(std::stod(ExactNumber(value)), value);
    }
  }
  EXPECT_EQ(ExactNumber(0.1), "0.1");
  EXPECT_EQ(ExactNumber(100'000), "100000");
  EXPECT_EQ(ExactNumber(-0.0), "0");
  EXPECT_EQ(FixedNumber(-0.00001, 3), "0.000");
}

TEST(EscapeTest, CsvDisarmsFormulasButNotNumbers) {
  EXPECT_EQ(CsvField("=1+1"), "'=1+1");
  EXPECT_EQ(CsvField("+x"), "'+x");
  EXPECT_EQ(CsvField("-2+3"), "'-2+3");
  EXPECT_EQ(CsvField("@SUM(A1)"), "'@SUM(A1)");
  EXPECT_EQ(CsvField("\t=1"), "\"'\t=1\"");
  EXPECT_EQ(CsvField("a;=1"), "\"a;=1\"");
  EXPECT_EQ(CsvField("say \"hi\", twice"), "\"say \"\"hi\"\", twice\"");
  EXPECT_EQ(CsvField("-14"), "-14");
  EXPECT_EQ(CsvField("-1.5e-3"), "-1.5e-3");
  EXPECT_EQ(CsvField("fountain-5"), "fountain-5");
}

TEST(EscapeTest, AShellReadsAWordBack) {
  EXPECT_EQ(ShellWord("uavs.u.trajectory.slots=40"), "uavs.u.trajectory.slots=40");
  for (const std::string word :
       {"", "~", "/*", "it's", "a  b\nc", "$HOME", "{a,b}", "#\\", "é\""}) {
    EXPECT_EQ(test::RunProgram({"bash", "-c", "printf '<%s>' x " + ShellWord(word)}).out,
              "<x><" + word + ">");
  }
}

TEST(EscapeTest, MarkupStaysText) {
  EXPECT_EQ(EscapeMarkdown("<b>|`a_b`*[x]\n"), "\\<b\\>\\|\\`a\\_b\\`\\*\\[x\\] ");
  EXPECT_EQ(EscapeHtml("<a b=\"c\">&'"), "&lt;a b=&quot;c&quot;&gt;&amp;&#39;");
  EXPECT_EQ(JsonString("\"\\\n"), "\"\\\"\\\\\\u000a\"");
  EXPECT_EQ(OneLine("a\x1b[2Jb"), "a [2Jb");
}

class LatexTableTest : public ::testing::TestWithParam<const char*> {};

TEST_P(LatexTableTest, CompilesAndShowsNamesAsTheyAre) {
  if (test::RunProgram({"pdflatex", "--version"}).status != 0) GTEST_SKIP() << "needs pdflatex";
  Table table{.title = "100% of a_b", .columns = {{"Name"}, {"Größe", Align::kRight}}};
  for (const char* name : test::kHostileNames) table.rows.push_back({name, Cell::Number(-1.5)});
  table.rows.push_back({"*Δ β ε µ", Cell("1 (≥ 0.9) ± 2").Emphasised()});
  table.rows.push_back({"\\input{missing}", ""});
  const test::TemporaryFolder folder;
  const std::string source = folder.Write(
      "table.tex", std::string("\\documentclass{article}") + GetParam() + "\\begin{document}\n" +
                       Printed(table, Format::kLatex) + "\\end{document}\n");
  const test::Finished latex = test::RunProgram({"pdflatex", "-halt-on-error", "-no-shell-escape",
                                                 "-output-directory", folder.path(), source});
  ASSERT_EQ(latex.status, 0) << latex.out;

  const test::Finished text = test::RunProgram({"pdftotext", folder.File("table.pdf"), "-"});
  if (text.status == 127) GTEST_SKIP() << "needs pdftotext to read the page";
  for (const char* shown : {"<script>x()</script>", "touch ran", "%s 5% @name", "=1+1", "$&#x41;",
                            "input{missing}", "100% of"}) {
    EXPECT_THAT(text.out, HasSubstr(shown));
  }
}

INSTANTIATE_TEST_SUITE_P(Preambles, LatexTableTest,
                         ::testing::Values("", "\\usepackage{booktabs,graphicx}"));

}  // namespace
}  // namespace skyglean
