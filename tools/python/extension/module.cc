// The extension's entry point, its exceptions, and the scenario that an Episode starts from.
#include <exception>
#include <new>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/installation.h"
#include "input/scenario/scenario.h"
#include "python/extension/bindings.h"
#include "skyglean/error.h"
#include "skyglean/version.h"

namespace skyglean::python {
namespace {

void Raise(const char* name, const std::exception& error) {
  const py::object type = py::module_::import("skyglean.errors").attr(name);
  PyErr_SetObject(type.ptr(), ToText(error.what()).ptr());
}

// What this throws again is left to pybind11.
void Translate(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    Raise("InputError", error);
  } catch (const py::builtin_exception&) {
    throw;
  } catch (const py::error_already_set&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    Raise("Error", error);
  }
}

// Reads the file at `path`, unless its `text` is given.
Scenario LoadScenario(const std::string& path, const std::optional<std::string>& text,
                      const std::vector<std::string>& overrides,
                      const std::vector<std::string>& plugins) {
  const LoadOptions options{.overrides = overrides, .plugins = plugins};
  const py::gil_scoped_release unlocked;
  return text ? Scenario::Parse(*text, path, options) : Scenario::Load(FindScenario(path), options);
}

py::list NoticesOf(const Scenario& scenario) {
  py::list notices;
  for (const std::string& notice : scenario.notices()) notices.append(ToText(notice));
  return notices;
}

}  // namespace

py::str ToText(std::string_view text) {
  PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "backslashreplace");
  if (decoded == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(decoded);
}

void BindScenario(py::module_& module) {
  py::class_<Scenario>(module, "Scenario")
      .def(py::init(&LoadScenario))
      .def_property_readonly("notices", &NoticesOf);
}

}  // namespace skyglean::python

PYBIND11_MODULE(_core, module) {
  using namespace skyglean::python;
  py::register_local_exception_translator(&Translate);
  module.attr("version") = skyglean::kVersion;
  BindScenario(module);
  BindCall(module);
  BindEpisode(module);
  BindModels(module);
}
