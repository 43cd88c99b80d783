// A packet log from a table.
#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "core/wording.h"
#include "input/packets/log_headings.h"
#include "input/packets/records.h"
#include "input/packets/table_times.h"
#include "input/points/columns.h"
#include "input/text/cells.h"
#include "input/text/csv_reader.h"
#include "input/text/decimal_marks.h"

namespace skyglean::packets {
namespace {

constexpr std::size_t kMostHeadings = 1024;
constexpr std::array<const char*, 3> kOwnerPrefixes = {"device_", "gateway_", ""};  // by End

class PacketTable {
 public:
  PacketTable(geo::CsvReader reader, const LogOptions& options, Records& records)
      : reader_(std::move(reader)),
        headings_(reader_.cells()),
        columns_(MapHeadings(headings_, options.columns, {records.file, reader_.line()})),
        options_(options),
        records_(records) {
    SkipUnitsRow();
    FindDecimalMark();
    SettlePlaceColumns();
    // A failed CRC is logged only for a frame that was at least detected.
    records_.lists_fates =
        Has("lost") || (Has("received") && geo::LettersOf(HeadingOf("received")) != "crcok");
  }

  void ReadRows() {
    while (reader_.Next()) {
      // Logs that were joined end to end repeat their header.
      if (Cell("rssi") == headings_[columns_.at("rssi")] || IsSummaryRow()) continue;
      CheckWidth();
      records_.Add(ReadRow());
      times_.push_back(Has("date") && Has("time")
                           ? absl::StrCat(std::string(Cell("date")), " ", std::string(Cell("time")))
                           : std::string(Cell(Has("time") ? "time" : "date")));
    }
    try {
      ReadTimeColumn(times_,
                     {Has("time") ? HeadingOf("time") : "", marks_.evident() == ',' ? ',' : '.',
                      options_.date_order},
                     records_);
    } catch (const InputError& error) {
      if (!options_.device.track.empty() || !options_.gateway.track.empty()) throw;
      for (Record& record : records_.rows) record.time = kUnknown;
      if (records_.lists_fates) return;
      records_.Warn(0, absl::StrCat("the times are not used, because of ", error.what()));
    }
  }

 private:
  bool Has(const std::string& role) const { return columns_.contains(role); }
  const std::string& HeadingOf(const std::string& role) const {
    return headings_[columns_.at(role)];
  }

  std::string_view Cell(const std::string& role) const {
    const auto column = columns_.find(role);
    return column == columns_.end() ? std::string_view() : reader_.Cell(column->second);
  }

  [[noreturn]] void FailCell(const std::string& role, const std::string& expected) const {
    records_.Fail(reader_.line(),
                  absl::StrCat("column ", InQuotes(HeadingOf(role)), " holds ",
                               InQuotes(Cell(role)), ", which is not ", expected,
                               "; correct it, or choose another column with --column ", role,
                               "=HEADING or =none"));
  }

  void SkipUnitsRow() {
    const geo::CsvReader header = reader_;
    if (!reader_.Next() || !geo::LettersOf(Cell("rssi")).starts_with("db")) {
      reader_ = header;
      return;
    }
    for (const auto& [role, index] : columns_) {
      if (role == "rssi" || geo::LettersOf(Cell(role)).empty()) continue;
      absl::StrAppend(&headings_[index], " (", geo::LettersOf(Cell(role)), ")");
    }
  }

  void FindDecimalMark() {
    const geo::CsvReader header = reader_;
    while (reader_.Next()) {
      for (const char* role : {"rssi", "snr", "distance", "ground_distance", "latitude", "x"}) {
        marks_.Note(Cell(role));
      }
    }
    reader_ = header;
  }

  void SettlePlaceColumns() {
    for (const End end : {kDevice, kGateway, kEitherEnd}) {
      const std::string owner = kOwnerPrefixes[end];
      const bool degrees = Has(owner + "latitude") && Has(owner + "longitude");
      if (degrees || (Has(owner + "x") && Has(owner + "y"))) {
        if (records_.geographic.value_or(degrees) != degrees) {
          records_.Fail(reader_.line(),
                        "some positions are in degrees and some in metres; give "
                        "both ends of the link in the same way");
        }
        records_.geographic = degrees;
        located_[end] = true;
      }
      if (!Has(owner + "altitude")) continue;
      const std::string& heading = HeadingOf(owner + "altitude");
      records_.datums[end] = geo::ReadHeading(heading).datum;

      if (end == kEitherEnd && records_.datums[end] == geo::Datum::kUnknown &&
          geo::LettersOf(heading).starts_with("height")) {
        records_.datums[end] = geo::Datum::kGround;
      }
    }
    if (Has("altitude") && !records_.geographic.has_value() &&
        !options_.columns.contains("altitude") &&
        geo::LettersOf(HeadingOf("altitude")) == "elevation") {
      records_.Warn(reader_.line(),
                    "\"elevation\" could be an angle or a height, and is not used; head it "
                    "elevation_deg or height_m");
      columns_.erase("altitude");
    }
  }

  bool IsSummaryRow() const {
    const std::string word = geo::LettersOf(reader_.cells().front());
    if (word != "total" && word != "sum" && word != "average" && word != "mean") return false;
    records_.Warn(reader_.line(), "this row sums up the others, and is left out");
    return true;
  }

  void CheckWidth() const {
    if (!reader_.IsWiderThan(headings_.size())) return;
    records_.Fail(
        reader_.line(),
        absl::StrCat("the row has ", reader_.cells().size(), " cells and the header ",
                     headings_.size(), "; put quotes around any value that holds the delimiter"));
  }

  // `units` are the words that may follow it.
  double Number(const std::string& role, std::initializer_list<std::string_view> units = {}) const {
    if (geo::IsMissing(Cell(role))) return kUnknown;
    const auto [digits, unit] = geo::NumberAndUnit(Cell(role));
    if (!unit.empty() && std::ranges::count(units, geo::LettersOf(unit)) == 0) {
      FailCell(role, "a number");
    }
    const auto [value, doubt] = marks_.Read(digits, reader_.usual_decimal_mark());
    if (value) return *value;
    if (doubt.empty()) FailCell(role, "a number");
    records_.Fail(reader_.line(), absl::StrCat("column ", InQuotes(HeadingOf(role)), " holds ",
                                               InQuotes(digits), ", ", doubt));
  }

  double Length(const std::string& role) {
    const double value = Number(role, {"m", "km", "ft"});
    if (!IsKnown(value)) return value;
    const auto [usual, is_new] = length_units_.try_emplace(role, 1);
    if (is_new) {
      const std::string letters = geo::LettersOf(HeadingOf(role));
      usual->second = geo::ReadHeadingAs(HeadingOf(role), geo::Column::kAltitude)
                          .unit.value_or(letters.ends_with("km") ? 1e3 : 1);
    }
    const double length_m =
        value *
        geo::UnitOf(geo::Column::kX, geo::NumberAndUnit(Cell(role)).second).value_or(usual->second);
    if (std::abs(length_m) > 1e8) FailCell(role, "a length on Earth");
    return length_m;
  }

  double Distance(const std::string& role) {
    const double distance_m = Length(role);
    if (distance_m < 0) FailCell(role, "a distance");
    return distance_m;
  }

  double Degrees(const std::string& role, geo::Axis axis) const {
    if (geo::IsMissing(Cell(role))) return kUnknown;
    const double limit = axis == geo::Axis::kLatitude ? 90 : 360;
    double degrees = geo::ParseDegrees(Cell(role), axis).value_or(kUnknown);
    if (!(std::abs(degrees) <= limit))
      degrees *= geo::ReadHeading(HeadingOf(role)).unit.value_or(1);
    if (!(std::abs(degrees) <= limit)) FailCell(role, "an angle in degrees");
    return degrees;
  }

  Position Place(End end) {
    const std::string owner = kOwnerPrefixes[end];
    const double z = Length(owner + "altitude");
    if (!located_[end]) return {kUnknown, kUnknown, z};
    if (!*records_.geographic) return {Length(owner + "x"), Length(owner + "y"), z};
    return {Degrees(owner + "longitude", geo::Axis::kLongitude),
            Degrees(owner + "latitude", geo::Axis::kLatitude), z};
  }

  std::optional<bool> Truth(const std::string& role) const {
    if (geo::IsMissing(Cell(role))) return std::nullopt;
    const std::optional<double> number = geo::ParseUngrouped(Cell(role));
    if (number == 0 || number == 1) return number == 1;
    const std::string word = geo::LettersOf(Cell(role));
    if (word == role) return true;
    for (const char* yes : {"true", "t", "yes", "y", "ok", "wahr", "vrai"}) {
      if (word == yes) return true;
    }
    for (const char* no : {"false", "f", "no", "n", "lost", "falsch", "faux"}) {
      if (word == no) return false;
    }
    FailCell(role, "1 or 0, or true or false");
  }

  // "12", "SF12" or "SF12BW125". A data rate's bare number depends on the region.
  void ReadModulation(Record& record) const {
    const double bandwidth = Number("bandwidth", {"hz", "khz"});
    record.bandwidth_hz = bandwidth < 2e3 ? bandwidth * 1e3 : bandwidth;
    if (geo::IsMissing(Cell("spreading_factor"))) return;
    std::string text = absl::AsciiStrToLower(std::string(Cell("spreading_factor")));
    if (text.starts_with("sf")) {
      text.erase(0, 2);
    } else if (geo::LettersOf(HeadingOf("spreading_factor")).starts_with("dat")) {
      return;
    }
    const std::size_t bw = text.find("bw");
    if (bw != std::string::npos) {
      record.bandwidth_hz = 1e3 * geo::ParseUngrouped(text.substr(bw + 2)).value_or(kUnknown);
    }
    const int factor = geo::AsInteger(geo::ParseUngrouped(text.substr(0, bw))).value_or(-1);
    if (factor == 0 && !record.received) return;
    if (factor < 7 || factor > 12) FailCell("spreading_factor", "a spreading factor from 7 to 12");
    record.spreading_factor = factor;
  }

  Record ReadRow() {
    Record record{.line = reader_.line()};
    record.ends = {records_.names[kDevice].Add(std::string(Cell("device"))),
                   records_.names[kGateway].Add(std::string(Cell("gateway")))};
    std::optional<bool> received = Truth("received");
    if (const std::optional<bool> lost = Truth("lost")) received = !*lost;
    if (received.value_or(true)) {
      const double rssi_dbm = Number("rssi", {"dbm", "db"});
      // Loggers write 0 or -999 for no reading.
      if (rssi_dbm != 0 && rssi_dbm > -200) record.rssi_dbm = rssi_dbm;
      if (IsKnown(record.rssi_dbm)) record.snr_db = Number("snr", {"db"});
    }
    record.received = received.value_or(IsKnown(record.rssi_dbm));
    if (const double counter = Number("counter"); IsKnown(counter)) {
      if (counter != std::floor(counter) || std::abs(counter) > 0x1p32) {
        FailCell("counter", "a frame counter");
      }
      record.counter = static_cast<std::int64_t>(counter);
    }
    ReadModulation(record);
    const double frequency = Number("frequency", {"hz", "mhz"});
    record.frequency_hz = frequency < 1e4 ? frequency * 1e6 : frequency;
    record.transmit_dbm = Number("power", {"dbm"});
    if (record.transmit_dbm < -100 || record.transmit_dbm > 60) FailCell("power", "a power in dBm");
    record.distance_m = Distance("distance");
    record.ground_distance_m = Distance("ground_distance");
    record.elevation_deg = std::abs(Number("elevation", {"deg"}));
    if (record.elevation_deg > 90) FailCell("elevation", "an angle above the horizon");
    record.places = {Place(kDevice), Place(kGateway), Place(kEitherEnd)};
    return record;
  }

  geo::CsvReader reader_;
  std::vector<std::string> headings_;
  HeadingMap columns_;
  const LogOptions& options_;
  Records& records_;
  geo::DecimalMarks marks_;
  std::array<bool, 3> located_ = {};  // by End
  std::map<std::string, double> length_units_;
  std::vector<std::string> times_;  // one for each record
};

}  // namespace

void ReadTableRecords(std::string_view text, const LogOptions& options, Records& records) {
  std::optional<geo::CsvReader> reader =
      geo::CsvReader::Open(text, records.file, [&](const geo::CsvReader::Cells& cells) {
        // With the wrong delimiter, a whole header is one cell.
        return cells.size() >= 2 && cells.size() <= kMostHeadings &&
               NamesRssi(cells, options.columns);
      });
  if (!reader) {
    const std::string_view content = geo::Trimmed(text);
    records.Fail(1,
                 "no header row names the RSSI; head its column rssi, or name it with --column "
                 "rssi=HEADING. The file begins " +
                     InQuotes(content.substr(0, content.find('\n'))));
  }
  records.format = "CSV";
  PacketTable(*std::move(reader), options, records).ReadRows();
}

}  // namespace skyglean::packets
