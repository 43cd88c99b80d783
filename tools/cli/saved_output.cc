#include "cli/saved_output.h"

#include <filesystem>
#include <fstream>
#include <iostream>
#include <sstream>
#include <stdexcept>

namespace skyglean::cli {

void SavedOutput::Declare(Options& options) {
  options.Add("--out", &folder_, "Also save what is printed, as a file in this folder")
      .Value("DIR");
}

void SavedOutput::Print(const std::string& file, const Writer& write) const {
  if (!folder_) return write(std::cout);
  std::ostringstream text;
  write(text);
  std::cout << text.view();

  // Renamed into place, so that a failed write leaves an earlier file whole.
  const std::filesystem::path path = std::filesystem::path(*folder_) / file;
  const std::filesystem::path draft = path.string() + ".part";
  std::error_code error;
  std::filesystem::create_directories(*folder_, error);
  if (!(std::ofstream(draft, std::ios::binary) << text.view() << std::flush)) {
    std::filesystem::remove(draft, error);
    throw std::runtime_error("cannot write " + path.string());
  }
  std::filesystem::rename(draft, path);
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
