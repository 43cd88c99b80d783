#ifndef SKYGLEAN_SIM_DEVICE_ACKNOWLEDGEMENTS_H_
#define SKYGLEAN_SIM_DEVICE_ACKNOWLEDGEMENTS_H_

#include "sim/device/contact_state.h"
#include "sim/gateway/collector.h"

namespace skyglean {

// Tells a contact which of its messages the calls acknowledge, and counts them.
class Acknowledgements {
 public:
  Acknowledgements(const Collector& collector, const PolicyTraits& traits)
      : collector_(collector), policy_confirms_(traits.confirms) {}

  static void Open(ContactState& state);
  // The device has heard the call of the contact's current slot.
  void Take(ContactState& state) const;
  static void Close(ContactState& state);

 private:
  const Collector& collector_;
  bool policy_confirms_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_SIM_DEVICE_ACKNOWLEDGEMENTS_H_
