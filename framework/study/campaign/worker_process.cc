#include "study/campaign/worker_process.h"

#include <absl/strings/str_cat.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <system_error>
#include <utility>

#include "study/campaign/messages.h"

namespace skyglean::campaign {
namespace {

using SharedCounter = std::atomic<std::int64_t>;

// Repeats `move`, which is like send or recv, until it has moved every byte.
template <typename Move>
bool MoveAll(void* data, std::size_t size, const Move& move) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t moved = move(static_cast<char*>(data) + done, size - done);
    if (moved < 0 && errno == EINTR) continue;
    if (moved <= 0) return false;
    done += moved;
  }
  return true;
}

bool SendMessage(int socket, std::string bytes) {
  const auto out = [&](char* data, std::size_t size) {
    return send(socket, data, size, MSG_NOSIGNAL);
  };
  std::size_t size = bytes.size();
  return MoveAll(&size, sizeof size, out) && MoveAll(bytes.data(), size, out);
}

std::optional<std::string> ReceiveMessage(int socket) {
  const auto in = [&](char* data, std::size_t size) { return recv(socket, data, size, 0); };
  std::size_t size = 0;
  if (!MoveAll(&size, sizeof size, in)) return std::nullopt;
  std::string bytes(size, '\0');
  if (!MoveAll(bytes.data(), size, in)) return std::nullopt;
  return bytes;
}

class ParentLink : public TaskSource {
 public:
  ParentLink(ScriptHost& host, int socket) : host_(host), socket_(socket) {}

  std::optional<Task> Exchange(int worker, std::optional<TaskResult> result) override {
    if (result) {
      host_.Flush();
      if (!SendMessage(socket_, Encode(Request{worker, std::move(result)}))) return std::nullopt;
    }
    const std::optional<std::string> message = ReceiveMessage(socket_);
    if (!message) return std::nullopt;
    return DecodeAssignment(*message).task;
  }

  void Stop() override {}

 private:
  ScriptHost& host_;
  int socket_;
};

// It leaves by _exit, since the files, stores and exit handlers that it has are its parent's.
[[noreturn]] void ServeParent(pid_t parent, ParentLink link, SharedCounter& replication,
                              const WorkerProcess::Work& work) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
  // These often reach the whole process group, and the parent decides what becomes of the work.
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGTERM, SIG_DFL);
  try {
    work(link, replication);
  } catch (...) {
    _exit(1);
  }
  _exit(0);
}

}  // namespace

WorkerProcess::WorkerProcess(ScriptHost& host, std::uint64_t seed,
                             const std::atomic<bool>& abandoned, const Work& work)
    : seed_(seed), abandoned_(abandoned) {
  void* shared = mmap(nullptr, sizeof(SharedCounter), PROT_READ | PROT_WRITE,
                      MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED) throw std::system_error(errno, std::generic_category());
  replication_ = new (shared) SharedCounter(0);
  std::array<int, 2> ends = {-1, -1};
  const pid_t parent = getpid();
  pid_ = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0 ? host.Fork() : -1;
  if (pid_ == 0) {
    close(ends[0]);
    ServeParent(parent, ParentLink(host, ends[1]), *replication_, work);
  }
  const int error = errno;
  socket_ = ends[0];
  close(ends[1]);
  if (pid_ > 0) return;
  close(socket_);
  munmap(shared, sizeof(SharedCounter));
  throw std::system_error(error, std::generic_category());
}

WorkerProcess::~WorkerProcess() {
  End();
  close(socket_);
  munmap(replication_, sizeof(SharedCounter));
}

TaskResult WorkerProcess::Simulate(const Task& task) {
  *replication_ = task.replications.begin;
  if (!ending_ && SendMessage(socket_, Encode(Assignment{0, task})) && AwaitAnswer()) {
    if (const std::optional<std::string> answer = ReceiveMessage(socket_)) {
      if (Request request = DecodeRequest(*answer); request.result) {
        return std::move(*request.result);
      }
    }
  }
  const std::string how = End();
  return {.task = task,
          .reached = task.replications.begin,
          .failure = Failure{
              false, absl::StrCat("a worker process for Python models ", how, " (seed ", seed_,
                                  ", replication ", replication_->load(),
                                  "); a model may have crashed or exited, or memory ran out")}};
}

// A process that a model has started may hold the socket open, so its closing is not relied on.
bool WorkerProcess::AwaitAnswer() const {
  constexpr int kLookEveryMs = 100;
  while (!abandoned_) {
    pollfd answer{socket_, POLLIN, 0};
    if (poll(&answer, 1, kLookEveryMs) > 0) return true;
    siginfo_t ended{};
    if (waitid(P_PID, pid_, &ended, WEXITED | WNOHANG | WNOWAIT) != 0 || ended.si_pid != 0) break;
  }
  return false;
}

std::string WorkerProcess::End() {
  if (ending_) return *ending_;
  int status = 0;
  pid_t found = waitpid(pid_, &status, WNOHANG);
  if (found == 0) {
    kill(pid_, SIGKILL);
    do {
      found = waitpid(pid_, &status, 0);
    } while (found < 0 && errno == EINTR);
  }
  if (found < 0) return ending_.emplace("ended");
  if (WIFEXITED(status)) {
    return ending_.emplace(absl::StrCat("exited with status ", WEXITSTATUS(status)));
  }
  const char* name = sigabbrev_np(WTERMSIG(status));
  return ending_.emplace(name != nullptr ? absl::StrCat("was killed by SIG", name) : "was killed");
}

}  // namespace skyglean::campaign
