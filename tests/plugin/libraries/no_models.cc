#include "skyglean/version.h"

extern "C" {
__attribute__((visibility("default"))) int skyglean_plugin_abi() { return skyglean::kPluginAbi; }
__attribute__((visibility("default"))) void skyglean_plugin_register(void* /*registry*/) {}
}
