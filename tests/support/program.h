#ifndef SKYGLEAN_TESTS_SUPPORT_PROGRAM_H_
#define SKYGLEAN_TESTS_SUPPORT_PROGRAM_H_

#include <string>
#include <vector>

namespace skyglean::test {

struct Finished {
  int status = 0;  // 128 plus the signal, if one ended it
  std::string out;
  std::string err;
};

// Runs a program from PATH, without a shell and with no input, and waits for it.
Finished RunProgram(const std::vector<std::string>& command);

// The full path of the built `skyglean`. Tests that use it depend on the target skyglean_cli.
std::string SkygleanProgram();
Finished RunSkyglean(std::vector<std::string> arguments);

}  // namespace skyglean::test

#endif  // SKYGLEAN_TESTS_SUPPORT_PROGRAM_H_
