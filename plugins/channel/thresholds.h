// The `thresholds` parameter of the reception models.
#ifndef SKYGLEAN_PLUGINS_CHANNEL_THRESHOLDS_H_
#define SKYGLEAN_PLUGINS_CHANNEL_THRESHOLDS_H_

#include "skyglean/lora.h"
#include "skyglean/parameters.h"

namespace skyglean {

Parameter DeclareThresholds();

// As power ratios.
SpreadingFactorMatrix ReadThresholds(const Parameters& parameters);

}  // namespace skyglean

#endif  // SKYGLEAN_PLUGINS_CHANNEL_THRESHOLDS_H_
