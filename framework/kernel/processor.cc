#include "skyglean/builtin/processor.h"

#include <algorithm>
#include <cstdlib>
#include <string_view>

namespace skyglean {
namespace {

Instructions PresentInstructions() {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2")) return Instructions::kAvx2;
  if (__builtin_cpu_supports("ssse3")) return Instructions::kSsse3;
#endif
  return Instructions::kBaseline;
}

Instructions AllowedInstructions() {
  const char* variable = std::getenv("SKYGLEAN_SIMD");
  const std::string_view cap = variable == nullptr ? "" : variable;
  if (cap == "baseline") return Instructions::kBaseline;
  return cap == "ssse3" ? Instructions::kSsse3 : Instructions::kAvx2;
}

}  // namespace

Instructions UsableInstructions() {
  static const Instructions kUsable = std::min(PresentInstructions(), AllowedInstructions());
  return kUsable;
}

}  // namespace skyglean
