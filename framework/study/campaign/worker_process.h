#ifndef SKYGLEAN_STUDY_CAMPAIGN_WORKER_PROCESS_H_
#define SKYGLEAN_STUDY_CAMPAIGN_WORKER_PROCESS_H_

#include <sys/types.h>

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "core/script.h"
#include "study/campaign/task.h"

namespace skyglean::campaign {

// A copy of this process that simulates for one worker. One lock serves all the threads of a Python
// interpreter, so only processes can use several cores. Being copies, they also have the classes
// that were defined in a notebook.
class WorkerProcess {
 public:
  // What the copy does: it takes tasks from the source until there are none, and keeps the number
  // of the replication under way in the counter.
  using Work = std::function<void(TaskSource&, std::atomic<std::int64_t>&)>;

  // The copy ends when the calling thread does, however that happens. Once `abandoned` is set,
  // Simulate gives up within moments. Throws std::system_error.
  WorkerProcess(ScriptHost& host, std::uint64_t seed, const std::atomic<bool>& abandoned,
                const Work& work);
  ~WorkerProcess();
  WorkerProcess(const WorkerProcess&) = delete;
  WorkerProcess& operator=(const WorkerProcess&) = delete;

  // If the process dies, the result is a failure.
  TaskResult Simulate(const Task& task);

 private:
  bool AwaitAnswer() const;
  // Returns how it ended, in words.
  std::string End();

  std::uint64_t seed_;
  const std::atomic<bool>& abandoned_;
  pid_t pid_ = 0;
  int socket_ = -1;
  std::atomic<std::int64_t>* replication_ = nullptr;  // in memory that the two share
  std::optional<std::string> ending_;
};

}  // namespace skyglean::campaign

#endif  // SKYGLEAN_STUDY_CAMPAIGN_WORKER_PROCESS_H_
