#ifndef SKYGLEAN_PLUGINS_BACKHAUL_SIMGRID_PROCESS_H_
#define SKYGLEAN_PLUGINS_BACKHAUL_SIMGRID_PROCESS_H_

#include <sys/types.h>

#include <memory>
#include <string>
#include <string_view>

#include "skyglean/units.h"

namespace skyglean {

// Where skyglean-simgrid is, if it was built.
const std::string& SimGridProgram();

// What a process is started with.
struct SimGridLaunch {
  std::string setup;  // an encoded protocol::Setup
  std::string platform_name;
  Time timeout = 0;            // of the wall clock, for each answer
  std::string profile_digest;  // so that a process which read other profiles is not used again

  friend bool operator==(const SimGridLaunch&, const SimGridLaunch&) = default;
};

// A running skyglean-simgrid with its platform loaded. Failures throw std::runtime_error with
// SimGrid's own words, after which the process is of no further use.
class SimGridProcess {
 public:
  // Starting one takes as long as hundreds of replications, so idle ones are kept for a while.
  static std::unique_ptr<SimGridProcess> Borrow(const SimGridLaunch& launch);
  // Only between replications.
  static void GiveBack(std::unique_ptr<SimGridProcess> process);

  explicit SimGridProcess(SimGridLaunch launch);
  ~SimGridProcess();
  SimGridProcess(const SimGridProcess&) = delete;
  SimGridProcess& operator=(const SimGridProcess&) = delete;

  // The answer is valid until the next call.
  std::string_view Ask(std::string_view message);

  // Leaves the process running when this object is destroyed.
  void Disown() { pid_ = 0; }

 private:
  class Descriptor {
   public:
    Descriptor() = default;
    ~Descriptor();
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;

    // Takes over the result of a system call.
    void Adopt(int descriptor);
    int get() const { return descriptor_; }

   private:
    int descriptor_ = -1;
  };

  void Connect(Descriptor& ours, Descriptor& theirs) const;
  void Spawn(const Descriptor& questions, const Descriptor& answers, const Descriptor& lifeline);
  void Kill();
  std::string LastWords() const;

  SimGridLaunch launch_;
  Descriptor questions_;
  Descriptor answers_;
  Descriptor lifeline_;
  Descriptor messages_;  // its standard error: a file in memory, which never blocks a writer
  pid_t pid_ = 0;
  std::string answer_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_PLUGINS_BACKHAUL_SIMGRID_PROCESS_H_
