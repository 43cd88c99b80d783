#ifndef SKYGLEAN_PLUGINS_CHANNEL_TABULATED_FADING_H_
#define SKYGLEAN_PLUGINS_CHANNEL_TABULATED_FADING_H_

#include <array>
#include <atomic>
#include <boost/math/policies/policy.hpp>
#include <memory>
#include <mutex>
#include <vector>

#include "skyglean/channel.h"
#include "skyglean/parameters.h"

namespace skyglean {

// Keeps Boost.Math out of long double, which is slow and differs between processors.
using DoublePrecision = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

// Draws fades by inverting their distribution: one random number and one cubic each, whatever the
// law. The cubics follow the quantile function to a relative 1e-6, out to 2^-41 in either tail.
class TabulatedFading : public Fading {
 public:
  static Parameter DeclareCoherenceTime();

  void Draw(std::span<const Random> streams, std::span<double> gains) const final;
  double least_gain() const final;
  Time coherence_time() const final { return coherence_time_; }

 protected:
  // The gain that a fade is below (or, in the upper tail, above) with this probability.
  using Quantile = double (*)(double shape, double probability, bool upper_tail);

  TabulatedFading(Quantile quantile, double shape, const Parameters& parameters);
  double shape() const { return shape_; }

 private:
  using Table = std::vector<std::array<double, 4>>;

  // Built at first use, and shared by all the points of a sweep that have the same law.
  const Table& table() const;
  const Table& MakeTable() const;

  Quantile quantile_;
  double shape_;
  Time coherence_time_;
  mutable std::once_flag once_;
  mutable std::atomic<const Table*> ready_ = nullptr;  // cheaper to ask than that
  mutable std::shared_ptr<const Table> table_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_PLUGINS_CHANNEL_TABULATED_FADING_H_
