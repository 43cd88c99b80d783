#include "cli/progress_line.h"

#include <absl/strings/str_format.h>
#include <unistd.h>

#include <cmath>
#include <cstddef>
#include <iostream>
#include <string>

#include "cli/caller.h"

namespace skyglean::cli {
namespace {

constexpr double kQuietSeconds = 0.5;
constexpr std::size_t kBarWidth = 20;
constexpr const char* kEraseLine = "\r\033[K";

std::string RoughDuration(double seconds) {
  if (seconds < 100) return absl::StrFormat("%.0f s", std::ceil(seconds));
  if (seconds < 6000) return absl::StrFormat("%.0f min", seconds / 60);
  if (seconds < 48 * 3600) return absl::StrFormat("%.1f h", seconds / 3600);
  return absl::StrFormat("%.0f days", seconds / 86400);
}

}  // namespace

ProgressLine::ProgressLine() : enabled_(isatty(STDERR_FILENO) == 1) {}

void ProgressLine::Show(const Progress& progress) {
  if (Caller* caller = CurrentCaller()) return caller->Show(progress);
  const double done = progress.simulated + progress.reused;
  if (done >= progress.total) return Clear();
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
  if (!enabled_ || elapsed.count() < kQuietSeconds) return;

  const double share = done / progress.total;
  std::string bar(static_cast<std::size_t>(share * kBarWidth), '#');
  bar.resize(kBarWidth, '.');
  std::string line = absl::StrFormat("%s[%s] %.0f%%", kEraseLine, bar, std::floor(100 * share));
  if (progress.simulated > 0) {
    const double seconds_left = (progress.total - done) * elapsed.count() / progress.simulated;
    line += ", about " + RoughDuration(seconds_left) + " left";
  }
  std::cerr << line;
  shown_ = true;
}

void ProgressLine::Clear() {
  if (shown_) std::cerr << kEraseLine;
  shown_ = false;
}

}  // namespace skyglean::cli
