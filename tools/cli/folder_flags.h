// What the commands that keep a campaign in a folder have in common.
#ifndef SKYGLEAN_CLI_FOLDER_FLAGS_H_
#define SKYGLEAN_CLI_FOLDER_FLAGS_H_

#include <csignal>
#include <optional>
#include <ostream>
#include <string>

#include "cli/caller.h"
#include "cli/options.h"
#include "skyglean/error.h"
#include "study/campaign/campaign.h"

namespace skyglean::cli {

class FolderFlags {
 public:
  // Returns --out.
  Option& Declare(Options& options, const std::string& help) {
    Option& out = options.Add("--out", &out_, help).Value("DIR");
    options.Add("--replace", &replace_,
                "Overwrite results of another scenario or build, and edited or foreign files");
    options.Add("--no-report", &no_report_, "Write no report.html or figures into DIR");
    return out;
  }

  FolderOptions ToFolderOptions() const {
    if (out_ && out_->empty()) throw InputError("--out: the folder's name is empty");
    if (replace_ && !out_) throw InputError("--replace needs --out DIR");
    // A limit on file size then gives an error like that of a full disk, instead of a core dump.
    if (out_) std::signal(SIGXFSZ, SIG_IGN);
    return {out_.value_or(""), replace_, !no_report_};
  }

 private:
  std::optional<std::string> out_;
  bool replace_ = false;
  bool no_report_ = false;
};

inline void PrintStatus(const std::string& message) { Remarks() << "skyglean: " + message + "\n"; }

}  // namespace skyglean::cli

#endif  // SKYGLEAN_CLI_FOLDER_FLAGS_H_
