#include "input/scenario/call_block.h"

#include <utility>
#include <vector>

namespace skyglean {

Parameter DeclareCall() {
  std::vector<Parameter> keys = {
      Parameter::Flag("cluster_size", "Whether it announces the number of devices").Default("true"),
      Parameter::Flag("acknowledgements", "Whether it confirms the messages received")
          .Default("false"),
      Parameter::Number("acknowledgement_loss", Unit::kFraction,
                        "Chance of missing a call's acknowledgements; if not given, that of "
                        "missing any call")
          .Optional()
          .Range(0, 1),
      Parameter::Number("signal_error", Unit::kDecibel,
                        "Standard deviation of a device's estimate of the call's strength")
          .Default("0 dB")
          .Range(0, 60),
      Parameter::Integer("round_slots",
                         "Cuts each window into rounds of this length, in each of which devices "
                         "plan again; if not given, a window is one round")
          .Optional()
          .Range(1, 1e9),
  };
  return Parameter::Block("call", std::move(keys), "What a wake-up call tells a device");
}

CallSpec ReadCall(const Parameters& block) {
  CallSpec call{.cluster_size = block.Flag("cluster_size"),
                .acknowledgements = block.Flag("acknowledgements"),
                .signal_error_db = block.Number("signal_error")};
  if (block.Has("acknowledgement_loss"))
    call.acknowledgement_loss = block.Number("acknowledgement_loss");
  if (block.Has("round_slots")) call.round_slots = block.Integer("round_slots");
  return call;
}

}  // namespace skyglean
