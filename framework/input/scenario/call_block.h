// The `call` block: what a wake-up call tells a device.
#ifndef SKYGLEAN_INPUT_SCENARIO_CALL_BLOCK_H_
#define SKYGLEAN_INPUT_SCENARIO_CALL_BLOCK_H_

#include "sim/model/experiment.h"
#include "skyglean/parameters.h"

namespace skyglean {

Parameter DeclareCall();

CallSpec ReadCall(const Parameters& block);

}  // namespace skyglean

#endif  // SKYGLEAN_INPUT_SCENARIO_CALL_BLOCK_H_
