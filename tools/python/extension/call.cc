// Runs a command of the program within Python, so that both give the same numbers and messages.
#include <algorithm>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "cli/caller.h"
#include "cli/command.h"
#include "output/files/whole_file.h"
#include "output/tables/metric_choice.h"
#include "python/extension/bindings.h"
#include "python/extension/own_commands.h"
#include "sim/model/metrics.h"
#include "study/campaign/campaign.h"

namespace skyglean::python {
namespace {

// Flags with their values, of which a switch has an empty one.
using Arguments = std::vector<std::pair<std::string, std::string>>;

std::atomic<int> calls_under_way = 0;

// A call that was given up may still be at work, and must not see the library's statics destroyed.
void LeaveIfBusy(int status, void* /*unused*/) {
  if (calls_under_way == 0) return;
  std::fflush(nullptr);
  std::_Exit(status);
}

// One thread runs it, while another watches.
class Call final : public cli::Caller {
 public:
  Call(const std::string& name, const Arguments& arguments, std::optional<std::string> scenario)
      : command_(MakeCommand(name, samples_)), scenario_text_(std::move(scenario)) {
    cli::Options options;
    command_->Declare(options);
    for (const auto& [flag, value] : arguments) {
      const auto option = std::ranges::find(options.all(), flag, &cli::Option::name);
      if (option == options.all().end()) throw py::key_error(flag);
      option->store(*option, value);
    }
  }

  std::ostream& out() override { return out_; }
  std::ostream& remarks() override { return remarks_; }
  std::ostream& details() override { return details_; }
  const std::optional<std::string>& scenario_text() const override { return scenario_text_; }

  void Warn(const std::string& message) override {
    const std::lock_guard lock(mutex_);
    warnings_.push_back(message);
  }

  void Show(const Progress& progress) override {
    const std::lock_guard lock(mutex_);
    progress_ = progress;
  }

  const std::atomic<bool>* CatchInterruption() override {
    heeds_ = true;
    return &interrupted_;
  }

  // Without gil_scoped_release: a thread that outlives the interpreter is unwound as it takes the
  // lock again, which a destructor must not let happen.
  void Run() {
    std::exception_ptr failure;
    PyThreadState* const state = PyEval_SaveThread();
    ++calls_under_way;
    cli::CurrentCaller() = this;
    try {
      command_->Run();
    } catch (const std::exception&) {
      failure = std::current_exception();
    } catch (...) {
      if (!std::current_exception()) throw;  // that unwinding
      failure = std::make_exception_ptr(
          std::runtime_error("a plugin threw something that is not a std::exception"));
    }
    cli::CurrentCaller() = nullptr;
    --calls_under_way;
    PyEval_RestoreThread(state);
    if (failure) std::rethrow_exception(failure);
  }

  // Returns whether the command will notice.
  bool Interrupt() {
    interrupted_ = true;
    return heeds_;
  }

  py::tuple TakeNews() {
    std::unique_lock lock(mutex_);
    const std::vector<std::string> taken = std::exchange(warnings_, {});
    const Progress progress = progress_;
    lock.unlock();
    py::list warnings;
    for (const std::string& warning : taken) warnings.append(ToText(warning));
    return py::make_tuple(warnings, progress.simulated, progress.reused, progress.total);
  }

  // Only once Run has ended.
  py::tuple TakeOutput() {
    py::list samples;
    for (std::vector<Sample>& kept : samples_) {
      const std::vector<Sample> part = std::move(kept);
      samples.append(
          py::bytes(reinterpret_cast<const char*>(part.data()), part.size() * sizeof(Sample)));
    }
    return py::make_tuple(py::bytes(std::move(out_).str()), ToText(remarks_.view()),
                          ToText(details_.view()), samples);
  }

 private:
  Samples samples_;
  std::unique_ptr<cli::Command> command_;
  std::optional<std::string> scenario_text_;
  std::ostringstream out_ = TextStream();
  std::ostringstream remarks_ = TextStream();
  std::ostringstream details_ = TextStream();
  std::atomic<bool> interrupted_ = false;
  std::atomic<bool> heeds_ = false;
  std::mutex mutex_;  // for the rest
  std::vector<std::string> warnings_;
  Progress progress_;
};

// Raises KeyboardInterrupt in any Python model that `thread` is running.
void Abandon(std::uint64_t thread) {
  PyThreadState_SetAsyncExc(thread, PyExc_KeyboardInterrupt);
  // Each time, since a handler runs before the destructors of only those statics that exist by now.
  on_exit(&LeaveIfBusy, nullptr);
}

// The label and the unit of a built-in metric, or of its differences or its analysis.
std::optional<std::pair<std::string, std::string>> DescribeMetric(const std::string& name) {
  const MetricInfo* metric = FindMetric(BaseMetric(name));
  if (metric == nullptr) return std::nullopt;
  return std::pair(metric->label, metric->unit);
}

}  // namespace

void BindCall(py::module_& module) {
  py::class_<Call>(module, "Call")
      .def(py::init<const std::string&, const Arguments&, std::optional<std::string>>())
      .def("run", &Call::Run)
      .def("interrupt", &Call::Interrupt)
      .def("take_news", &Call::TakeNews)
      .def("take_output", &Call::TakeOutput);
  module.def("abandon", &Abandon);
  module.def("describe_metric", &DescribeMetric);
}

}  // namespace skyglean::python
