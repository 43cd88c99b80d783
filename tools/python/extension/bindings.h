// The parts of the extension skyglean._core. What they add is declared in skyglean/_core.pyi.
#ifndef SKYGLEAN_PYTHON_EXTENSION_BINDINGS_H_
#define SKYGLEAN_PYTHON_EXTENSION_BINDINGS_H_

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <string_view>

namespace skyglean::python {

namespace py = pybind11;

// Unlike pybind11's own conversion, this accepts a file name that is not UTF-8.
py::str ToText(std::string_view text);

// Adds the class Scenario, which other parts take as `const Scenario&`.
void BindScenario(py::module_& module);
void BindCall(py::module_& module);

void BindEpisode(py::module_& module);

// Adds what skyglean.models needs.
void BindModels(py::module_& module);

}  // namespace skyglean::python

#endif  // SKYGLEAN_PYTHON_EXTENSION_BINDINGS_H_
