#ifndef SKYGLEAN_TESTS_GEO_REFUSAL_H_
#define SKYGLEAN_TESTS_GEO_REFUSAL_H_

#include <string>

#include "skyglean/error.h"

namespace skyglean::test {

// The message of the InputError that `action` throws.
template <typename Action>
std::string RefusalOf(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

}  // namespace skyglean::test

#endif  // SKYGLEAN_TESTS_GEO_REFUSAL_H_
