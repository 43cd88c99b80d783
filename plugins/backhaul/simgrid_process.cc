#include "backhaul/simgrid_process.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <filesystem>
#include <list>
#include <mutex>
#include <stdexcept>
#include <system_error>
#include <thread>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "backhaul/protocol.h"

namespace skyglean {
namespace {

void CheckCall(bool succeeded, int error = errno) {
  if (!succeeded) throw std::system_error(error, std::generic_category(), "cannot start SimGrid");
}

struct IdleProcesses;
IdleProcesses& Idle();

struct IdleProcesses {
  // A fork, such as a worker for Python models, must not talk to its parent's processes.
  IdleProcesses() {
    pthread_atfork([] { Idle().mutex.lock(); }, [] { Idle().mutex.unlock(); },
                   [] {
                     for (const auto& process : Idle().newest_first) process->Disown();
                     Idle().newest_first.clear();
                     Idle().mutex.unlock();
                   });
  }

  std::mutex mutex;
  std::list<std::unique_ptr<SimGridProcess>> newest_first;
};

IdleProcesses& Idle() {
  static IdleProcesses idle;
  return idle;
}

// Makes SimGrid's words useful to someone who knows only the platform's file.
std::string Clarified(std::string text, const std::string& name) {
  if (absl::StartsWith(text, "Not a valid model")) {
    return "a zone has an unknown `routing`; use Full, Floyd, Dijkstra, DijkstraCache, Cluster, "
           "Vivaldi or None";
  }
  if (absl::EndsWith(text, "in prolog.")) {
    text +=
        " Before <platform> it needs <!DOCTYPE platform SYSTEM "
        "\"https://simgrid.org/simgrid.dtd\">";
  }
  if (absl::EndsWith(text, "cannot parse number:")) {
    text += " an attribute is empty or missing, such as a link's latency";
  }
  if (absl::StartsWith(text, "Cannot open file")) {
    return text.substr(0, text.rfind(" (path=")) +
           "; a profile's name starts from the platform's folder";
  }
  // The program parses a copy.
  const std::size_t start = text.find("/dev/fd/");
  if (start == std::string::npos) return text;
  return text.replace(start, text.find_first_not_of("0123456789", start + 8) - start, name);
}

}  // namespace

const std::string& SimGridProgram() {
  static const std::string program = [] {
    Dl_info library{};
    dladdr(reinterpret_cast<void*>(&SimGridProgram), &library);
    const std::filesystem::path plugins =
        std::filesystem::weakly_canonical(library.dli_fname).parent_path();
    return (plugins.parent_path() / "skyglean-simgrid").string();
  }();
  return program;
}

std::unique_ptr<SimGridProcess> SimGridProcess::Borrow(const SimGridLaunch& launch) {
  {
    const std::lock_guard lock(Idle().mutex);
    auto& idle = Idle().newest_first;
    for (auto process = idle.begin(); process != idle.end(); ++process) {
      if ((*process)->launch_ != launch) continue;
      std::unique_ptr<SimGridProcess> found = std::move(*process);
      idle.erase(process);
      return found;
    }
  }
  auto process = std::make_unique<SimGridProcess>(launch);
  process->Ask(launch.setup);
  return process;
}

void SimGridProcess::GiveBack(std::unique_ptr<SimGridProcess> process) {
  static const std::size_t capacity = std::thread::hardware_concurrency() + 2;
  std::unique_ptr<SimGridProcess> oldest;  // ended once the lock is free
  const std::lock_guard lock(Idle().mutex);
  auto& idle = Idle().newest_first;
  idle.push_front(std::move(process));
  if (idle.size() <= capacity) return;
  oldest = std::move(idle.back());
  idle.pop_back();
}

SimGridProcess::SimGridProcess(SimGridLaunch launch) : launch_(std::move(launch)) {
  Descriptor their_questions;
  Descriptor their_answers;
  Descriptor their_lifeline;
  Connect(questions_, their_questions);
  Connect(answers_, their_answers);
  std::array<int, 2> ends{};
  const int piped = pipe2(ends.data(), O_CLOEXEC);
  CheckCall(piped == 0);
  their_lifeline.Adopt(ends[0]);
  lifeline_.Adopt(ends[1]);
  messages_.Adopt(memfd_create("simgrid-messages", MFD_CLOEXEC));
  Spawn(their_questions, their_answers, their_lifeline);
}

// It gets a moment to leave by itself, which lets it collect its child.
SimGridProcess::~SimGridProcess() {
  if (pid_ == 0) return;
  shutdown(questions_.get(), SHUT_WR);
  pollfd closed{answers_.get(), 0, 0};
  poll(&closed, 1, 1000);
  Kill();
}

std::string_view SimGridProcess::Ask(std::string_view message) {
  protocol::Outcome outcome = protocol::Transmit(questions_.get(), message);
  if (outcome == protocol::Outcome::kDone) outcome = protocol::Receive(answers_.get(), answer_);
  if (outcome == protocol::Outcome::kDone) return answer_;
  Kill();
  if (outcome == protocol::Outcome::kClosed) throw std::runtime_error(LastWords());
  throw std::runtime_error(absl::StrCat("no answer within ", ToSeconds(launch_.timeout),
                                        " s; raise backhaul.timeout if it needs longer"));
}

void SimGridProcess::Connect(Descriptor& ours, Descriptor& theirs) const {
  std::array<int, 2> ends{};
  const int paired = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data());
  CheckCall(paired == 0);
  ours.Adopt(ends[0]);
  theirs.Adopt(ends[1]);
  const timeval limit{launch_.timeout / kOneSecond, launch_.timeout % kOneSecond / 1000};
  for (const int option : {SO_RCVTIMEO, SO_SNDTIMEO}) {
    const int result = setsockopt(ours.get(), SOL_SOCKET, option, &limit, sizeof limit);
    CheckCall(result == 0);
  }
}

// In a process group of its own, so that Ctrl-C reaches Skyglean alone.
void SimGridProcess::Spawn(const Descriptor& questions, const Descriptor& answers,
                           const Descriptor& lifeline) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&files, messages_.get(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&files, messages_.get(), STDERR_FILENO);
  posix_spawn_file_actions_adddup2(&files, questions.get(), protocol::kQuestions);
  posix_spawn_file_actions_adddup2(&files, answers.get(), protocol::kAnswers);
  posix_spawn_file_actions_adddup2(&files, lifeline.get(), protocol::kLifeline);
  // It must not keep a result store's lock or a parent's pipe open.
  posix_spawn_file_actions_addclosefrom_np(&files, protocol::kLifeline + 1);

  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  sigfillset(&signals);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes,
                           POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

  std::string program = SimGridProgram();
  const std::array<char*, 2> arguments{program.data(), nullptr};
  const int error =
      posix_spawn(&pid_, program.c_str(), &files, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  CheckCall(error == 0, error);
}

void SimGridProcess::Kill() {
  if (pid_ == 0) return;
  kill(-pid_, SIGKILL);
  while (waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) continue;
  pid_ = 0;
}

// What it wrote before it died, on one line and without any backtrace.
std::string SimGridProcess::LastWords() const {
  std::string text(1500, '\0');
  text.resize(std::max<ssize_t>(0, pread(messages_.get(), text.data(), text.size(), 0)));
  std::string words;
  for (absl::string_view line : absl::StrSplit(text, '\n', absl::SkipWhitespace())) {
    if (absl::StartsWith(line, "Backtrace") || absl::StartsWith(line, "Current backtrace")) break;
    absl::StrAppend(&words, words.empty() ? "" : " ", absl::StripAsciiWhitespace(line));
  }
  if (words.empty()) return "the process ended without a message";
  return Clarified(words, launch_.platform_name);
}

SimGridProcess::Descriptor::~Descriptor() {
  if (descriptor_ >= 0) close(descriptor_);
}

// Moves it above the numbers that the program's descriptors get, lest one overwrite another.
void SimGridProcess::Descriptor::Adopt(int descriptor) {
  CheckCall(descriptor >= 0);
  descriptor_ = fcntl(descriptor, F_DUPFD_CLOEXEC, protocol::kLifeline + 1);
  const int error = errno;
  close(descriptor);
  CheckCall(descriptor_ >= 0, error);
}

}  // namespace skyglean
