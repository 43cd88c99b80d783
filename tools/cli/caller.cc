#include "cli/caller.h"

#include <iostream>

#include "output/tables/write_results.h"

namespace skyglean::cli {

Caller*& CurrentCaller() {
  thread_local Caller* caller = nullptr;
  return caller;
}

std::ostream& Out() { return CurrentCaller() != nullptr ? CurrentCaller()->out() : std::cout; }

std::ostream& Remarks() {
  return CurrentCaller() != nullptr ? CurrentCaller()->remarks() : std::cerr;
}

void DescribeToCaller(const Results& results) {
  if (CurrentCaller() == nullptr) return;
  WriteResults({results.name, results.seed, results.reference, results.swept_paths}, Format::kJson,
               CurrentCaller()->details());
}

}  // namespace skyglean::cli
