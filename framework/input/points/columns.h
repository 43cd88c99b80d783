// What the headings of tables, and the properties of features, mean.
#ifndef SKYGLEAN_INPUT_POINTS_COLUMNS_H_
#define SKYGLEAN_INPUT_POINTS_COLUMNS_H_

#include <optional>
#include <string>
#include <string_view>

namespace skyglean::geo {

// What a column or a property holds, going by its heading.
enum class Column {
  kOther,
  kLatitude,
  kLongitude,
  kX,
  kY,
  kAltitude,
  kDown,  // the third axis of an autopilot's north, east and down
  kTime,
  kDate,
  kDevices,
  kId,
  kLabel,  // may serve as an id, as "device_id" does
  kName,   // shown beside the id
};

// What an altitude counts from.
enum class Datum { kUnknown, kGround, kSea };

// Added to the rank of a heading with a group's name, such as "GPS.Alt".
inline constexpr int kGroupRank = 8;

struct Heading {
  Column column = Column::kOther;
  // Of two headings for one column, the lower rank is the better. The plain names have rank 0.
  int rank = 0;
  std::optional<double> unit;  // in metres, degrees or seconds, if the heading names it
  Datum datum = Datum::kUnknown;
};

// Ignores case and punctuation, and reads a unit: "Latitude (deg)", "x_m", "OSD.height [ft]".
Heading ReadHeading(std::string_view text);
inline Column ColumnNamed(std::string_view text) { return ReadHeading(text).column; }

// The meaning of a heading that the user has named as that column.
Heading ReadHeadingAs(std::string_view text, Column column);

// The size of a unit of that column's quantity, such as "ft" or "(ms)".
std::optional<double> UnitOf(Column column, std::string_view word);

// The key under `columns` that names this column.
const char* KeyOf(Column column);

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_POINTS_COLUMNS_H_
