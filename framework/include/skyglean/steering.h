// Lets someone outside the simulation, such as a learning agent, fly a UAV from stop to stop.
#ifndef SKYGLEAN_STEERING_H_
#define SKYGLEAN_STEERING_H_

#include <memory>
#include <vector>

#include "skyglean/trajectory.h"

namespace skyglean {

struct FlightOrder {
  enum class Kind {
    kVisit,  // flies to `site` and hovers for `slots`; if it is there already, prolongs the visit
    kRecharge,  // lands at the depot and recharges; if it is there already, waits for `slots`
    kEndTour,   // the same, and then waits until the next tour is due, if there is one
  };

  Kind kind = Kind::kVisit;
  int site = 0;  // index into Survey::sites
  int slots = 1;
};

// Turns orders into stages. Whatever it is told, it keeps the battery above its reserve.
class SteeredPilot : public Pilot {
 public:
  // Whether Give must be called before Next.
  virtual bool AwaitsOrder(const UavState& state) const = 0;

  // A visit must be to one of the sites in Steerable::PlannedOrders, and `slots` at least 1.
  virtual void Give(const FlightOrder& order) = 0;
};

// A Trajectory may derive from this too, so that the learning environment can steer its UAV.
class Steerable {
 public:
  virtual ~Steerable() = default;

  // Throws InputError if the trajectory's settings leave nothing to steer.
  virtual std::unique_ptr<SteeredPilot> MakeSteeredPilot() const = 0;

  // The orders that fly one tour as the trajectory's own pilot would. The last one ends the tour.
  virtual std::vector<FlightOrder> PlannedOrders() const = 0;
};

}  // namespace skyglean

#endif  // SKYGLEAN_STEERING_H_
