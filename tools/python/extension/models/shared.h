// What the parts for models written in Python share. Their other half is skyglean/models.
#ifndef SKYGLEAN_PYTHON_EXTENSION_MODELS_SHARED_H_
#define SKYGLEAN_PYTHON_EXTENSION_MODELS_SHARED_H_

#include <cxxabi.h>
#include <unistd.h>

#include <memory>
#include <optional>
#include <stdexcept>
#include <utility>

#include "python/extension/bindings.h"
#include "skyglean/model.h"
#include "skyglean/random.h"

namespace skyglean::python {

// A reference that may be copied and dropped without the interpreter's lock.
class Held {
 public:
  Held() = default;
  explicit Held(py::object object);

  py::handle operator*() const { return object_.get(); }
  explicit operator bool() const { return object_ != nullptr; }

 private:
  std::shared_ptr<PyObject> object_;
};

// A name from a module of skyglean.models.
py::object Import(const char* module, const char* name);

// Throws InputError for one of skyglean's, and otherwise std::runtime_error with the traceback.
[[noreturn]] void ThrowWithTraceback(py::error_already_set& error);

// Runs `function` under the interpreter's lock.
template <typename Function>
auto CallPython(const Function& function) {
  std::optional<py::gil_scoped_acquire> lock;
  try {
    lock.emplace();
    return function();
  } catch (py::error_already_set& error) {
    ThrowWithTraceback(error);
  } catch (const abi::__forced_unwind&) {
    // Python is exiting, and ends the threads that want its lock. The simulation's handlers would
    // turn that into an abort, so this one waits for the process to end.
    while (true) pause();
  }
}

// An instance of a NamedTuple, made without running Python code.
template <typename... Fields>
py::object Record(py::handle type, Fields&&... fields) {
  const py::tuple arguments = py::make_tuple(py::make_tuple(std::forward<Fields>(fields)...));
  PyObject* record =
      PyTuple_Type.tp_new(reinterpret_cast<PyTypeObject*>(type.ptr()), arguments.ptr(), nullptr);
  if (record == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(record);
}

// Something of the framework's that Python code may use only while it is lent.
template <typename Thing>
class Lent {
 public:
  class Loan {
   public:
    Loan(Lent& lent, Thing& thing) : lent_(lent) { lent_.thing_ = &thing; }
    ~Loan() { lent_.thing_ = nullptr; }
    Loan(const Loan&) = delete;
    Loan& operator=(const Loan&) = delete;

   private:
    Lent& lent_;
  };

  Thing& operator*() const {
    if (thing_ == nullptr) {
      throw std::runtime_error("this object is valid only during the call that was given it");
    }
    return *thing_;
  }
  Thing* operator->() const { return &**this; }

 private:
  Thing* thing_ = nullptr;
};

// An object of a bound class, as both languages see it.
template <typename Class>
struct Shared {
  Shared() : object(py::cast(Class())), own(&(*object).template cast<Class&>()) {}
  Class* operator->() const { return own; }

  Held object;
  Class* own;
};

// These need the lock. `setup` is a skyglean.models.setup.Setup.
std::unique_ptr<Model> MakePythonPolicy(const py::object& setup);
std::unique_ptr<Model> MakePythonTrajectory(const py::object& setup);

void BindPolicyLinks(py::module_& module);
void BindPilotLinks(py::module_& module);

}  // namespace skyglean::python

#endif  // SKYGLEAN_PYTHON_EXTENSION_MODELS_SHARED_H_
