#ifndef SKYGLEAN_BUILTIN_INDIRECT_INPUTS_H_
#define SKYGLEAN_BUILTIN_INDIRECT_INPUTS_H_

#include <string>
#include <vector>

namespace skyglean {

// Files that bear on results, but are named by another file rather than by the scenario.
struct IndirectInputs {
  std::vector<std::string> files;  // full paths
  std::string digest;              // of their contents; empty if there are none
};

// A second base for a backhaul that reads such files, which makes them part of a case's identity.
class [[gnu::visibility("default")]] ReadsIndirectInputs {
 public:
  virtual ~ReadsIndirectInputs() = default;

  // Known once the model is prepared.
  virtual const IndirectInputs& indirect_inputs() const = 0;
};

}  // namespace skyglean

#endif  // SKYGLEAN_BUILTIN_INDIRECT_INPUTS_H_
