// Both models at the paper's settings, against an independent implementation of each, and against
// 200,000 replications of an independent simulator.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "analysis/helpers.h"

namespace skyglean::test {
namespace {

struct ReferenceCase {
  std::string policy;
  int redundancy, devices, slots;
  double wakeup;
  bool fading;
  double paper, refined, simulated, frames;
};

const std::vector<ReferenceCase> kReferenceCases = {
    {"baseline", 0, 30, 30, 0.1, true, 0.8180, 0.8216, 0.82169, 4.7356},
    {"replication", 5, 30, 30, 0.1, true, 0.8804, 0.8782, 0.87803, 9.2879},
    {"fountain", 5, 30, 30, 0.1, true, 0.9140, 0.9017, 0.90124, 9.1888},
    {"baseline", 0, 30, 30, 0.25, true, 0.8717, 0.8749, 0.87480, 4.9983},
    {"replication", 5, 30, 30, 0.25, true, 0.9419, 0.9385, 0.93835, 9.9911},
    {"fountain", 5, 30, 30, 0.25, true, 0.9828, 0.9685, 0.96804, 9.9863},
    {"baseline", 0, 30, 30, 0.5, true, 0.8761, 0.8790, 0.87889, 5.0000},
    {"replication", 5, 30, 30, 0.5, true, 0.9458, 0.9422, 0.94202, 10.0000},
    {"fountain", 5, 30, 30, 0.5, true, 0.9859, 0.9729, 0.97245, 10.0000},
    {"baseline", 0, 30, 30, 0.9, true, 0.8773, 0.8802, 0.88001, 5.0000},
    {"replication", 5, 30, 30, 0.9, true, 0.9468, 0.9432, 0.94294, 10.0000},
    {"fountain", 5, 30, 30, 0.9, true, 0.9866, 0.9739, 0.97344, 10.0000},
    {"baseline", 0, 30, 30, 1, true, 0.8774, 0.8802, 0.88013, 5.0000},
    {"replication", 5, 30, 30, 1, true, 0.9468, 0.9432, 0.94306, 10.0000},
    {"fountain", 5, 30, 30, 1, true, 0.9866, 0.9739, 0.97357, 10.0000},
    {"baseline", 0, 30, 10, 0.25, true, 0.6004, 0.6186, 0.61853, 4.4568},
    {"replication", 1, 30, 10, 0.25, true, 0.5973, 0.6166, 0.61649, 5.2203},
    {"fountain", 1, 30, 10, 0.25, true, 0.3042, 0.3709, 0.37044, 5.2209},
    {"replication", 3, 30, 10, 0.25, true, 0.6038, 0.6237, 0.62352, 6.4818},
    {"fountain", 3, 30, 10, 0.25, true, 0.5162, 0.5410, 0.54010, 6.1928},
    {"baseline", 0, 30, 20, 0.25, true, 0.8058, 0.8126, 0.81258, 4.9695},
    {"replication", 1, 30, 20, 0.25, true, 0.8070, 0.8139, 0.81373, 5.9562},
    {"fountain", 1, 30, 20, 0.25, true, 0.5972, 0.6173, 0.61696, 5.9561},
    {"replication", 3, 30, 20, 0.25, true, 0.8312, 0.8357, 0.83552, 7.9143},
    {"fountain", 3, 30, 20, 0.25, true, 0.8264, 0.8060, 0.80520, 7.8986},
    {"baseline", 0, 30, 40, 0.25, true, 0.9035, 0.9053, 0.90521, 4.9999},
    {"replication", 1, 30, 40, 0.25, true, 0.9056, 0.9073, 0.90724, 5.9999},
    {"fountain", 1, 30, 40, 0.25, true, 0.8542, 0.8481, 0.84771, 5.9999},
    {"replication", 3, 30, 40, 0.25, true, 0.9265, 0.9268, 0.92661, 7.9997},
    {"fountain", 3, 30, 40, 0.25, true, 0.9783, 0.9681, 0.96792, 7.9997},
    {"baseline", 0, 30, 70, 0.25, true, 0.9445, 0.9451, 0.94512, 5.0000},
    {"replication", 1, 30, 70, 0.25, true, 0.9462, 0.9467, 0.94668, 6.0000},
    {"fountain", 1, 30, 70, 0.25, true, 0.9439, 0.9385, 0.93819, 6.0000},
    {"replication", 3, 30, 70, 0.25, true, 0.9605, 0.9605, 0.96045, 8.0000},
    {"fountain", 3, 30, 70, 0.25, true, 0.9969, 0.9947, 0.99465, 8.0000},
    {"baseline", 0, 30, 100, 0.25, true, 0.9611, 0.9614, 0.96143, 5.0000},
    {"replication", 1, 30, 100, 0.25, true, 0.9623, 0.9626, 0.96255, 6.0000},
    {"fountain", 1, 30, 100, 0.25, true, 0.9705, 0.9670, 0.96692, 6.0000},
    {"replication", 3, 30, 100, 0.25, true, 0.9731, 0.9730, 0.97306, 8.0000},
    {"fountain", 3, 30, 100, 0.25, true, 0.9991, 0.9985, 0.99846, 8.0000},
    {"baseline", 0, 10, 60, 0.25, true, 0.9795, 0.9796, 0.97949, 5.0000},
    {"replication", 1, 10, 60, 0.25, true, 0.9802, 0.9803, 0.98028, 6.0000},
    {"fountain", 1, 10, 60, 0.25, true, 0.9910, 0.9897, 0.98964, 6.0000},
    {"replication", 3, 10, 60, 0.25, true, 0.9863, 0.9863, 0.98624, 8.0000},
    {"fountain", 3, 10, 60, 0.25, true, 0.9999, 0.9999, 0.99984, 8.0000},
    {"baseline", 0, 30, 60, 0.25, true, 0.9354, 0.9362, 0.93613, 5.0000},
    {"replication", 1, 30, 60, 0.25, true, 0.9372, 0.9379, 0.93795, 6.0000},
    {"fountain", 1, 30, 60, 0.25, true, 0.9265, 0.9204, 0.92006, 6.0000},
    {"replication", 3, 30, 60, 0.25, true, 0.9533, 0.9532, 0.95320, 8.0000},
    {"fountain", 3, 30, 60, 0.25, true, 0.9946, 0.9911, 0.99105, 8.0000},
    {"baseline", 0, 60, 60, 0.25, true, 0.8729, 0.8761, 0.87603, 5.0000},
    {"replication", 1, 60, 60, 0.25, true, 0.8751, 0.8781, 0.87805, 6.0000},
    {"fountain", 1, 60, 60, 0.25, true, 0.7738, 0.7722, 0.77189, 6.0000},
    {"replication", 3, 60, 60, 0.25, true, 0.8989, 0.8999, 0.89984, 8.0000},
    {"fountain", 3, 60, 60, 0.25, true, 0.9472, 0.9295, 0.92934, 8.0000},
    {"baseline", 0, 30, 30, 0.25, false, 0.8751, 0.8775, 0.87758, 4.9983},
    {"replication", 5, 30, 30, 0.25, false, 0.9448, 0.9357, 0.93514, 9.9911},
    {"fountain", 5, 30, 30, 0.25, false, 0.9848, 0.9593, 0.95858, 9.9864},
};

TEST(Reference, BothModelsGiveTheReferenceFigures) {
  double worst_of_paper = 0;
  for (const ReferenceCase& row : kReferenceCases) {
    const std::string policy =
        row.policy == "baseline"
            ? "type: baseline"
            : absl::StrCat("type: ", row.policy, ", redundancy: ", row.redundancy);
    SCOPED_TRACE(absl::StrCat(policy, " ", row.devices, " ", row.slots, " ", row.wakeup));
    const Scenario scenario =
        OnePolicy(policy, {Devices(row.devices), Slots(row.slots), WakeupChance(row.wakeup),
                           row.fading ? "channel.fading.m=3" : "channel.fading={type: none}"});
    const double paper = Predicted(scenario, "delivery", AnalysisModel::kPaper);
    const double refined = Predicted(scenario);
    EXPECT_NEAR(paper, row.paper, 0.0005);
    EXPECT_NEAR(refined, row.refined, 0.0005);
    EXPECT_NEAR(refined, row.simulated, 0.002);
    EXPECT_NEAR(Predicted(scenario, "frames_per_device"), row.frames, 0.003);
    worst_of_paper = std::max(worst_of_paper, std::abs(paper - row.simulated));
  }
  EXPECT_NEAR(worst_of_paper, 0.067, 0.001);
}

TEST(Reference, FountainWithOneSpareFramePassesBaselineNear71SlotsInThePapersModel) {
  const auto lead = [](int slots) {
    const auto delivery = [&](const char* policy) {
      return Predicted(OnePolicy(policy, {Slots(slots)}), "delivery", AnalysisModel::kPaper);
    };
    return delivery("type: fountain, redundancy: 1") - delivery("type: baseline");
  };
  EXPECT_LT(lead(70), 0);
  EXPECT_GT(lead(72), 0);
}

}  // namespace
}  // namespace skyglean::test
