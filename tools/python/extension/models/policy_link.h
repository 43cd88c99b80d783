// What a policy written in Python reaches of the framework during one call.
#ifndef SKYGLEAN_PYTHON_EXTENSION_MODELS_POLICY_LINK_H_
#define SKYGLEAN_PYTHON_EXTENSION_MODELS_POLICY_LINK_H_

#include <any>

#include "python/extension/models/shared.h"
#include "skyglean/gateway.h"
#include "skyglean/policy.h"

namespace skyglean::python {

struct PolicyLink {
  Lent<const Contact> contact;
  Lent<Schedule> schedule;
  Lent<GatewayContext> gateway;
};

// A copy, so that Python code may keep it.
struct RadioCopy {
  Radio radio;
};

// The dict that stands for a device's or a gateway's memory.
inline py::object DictIn(Held& memory) {
  if (!memory) memory = Held(py::dict());
  return py::reinterpret_borrow<py::object>(*memory);
}

}  // namespace skyglean::python

#endif  // SKYGLEAN_PYTHON_EXTENSION_MODELS_POLICY_LINK_H_
