#include "output/report/map_frame.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "output/tables/numbers.h"
#include "output/tables/words.h"
#include "skyglean/geo.h"

namespace skyglean::report {
namespace {

// In pixels.
constexpr double kMapMargin = 44;  // holds the scale bar, the north arrow and the outer names
constexpr double kNameHeight = 12;
constexpr double kNameCharacterWidth = 6.4;
constexpr double kFrameClearance = 4;
constexpr double kDegreeTicSpacing = 130;
constexpr double kArrowSpacing = 70;
constexpr double kArrowLength = 11;

constexpr int kMostArrows = 40;
constexpr std::size_t kLongestPlaceName = 18;

// Tics at round degrees along an edge from `low` to `high` metres, on which `degrees` rises.
// `sides` holds the letters for positive and negative angles.
std::string DegreeTics(double low, double high, double metres_per_pixel,
                       const std::function<double(double)>& degrees, const char* sides) {
  const double first = degrees(low);
  const double last = degrees(high);
  if (!(last > first)) return "";
  const double pixels = (high - low) / metres_per_pixel;
  const double step = RoundStep((last - first) * std::min(0.5, 1.5 * kDegreeTicSpacing / pixels));
  std::vector<std::string> tics;
  for (double count = std::ceil(first / step); count * step < last; ++count) {
    double from = low;
    double to = high;
    for (int halving = 0; halving < 40; ++halving) {
      const double middle = (from + to) / 2;
      (degrees(middle) < count * step ? from : to) = middle;
    }
    const double angle = std::remainder(count * step, 360);
    tics.push_back(absl::StrFormat("'%s°%c' %.10g",
                                   FixedNumber(std::abs(angle), DecimalsFor(step, 1)),
                                   sides[angle < 0 ? 1 : 0], from));
  }
  return absl::StrJoin(tics, ", ");
}

void SetDegreeAxes(const MapFrame& frame, const GeoPoint& origin, Canvas& canvas) {
  const Vertex low = frame.south_west;
  const Vertex high = frame.north_east;
  // Around a pole, degrees do not rise along an edge.
  const GeoPoint corner = ToGeographic(origin, {high.x, origin.latitude_deg > 0 ? high.y : low.y});
  if (std::max(std::abs(origin.latitude_deg), std::abs(corner.latitude_deg)) > 85) return;
  const std::string longitudes = DegreeTics(
      low.x, high.x, frame.metres_per_pixel,
      [&](double east) {
        // Counted on past the antimeridian.
        const double longitude = ToGeographic(origin, {east, high.y}).longitude_deg;
        return origin.longitude_deg + std::remainder(longitude - origin.longitude_deg, 360);
      },
      "EW");
  const std::string latitudes = DegreeTics(
      low.y, high.y, frame.metres_per_pixel,
      [&](double north) {
        return ToGeographic(origin, {high.x, north}).latitude_deg;
      },
      "NS");
  if (!longitudes.empty())
    canvas.Set("x2tics out nomirror offset 0, -0.4 font ',11' (" + longitudes + ")");
  if (!latitudes.empty())
    canvas.Set("y2tics out nomirror offset -0.5 font ',11' (" + latitudes + ")");
}

struct MapBox {
  bool Meets(const MapBox& other) const {
    return std::abs(centre.x - other.centre.x) < half.x + other.half.x &&
           std::abs(centre.y - other.centre.y) < half.y + other.half.y;
  }
  bool LiesIn(const MapFrame& frame) const {
    const double reach = half.x + kFrameClearance * frame.metres_per_pixel;
    return centre.x - reach > frame.south_west.x && centre.x + reach < frame.north_east.x &&
           centre.y - half.y > frame.south_west.y && centre.y + half.y < frame.north_east.y;
  }

  Vertex centre;
  Vertex half;
};

// How many legs pass through a box.
int CountCrossings(const MapBox& box, const std::vector<FlightRecord>& flights) {
  int count = 0;
  for (const FlightRecord& flight : flights) {
    for (std::size_t i = 1; i < flight.route.size(); ++i) {
      const Vertex& from = flight.route[i - 1];
      const Vertex way{flight.route[i].x - from.x, flight.route[i].y - from.y};
      const MapBox hull{{from.x + way.x / 2, from.y + way.y / 2},
                        {std::abs(way.x) / 2, std::abs(way.y) / 2}};
      const double aside = way.x * (box.centre.y - from.y) - way.y * (box.centre.x - from.x);
      count += box.Meets(hull) &&
               std::abs(aside) < std::abs(way.x) * box.half.y + std::abs(way.y) * box.half.x;
    }
  }
  return count;
}

double NameWidth(const std::string& name) {
  const auto wide = [](char c) { return c == 'm' || c == 'w' || c == 'M' || c == 'W'; };
  const auto wide_letters = std::ranges::count_if(name.substr(0, kLongestPlaceName), wide);
  return kNameCharacterWidth *
         (static_cast<double>(std::min(CountCharacters(name), kLongestPlaceName)) +
          0.5 * static_cast<double>(wide_letters));
}

double LegLength(const Vertex& from, const Vertex& to) {
  const double length = std::hypot(to.x - from.x, to.y - from.y);
  return std::isnan(length) ? 0 : length;
}

}  // namespace

double RoundStep(double limit) {
  const double power = std::pow(10.0, std::floor(std::log10(limit)));
  return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
}

MapFrame MapFrame::Around(const Extent& east, const Extent& north, int width, int height) {
  const double scale = std::max({(east.high() - east.low()) / (width - 2 * kMapMargin),
                                 (north.high() - north.low()) / (height - 2 * kMapMargin), 0.1});
  const Vertex middle{(east.low() + east.high()) / 2, (north.low() + north.high()) / 2};
  const Vertex half{scale * width / 2, scale * height / 2};
  return {{middle.x - half.x, middle.y - half.y}, {middle.x + half.x, middle.y + half.y}, scale};
}

void SetMapAxes(const MapFrame& frame, const std::optional<GeoPoint>& origin, Canvas& canvas) {
  for (const char* side : {"", "2"}) {
    canvas.Set(
        absl::StrFormat("x%srange [%.10g:%.10g]", side, frame.south_west.x, frame.north_east.x));
    canvas.Set(
        absl::StrFormat("y%srange [%.10g:%.10g]", side, frame.south_west.y, frame.north_east.y));
  }
  canvas.Set("border 15");
  canvas.Set("xlabel 'East (m)'");
  canvas.Set("ylabel 'North (m)'");
  canvas.Unset("x2tics");
  canvas.Unset("y2tics");
  if (origin) SetDegreeAxes(frame, *origin, canvas);
}

void DrawScaleAndNorth(const MapFrame& frame, Canvas& canvas) {
  const double pixel = frame.metres_per_pixel;
  const double length = RoundStep((frame.north_east.x - frame.south_west.x) / 4);
  const Vertex bar{frame.south_west.x + 12 * pixel, frame.south_west.y + 11 * pixel};
  canvas.Set(absl::StrFormat(
      "arrow from %.10g, %.10g rto %.10g, 0 heads size first %.4g, 90 fixed front lw 1.4", bar.x,
      bar.y, length, 4 * pixel));
  canvas.Set(absl::StrFormat("label '%g %s' at %.10g, %.10g left front font ',11'",
                             length < 1000 ? length : length / 1000, length < 1000 ? "m" : "km",
                             bar.x + length + 6 * pixel, bar.y));
  const Vertex foot{frame.north_east.x - 14 * pixel, frame.north_east.y - 44 * pixel};
  canvas.Set(absl::StrFormat(
      "arrow from %.10g, %.10g rto 0, %.10g head filled size first %.4g, 20 fixed front lw 1.2",
      foot.x, foot.y, 26 * pixel, kArrowLength * pixel));
  canvas.Set(absl::StrFormat("label 'N' at %.10g, %.10g center front font ',11'", foot.x,
                             foot.y + 34 * pixel));
}

void DrawDirection(const MapFrame& frame, const std::vector<Vertex>& route,
                   const std::string& colour, Canvas& canvas) {
  double total = 0;
  for (std::size_t i = 1; i < route.size(); ++i) total += LegLength(route[i - 1], route[i]);
  const double spacing = std::max(kArrowSpacing * frame.metres_per_pixel, total / kMostArrows);
  const double head = kArrowLength * frame.metres_per_pixel;
  double unmarked = spacing / 2;
  for (std::size_t i = 1; i < route.size(); ++i) {
    const Vertex& from = route[i - 1];
    const double length = LegLength(from, route[i]);
    unmarked += length;
    // A short leg has no room between its markers, unless it is one of the many in a curve.
    if (unmarked < (length < 4 * head ? 2 * spacing : spacing) || length == 0) continue;
    unmarked = 0;
    // In the middle of a leg, it is farthest from the markers at the ends.
    const Vertex way{(route[i].x - from.x) / length, (route[i].y - from.y) / length};
    const double start = (length - head) / 2;
    canvas.Set(absl::StrFormat(
        "arrow from %.10g, %.10g rto %.6g, %.6g head filled size first %.4g, 22 fixed front lw 0.5 "
        "%s",
        from.x + start * way.x, from.y + start * way.y, head * way.x, head * way.y, head, colour));
  }
}

int DrawNames(const MapFrame& frame, const std::vector<PlaceName>& names,
              const std::vector<FlightRecord>& routes, const std::vector<Vertex>& markers,
              double marker_radius, Canvas& canvas) {
  constexpr auto kSides =
      std::to_array<Vertex>({{0, 1}, {0, -1}, {1, 0}, {-1, 0}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}});
  const double pixel = frame.metres_per_pixel;
  const double radius = marker_radius * pixel;
  // The corners with the scale bar and the north arrow.
  std::vector<MapBox> taken = {
      {frame.south_west, {(frame.north_east.x - frame.south_west.x) / 4 + 60 * pixel, 18 * pixel}},
      {frame.north_east, {22 * pixel, 46 * pixel}}};
  for (const Vertex& marker : markers) taken.push_back({marker, {radius, radius}});
  int drawn = 0;
  for (const auto& [text, place] : names) {
    const Vertex half{NameWidth(text) * pixel / 2, kNameHeight * pixel / 2};
    std::vector<MapBox> free;
    for (const Vertex& side : kSides) {
      const MapBox box{{place.x + side.x * (half.x + radius + 2 * pixel),
                        place.y + side.y * (half.y + radius + pixel)},
                       half};
      const auto covers = [&](const MapBox& other) { return box.Meets(other); };
      if (box.LiesIn(frame) && std::ranges::none_of(taken, covers)) free.push_back(box);
    }
    if (free.empty()) continue;
    const MapBox box =
        std::ranges::min(free, {}, [&](const MapBox& one) { return CountCrossings(one, routes); });
    canvas.Set(absl::StrFormat("label %s at %.10g, %.10g center front font ',11'",
                               Quote(text, kLongestPlaceName), box.centre.x, box.centre.y));
    taken.push_back(box);
    ++drawn;
  }
  return drawn;
}

}  // namespace skyglean::report
