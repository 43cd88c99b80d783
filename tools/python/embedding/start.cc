// Starts an interpreter within the skyglean program. This alone links Python's library, so that the
// program neither needs it nor pays for it until a scenario lists a Python file.
#include <Python.h>

#include <string>

#include "core/script.h"

namespace {

// Importing `signal` takes over Ctrl-C, which is the program's to handle. What a model prints must
// not end up among the results on standard output.
constexpr const char* kImportPackage = R"(
import os, signal, site, sys
if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
sys.stdout = sys.stderr
if environment := os.environ.get("VIRTUAL_ENV"):
    others = sys.path[:]
    version = "python%d.%d" % sys.version_info[:2]
    site.addsitedir(os.path.join(environment, "lib", version, "site-packages"))
    sys.path.sort(key=others.__contains__)
sys.path.insert(0, folder)
try:
    import skyglean
except BaseException as error:
    fault = f"the package skyglean cannot be imported from {folder}: {error!r}"
finally:
    sys.path.remove(folder)
)";

PyStatus Initialize() {
  PyPreConfig early;
  PyPreConfig_InitPythonConfig(&early);
  early.configure_locale = 0;  // the program's numbers must not follow the locale
  early.utf8_mode = 1;
  PyStatus status = Py_PreInitialize(&early);
  if (PyStatus_Exception(status) != 0) return status;

  PyConfig config;
  PyConfig_InitPythonConfig(&config);
  config.install_signal_handlers = 0;
  config.configure_c_stdio = 0;
  config.buffered_stdio = 0;  // the interpreter is never shut down
  config.use_hash_seed = 1;   // so that a set of strings has the same order in every run
  config.hash_seed = 0;
  // Otherwise it takes the modules of whichever python3 is first on PATH.
  status = PyConfig_SetBytesString(&config, &config.program_name, SKYGLEAN_PYTHON_PROGRAM);
  if (PyStatus_Exception(status) == 0) status = Py_InitializeFromConfig(&config);
  PyConfig_Clear(&config);
  return status;
}

std::string ImportPackage(const char* package_folder) {
  PyObject* names = Py_BuildValue("{sN}", "folder", PyUnicode_DecodeFSDefault(package_folder));
  PyObject* result = PyRun_String(kImportPackage, Py_file_input, names, names);
  std::string fault;
  if (result == nullptr) {
    PyErr_Print();
    fault = "see above";
  } else if (PyObject* text = PyDict_GetItemString(names, "fault")) {
    fault = PyUnicode_AsUTF8(text);
  }
  Py_XDECREF(result);
  Py_DECREF(names);
  return fault;
}

}  // namespace

const char* skyglean::SkygleanStartPython(const char* package_folder) {
  const bool running = Py_IsInitialized() != 0;
  if (!running) {
    if (const PyStatus status = Initialize(); PyStatus_Exception(status) != 0) {
      return status.err_msg != nullptr ? status.err_msg : "it exited";
    }
    PyEval_SaveThread();
  }
  const PyGILState_STATE before = PyGILState_Ensure();
  static const std::string kFault = ImportPackage(package_folder);
  PyGILState_Release(before);
  return kFault.empty() ? nullptr : kFault.c_str();
}
