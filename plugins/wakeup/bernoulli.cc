#include "skyglean/cluster.h"
#include "skyglean/plugin.h"

namespace skyglean {
namespace {

class Bernoulli final : public Wakeup {
 public:
  explicit Bernoulli(const Parameters& parameters)
      : probability_(parameters.Number("probability")) {}

  double Probability(const Call& /*call*/) const override { return probability_; }
  std::optional<double> constant_probability() const override { return probability_; }

 private:
  double probability_;
};

SKYGLEAN_REGISTER(Bernoulli,
                  {.type = "bernoulli",
                   .help = "A device hears each call with the same probability, wherever it is",
                   .parameters = {Parameter::Number("probability", Unit::kFraction, "For each call")
                                      .Default("0.25")
                                      .Range(0, 1)}});

}  // namespace
}  // namespace skyglean
