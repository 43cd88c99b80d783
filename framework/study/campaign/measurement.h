#ifndef SKYGLEAN_STUDY_CAMPAIGN_MEASUREMENT_H_
#define SKYGLEAN_STUDY_CAMPAIGN_MEASUREMENT_H_

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "output/results.h"
#include "sim/model/experiment.h"
#include "sim/model/metrics.h"
#include "study/statistics/tally.h"

namespace skyglean::campaign {

// What the series of a tally stand for.
struct Layout {
  std::vector<Series> series;
  // If so, each of `series` is a difference, and takes kPairedSeries places in the tally.
  bool paired = false;
  std::vector<std::size_t> cluster_deliveries;  // places in `series`
};

std::shared_ptr<const Layout> MakeLayout(const std::vector<Series>& series,
                                         const Experiment& experiment);

// What is known of one case, or of the differences between two.
struct Measurement {
  std::shared_ptr<const Layout> layout;  // may be null while the tally is empty
  Tally tally;

  // Adds those blocks of `other` that lie wholly within `wanted`.
  void Absorb(const Measurement& other, Replications wanted);
  std::vector<Row> Rows() const;
};

// Whether a reference policy gives this metric a row of differences.
bool IsPairedMetric(std::string_view metric);
std::string DifferenceName(std::string_view metric);

std::string EncodeLayout(const Layout& layout);
std::shared_ptr<const Layout> DecodeLayout(std::string_view bytes);
std::string EncodeTally(const Tally& tally);
Tally DecodeTally(std::string_view bytes, const Layout& layout);

}  // namespace skyglean::campaign

#endif  // SKYGLEAN_STUDY_CAMPAIGN_MEASUREMENT_H_
