// Puts classes written in Python into the library's registry.
#include <unistd.h>

#include <cerrno>
#include <map>
#include <string>
#include <vector>

#include "core/script.h"
#include "python/extension/models/shared.h"
#include "skyglean/notice.h"

namespace skyglean::python {
namespace {

Unit UnitNamed(const std::string& name) {
  static const std::map<std::string, Unit> kUnits = {{"", Unit::kNone},
                                                     {"%", Unit::kFraction},
                                                     {"m", Unit::kMetre},
                                                     {"s", Unit::kSecond},
                                                     {"Hz", Unit::kHertz},
                                                     {"B", Unit::kByte},
                                                     {"dB", Unit::kDecibel},
                                                     {"dBm", Unit::kDbm},
                                                     {"deg", Unit::kDegree},
                                                     {"m/s", Unit::kMetrePerSecond},
                                                     {"bit/s", Unit::kBitPerSecond},
                                                     {"W", Unit::kWatt},
                                                     {"J", Unit::kJoule},
                                                     {"V", Unit::kVolt},
                                                     {"A", Unit::kAmpere},
                                                     {"C", Unit::kCoulomb},
                                                     {"N", Unit::kNewton},
                                                     {"m2", Unit::kSquareMetre},
                                                     {"kg", Unit::kKilogram}};
  return kUnits.at(name);
}

Parameter::Type TypeNamed(const std::string& name) {
  using enum Parameter::Type;
  static const std::map<std::string, Parameter::Type> kTypes = {
      {"integer", kInteger}, {"number", kNumber}, {"flag", kFlag},  {"text", kText},
      {"choice", kChoice},   {"file", kFile},     {"point", kPoint}};
  return kTypes.at(name);
}

Parameter DeclareParameter(py::handle name, py::handle declared) {
  return {.name = name.cast<std::string>(),
          .help = declared.attr("help").cast<std::string>(),
          .type = TypeNamed(declared.attr("kind").cast<std::string>()),
          .unit = UnitNamed(declared.attr("unit").cast<std::string>()),
          .default_yaml = declared.attr("default_yaml").cast<std::optional<std::string>>(),
          .optional = declared.attr("optional").cast<bool>(),
          .minimum = declared.attr("minimum").cast<double>(),
          .maximum = declared.attr("maximum").cast<double>(),
          .above_minimum = declared.attr("above_minimum").cast<bool>(),
          .words = declared.attr("words").cast<std::vector<std::string>>(),
          .list_depth = declared.attr("depth").cast<int>()};
}

py::object ValueOf(const Parameters& given, const Parameter& declared) {
  const std::string& name = declared.name;
  const auto point = [](const Position& at) { return py::make_tuple(at.x, at.y, at.z); };
  if (!given.Has(name)) return py::none();
  for (const std::string& word : declared.words) {
    if (given.Is(name, word)) return ToText(word);
  }
  if (declared.list_depth == 2) return py::cast(given.Rows(name));
  if (declared.list_depth == 1) {
    if (declared.type != Parameter::Type::kPoint) return py::cast(given.Numbers(name));
    py::list points;
    for (const Position& at : given.Points(name)) points.append(point(at));
    return points;
  }
  switch (declared.type) {
    case Parameter::Type::kInteger:
    case Parameter::Type::kNumber:
      return py::float_(given.Number(name));
    case Parameter::Type::kFlag:
      return py::bool_(given.Flag(name));
    case Parameter::Type::kPoint:
      return point(given.Point(name));
    default:
      return py::bytes(given.Text(name));
  }
}

class PythonScript final : public Script {
 public:
  PythonScript(py::object definition, bool is_policy, std::vector<Parameter> parameters)
      : definition_(std::move(definition)),
        is_policy_(is_policy),
        parameters_(std::move(parameters)) {}

  std::unique_ptr<Model> Make(const Parameters& given) const override {
    return CallPython([&] {
      py::dict values;
      for (const Parameter& declared : parameters_) {
        values[declared.name.c_str()] = ValueOf(given, declared);
      }
      try {
        const py::object setup = (*definition_).attr("set_up")(values);
        return is_policy_ ? MakePythonPolicy(setup) : MakePythonTrajectory(setup);
      } catch (const py::error_already_set& error) {
        if (!error.matches(Import("parameters", "ParameterError"))) throw;
        const auto name = error.value().attr("name").cast<std::string>();
        given.Fail(values.contains(name) ? name : "", py::str(error.value().attr("cause")));
      }
    });
  }

  // Not before it is needed, since a notebook may hold many classes that a scenario does not use.
  const std::string& identity() const override {
    CallPython([&] {
      if (!identity_.empty()) return;
      const auto found = (*definition_).attr("identify")().cast<std::string>();
      if (identity_.empty()) identity_ = found;  // another thread may have run meanwhile
    });
    return identity_;
  }

  // Empty for a notebook's cell. Needs the lock.
  std::string file() const { return (*definition_).attr("file").cast<std::string>(); }

 private:
  Held definition_;
  bool is_policy_;
  std::vector<Parameter> parameters_;
  mutable std::string identity_;  // guarded by the interpreter's lock
};

Registry::Entry EntryOf(py::handle definition) {
  Registry::Entry entry{.kind = definition.attr("kind").cast<std::string>(),
                        .declaration = {.type = definition.attr("name").cast<std::string>(),
                                        .help = definition.attr("help").cast<std::string>()}};
  for (const auto& [name, declared] : definition.attr("parameters").cast<py::dict>()) {
    entry.declaration.parameters.push_back(DeclareParameter(name, declared));
  }
  entry.script =
      std::make_shared<PythonScript>(py::reinterpret_borrow<py::object>(definition),
                                     entry.kind == "policy", entry.declaration.parameters);
  return entry;
}

class PythonHost final : public ScriptHost {
 public:
  void AddRegistered(Registry& registry) override {
    CallPython([&] {
      for (const py::handle definition : Import("definition", "registered")()) {
        registry.AddScript(EntryOf(definition));
      }
    });
  }

  void Load(const std::string& file, Registry& registry) override {
    CallPython([&] {
      for (const py::handle definition : Import("loader", "load")(py::bytes(file))) {
        Registry::Entry entry = EntryOf(definition);
        entry.library = definition.attr("file").cast<std::string>();
        NoteReplacement(registry, entry);
        registry.AddScript(std::move(entry));
      }
    });
  }

  pid_t Fork() override {
    Flush();  // or each copy would print it again
    const PyGILState_STATE before = PyGILState_Ensure();
    PyOS_BeforeFork();
    const pid_t pid = fork();
    const int error = errno;
    if (pid == 0) {
      // The copy keeps the lock, which makes each call cheaper.
      PyOS_AfterFork_Child();
      Import("generators", "enter_worker")();
      return 0;
    }
    PyOS_AfterFork_Parent();
    PyGILState_Release(before);
    errno = error;
    return pid;
  }

  void Flush() override {
    CallPython([] { Import("failures", "flush_output")(); });
  }

 private:
  static void NoteReplacement(const Registry& registry, const Registry::Entry& entry) {
    const Registry::Entry* other = registry.Find(entry.kind, entry.declaration.type);
    if (other == nullptr || !other->library.empty()) return;
    const auto* script = dynamic_cast<const PythonScript*>(other->script.get());
    if (script == nullptr || script->file() == entry.library) return;
    GiveNotice({.file = entry.library},
               "this file's " + entry.kind + " \"" + entry.declaration.type +
                   "\" is used in place of the one that the program has registered");
  }
};

// Throws what any later run would, such as that a built-in model has this name. While a
// plugin's file runs, names are left to its registry, since Standard may be what is loading it.
void CheckDefinition(py::handle definition) {
  Registry registry =
      Import("definition", "collected").attr("get")().is_none() ? Registry::Standard() : Registry();
  Registry::Entry entry = EntryOf(definition);
  const Registry::Entry* other = registry.Find(entry.kind, entry.declaration.type);
  if (other != nullptr && other->script != nullptr) entry.library = other->library;
  registry.AddScript(std::move(entry));
}

void BindStream(py::module_& module) {
  using Stream = Lent<Random>;
  py::class_<Stream>(module, "Stream")
      .def("uniform", [](Stream& stream) { return stream->Uniform(); })
      .def("below", [](Stream& stream, int count) { return stream->Below(count); })
      .def("bits", [](Stream& stream) { return stream->Bits(); })
      .def("normal", [](Stream& stream) { return stream->Normal(); });
}

}  // namespace

Held::Held(py::object object)
    : object_(object.release().ptr(), [](PyObject* dropped) {
        if (Py_IsInitialized() == 0) return;
        const py::gil_scoped_acquire lock;
        Py_DECREF(dropped);
      }) {}

py::object Import(const char* module, const char* name) {
  return py::module_::import((std::string("skyglean.models.") + module).c_str()).attr(name);
}

void ThrowWithTraceback(py::error_already_set& error) {
  const py::object trace = error.trace() ? error.trace() : py::none();
  const auto [bad_input, text] =
      Import("failures", "describe")(error.value(), trace).cast<std::pair<bool, std::string>>();
  // The library knows nothing of Ctrl-C in Python, so it is raised again once that has returned.
  if (error.matches(PyExc_KeyboardInterrupt) &&
      Import("failures", "hears_signals")().cast<bool>()) {
    PyErr_SetInterrupt();
  }
  if (bad_input) throw InputError(text);
  throw std::runtime_error(text);
}

void BindModels(py::module_& module) {
  BindStream(module);
  BindPolicyLinks(module);
  BindPilotLinks(module);
  module.def("check_definition", &CheckDefinition);
  module.def("serve_models", [] {
    static PythonHost host;
    SetScriptHost(host);
  });
}

}  // namespace skyglean::python
