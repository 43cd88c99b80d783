#include "skyglean/registry.h"

// It uses Skyglean's library, so dlsym looks for the symbols of a plugin there too.
extern "C" __attribute__((visibility("default"))) void LoadModels() {
  skyglean::Registry::Standard();
}
