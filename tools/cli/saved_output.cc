#include "cli/saved_output.h"

#include <optional>
#include <ostream>
#include <sstream>
#include <utility>

#include "cli/caller.h"
#include "cli/command.h"
#include "output/files/whole_file.h"

namespace skyglean::cli {

void SavedOutput::Declare(Options& options, const std::string& help) {
  flags_.Declare(options, help);
}

void SavedOutput::Reserve(std::string file) {
  file_ = std::move(file);
  if (const std::optional<OutputFolder> folder = flags_.Open()) folder->Check({file_});
}

void SavedOutput::Print(const Writer& write) const {
  std::optional<OutputFolder> folder = flags_.Open();
  if (!folder) return write(Out());
  std::ostringstream text = TextStream();
  try {
    write(text);
  } catch (...) {
    Out() << text.view();  // such as a trace up to a policy's fault
    throw;
  }
  Out() << text.view();
  folder->Write(file_, std::move(text).str());
  for (const std::string& notice : folder->Notices()) Warn(notice);
}

std::string FileNameFor(const std::string& stem, Format format) {
  switch (format) {
    case Format::kCsv:
      return stem + ".csv";
    case Format::kJson:
      return stem + ".json";
    case Format::kMarkdown:
      return stem + ".md";
    case Format::kLatex:
      return stem + ".tex";
    default:
      return stem + ".txt";
  }
}

}  // namespace skyglean::cli
