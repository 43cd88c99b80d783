#include "skyglean/version.h"

extern "C" __attribute__((visibility("default"))) int skyglean_plugin_abi() {
  return skyglean::kPluginAbi + 1;
}
