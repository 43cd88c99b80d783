namespace mine {
int Forgotten(double value);
}

extern "C" __attribute__((visibility("default"))) int skyglean_plugin_abi() {
  return mine::Forgotten(1);
}
